// The dynamic-linking tables of a 64-bit little-endian ELF object, in a file or in memory.
import { gnuHash, storedHash, withHash, withOldHash } from "./hash.js";

/** A program header. Addresses here are relative to where the object is loaded. */
export interface Segment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: number;
  readonly fileSize: number;
  readonly size: number;
}

/** An entry of the dynamic symbol table. */
export interface ElfSymbol {
  readonly index: number;
  readonly address: number;
  readonly defined: boolean;
  /** Optional or replaceable. C++'s unique symbols count, as any copy of one will do. */
  readonly weak: boolean;
}

export const SEGMENT = { load: 1, dynamic: 2, stack: 0x6474e551, relro: 0x6474e552 } as const;
export const TAG = {
  needed: 1,
  callsSize: 2,
  hash: 4,
  strings: 5,
  symbols: 6,
  relocations: 7,
  relocationsSize: 8,
  stringsSize: 10,
  symbolSize: 11,
  soname: 14,
  calls: 23,
  gnuHash: 0x6ffffef5,
  versions: 0x6ffffff0,
  relativeCount: 0x6ffffff9,
  definedVersions: 0x6ffffffc,
  neededVersions: 0x6ffffffe,
} as const;
export const SEGMENT_BYTES = 56;
export const SYMBOL_BYTES = 24;
const [WEAK, UNIQUE] = [2, 10];
const TABLES = [
  ...[TAG.hash, TAG.gnuHash, TAG.strings, TAG.symbols, TAG.relocations, TAG.calls],
  ...[TAG.versions, TAG.definedVersions, TAG.neededVersions],
];

/** A 64-bit value. Addresses fit a number, which costs far less than a bigint. */
export const wordAt = (bytes: DataView, at: number): number =>
  bytes.getUint32(at, true) + bytes.getInt32(at + 4, true) * 2 ** 32;

/** The segments in a table of program headers that say what is loaded and how. */
export function readSegments(table: DataView): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at < table.byteLength; at += SEGMENT_BYTES) {
    const type = table.getUint32(at, true);
    if (type !== SEGMENT.load && type !== SEGMENT.dynamic && type !== SEGMENT.relro) continue;
    segments.push({
      type,
      flags: table.getUint32(at + 4, true),
      offset: wordAt(table, at + 8),
      address: wordAt(table, at + 16),
      fileSize: wordAt(table, at + 32),
      size: wordAt(table, at + 40),
    });
  }
  return segments;
}

/** One object's tables, each read when it is first needed. */
export class ElfImage {
  readonly #tags = new Map<number, number>();
  readonly #needed: number[] = [];
  readonly #tables = new Map<number, DataView | undefined>();
  #symbols: DataView | undefined;
  #strings: Buffer | undefined;
  #versionNames: Map<number, string> | undefined;

  /** `read` gives the bytes at an address. `base` is where the object is loaded, if it is. */
  constructor(
    private readonly segments: readonly Segment[],
    private readonly read: (address: number, size: number) => DataView,
    private readonly base = 0,
  ) {
    const segment = segments.find(({ type }) => type === SEGMENT.dynamic);
    if (!segment) return;
    const dynamic = read(segment.address, segment.fileSize);
    for (let at = 0, tag; at < segment.fileSize && (tag = dynamic.getUint32(at, true)); at += 16) {
      if (tag === TAG.needed) this.#needed.push(dynamic.getUint32(at + 8, true));
      else this.#tags.set(tag, wordAt(dynamic, at + 8));
    }
  }

  /** The name that the object gives itself. */
  get soname(): string | undefined {
    const at = this.#tags.get(TAG.soname);
    return at === undefined ? undefined : this.#text(at);
  }

  /** The libraries that it was linked with. */
  get needed(): string[] {
    return this.#needed.map((at) => this.#text(at));
  }

  /** The version that programs linked before there were any get. Undefined if it defines none. */
  get firstVersion(): string | undefined {
    return this.#tags.has(TAG.definedVersions) ? this.#versions().get(2) : undefined;
  }

  /** The relocations that can name a symbol, as six 32-bit words each. */
  relocations(): Uint32Array[] {
    const words = (tag: number, sizeTag: number, skipped: number): Uint32Array[] => {
      const size = (this.#tags.get(sizeTag) ?? 0) - skipped;
      if (size <= 0) return [];
      const { buffer, byteOffset } = this.read(this.#addressOf(tag)! + skipped, size);
      return [new Uint32Array(buffer, byteOffset, size / 4)];
    };
    const relative = 24 * (this.#tags.get(TAG.relativeCount) ?? 0);
    return [
      ...words(TAG.relocations, TAG.relocationsSize, relative),
      ...words(TAG.calls, TAG.callsSize, 0),
    ];
  }

  symbol(index: number): ElfSymbol {
    const table = (this.#symbols ??= this.#table(TAG.symbols)!);
    const at = index * SYMBOL_BYTES;
    const binding = table.getUint8(at + 4) >> 4;
    return {
      index,
      address: wordAt(table, at + 8),
      defined: table.getUint16(at + 6, true) !== 0,
      weak: binding === WEAK || binding === UNIQUE,
    };
  }

  nameOf(index: number): string {
    return this.#text(this.#table(TAG.symbols)!.getUint32(index * SYMBOL_BYTES, true));
  }

  /** The version that a symbol is defined with, or is asked for by. */
  versionOf(index: number): string | undefined {
    const number = this.#versionNumber(index) & 0x7fff;
    return number < 2 ? undefined : this.#versions().get(number);
  }

  /** The definition of a name that a linker would take. */
  definition(name: string): ElfSymbol | undefined {
    for (const index of this.#candidates(name)) {
      const superseded = this.#versionNumber(index) & 0x8000;
      if (!superseded && this.nameOf(index) === name && this.symbol(index).defined)
        return this.symbol(index);
    }
    return undefined;
  }

  /** Whether another object may define a symbol that this one does. It is quick, as it reads no name. */
  mayShare(index: number, other: ElfImage): boolean {
    const ours = this.#table(TAG.gnuHash);
    const theirs = other.#table(TAG.gnuHash);
    if (!ours || !theirs) return true;
    const hash = storedHash(ours, index);
    return withHash(theirs, hash & ~1).length + withHash(theirs, hash | 1).length > 0;
  }

  /** The symbols that a hash table says may have this name. */
  #candidates(name: string): number[] {
    const gnu = this.#table(TAG.gnuHash);
    if (gnu) return withHash(gnu, gnuHash(name));
    const table = this.#table(TAG.hash);
    return table ? withOldHash(table, name) : [];
  }

  #versionNumber(index: number): number {
    return this.#table(TAG.versions)?.getUint16(2 * index, true) ?? 0;
  }

  #versions(): Map<number, string> {
    if (this.#versionNames) return this.#versionNames;
    const names = new Map<number, string>();
    // Each entry of these lists says how far on the next one is.
    const walk = (table: DataView, start: number, link: number): number[] => {
      const entries = [start];
      for (let step; (step = table.getUint32(start + link, true));) entries.push((start += step));
      return entries;
    };
    const [defined, needed] = [TAG.definedVersions, TAG.neededVersions].map((tag) =>
      this.#table(tag),
    );
    for (const at of defined ? walk(defined, 0, 16) : []) {
      const name = defined!.getUint32(at + defined!.getUint32(at + 12, true), true);
      names.set(defined!.getUint16(at + 4, true), this.#text(name));
    }
    for (const file of needed ? walk(needed, 0, 12) : []) {
      for (const at of walk(needed!, file + needed!.getUint32(file + 8, true), 12))
        names.set(needed!.getUint16(at + 6, true), this.#text(needed!.getUint32(at + 8, true)));
    }
    return (this.#versionNames = names);
  }

  #text(at: number): string {
    if (!this.#strings) {
      const size = this.#tags.get(TAG.stringsSize)!;
      const { buffer, byteOffset } = this.read(this.#addressOf(TAG.strings)!, size);
      this.#strings = Buffer.from(buffer, byteOffset, size);
    }
    return this.#strings.toString("utf8", at, this.#strings.indexOf(0, at));
  }

  /** glibc adds the base to some of these in place, and musl to none. */
  #addressOf(tag: number): number | undefined {
    const address = this.#tags.get(tag);
    return address !== undefined && address >= this.base ? address - this.base : address;
  }

  /** A table of unstated size, which ends by the next table or with its segment. */
  #table(tag: number): DataView | undefined {
    if (this.#tables.has(tag)) return this.#tables.get(tag);
    const start = this.#addressOf(tag);
    let table: DataView | undefined;
    if (start !== undefined) {
      const ends = [
        ...TABLES.map((other) => this.#addressOf(other) ?? 0),
        ...this.segments.map((s) => (s.type === SEGMENT.load ? s.address + s.fileSize : 0)),
      ];
      table = this.read(start, Math.min(...ends.filter((end) => end > start)) - start);
    }
    this.#tables.set(tag, table);
    return table;
  }
}
