/** `1 byte`, `2 bytes`. */
export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? "" : "s"}`;
}

/** The first few items, and how many more there are. */
export function list(items: readonly string[], limit = 12, separator = ", "): string {
  if (items.length <= limit) return items.join(separator);
  return `${items.slice(0, limit).join(separator)} and ${items.length - limit} more`;
}

/** `old → new`. */
export function arrow(old: string | number | undefined, next: string | number | undefined): string {
  return `${old} → ${next}`;
}
