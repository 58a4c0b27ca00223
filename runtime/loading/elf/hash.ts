// The two kinds of table by which an ELF object finds its symbols.

/** The hash of `DT_GNU_HASH` tables. */
export function gnuHash(name: string): number {
  let hash = 5381;
  const bytes = Buffer.from(name);
  for (let i = 0; i < bytes.length; i++) hash = ((hash << 5) + hash + bytes[i]) | 0;
  return hash >>> 0;
}

const word = (table: DataView, i: number): number => table.getUint32(4 * i, true);
/** Four words of sizes come first, and then a Bloom filter. */
const bucketsOf = (table: DataView): number => 4 + 2 * word(table, 2);

/** A defined symbol's hash in a `DT_GNU_HASH` table. The lowest bit instead marks a chain's end. */
export function storedHash(table: DataView, index: number): number {
  return word(table, bucketsOf(table) + word(table, 0) + index - word(table, 1));
}

/** The symbols that a `DT_GNU_HASH` table has under a hash. */
export function withHash(table: DataView, hash: number): number[] {
  const found: number[] = [];
  const bucket = bucketsOf(table) + ((hash >>> 0) % word(table, 0));
  for (let index = word(table, bucket); index !== 0; index++) {
    const stored = storedHash(table, index);
    if (stored >>> 1 === hash >>> 1) found.push(index);
    if (stored & 1) break;
  }
  return found;
}

/** The symbols that a `DT_HASH` table has in a name's bucket. */
export function withOldHash(table: DataView, name: string): number[] {
  let hash = 0;
  for (const byte of Buffer.from(name)) {
    hash = (hash << 4) + byte;
    hash = (hash ^ ((hash >>> 24) & 0xf0)) & 0x0fffffff;
  }
  const [buckets, symbols] = [word(table, 0), word(table, 1)];
  const found: number[] = [];
  let index = word(table, 2 + (hash % buckets));
  for (; index > 0 && found.length < symbols; index = word(table, 2 + buckets + index))
    found.push(index);
  return found;
}
