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

const LONGEST = 120;

export function shorten(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text;
}

/** `old → new`, with long values cut down to where they first differ. */
export function arrowNear(old: string, next: string): string {
  let same = 0;
  while (same < old.length && old[same] === next[same]) same++;
  const from = same > LONGEST / 2 && Math.max(old.length, next.length) > LONGEST ? same - 30 : 0;
  const cut = (text: string): string => `${from > 0 ? "…" : ""}${shorten(text.slice(from))}`;
  return arrow(cut(old), cut(next));
}
