/** A C name's words in capitals, however they are joined: `dwReserved1` has `DW` and `RESERVED1`. */
export function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .toUpperCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean);
}

export function startsWith(words: readonly string[], stem: readonly string[]): boolean {
  return stem.every((word, i) => words[i] === word);
}

/** The words that all of these names start with. */
export function commonStem(names: readonly string[]): string[] {
  const [first = [], ...rest] = names.map(wordsOf);
  const end = first.findIndex((word, i) => rest.some((words) => words[i] !== word));
  return end < 0 ? first : first.slice(0, end);
}
