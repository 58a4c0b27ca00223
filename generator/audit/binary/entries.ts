import type { DebugInfo, Entry } from "./read-dwarf.js";

/** An attribute's whole number. Older DWARF gives an offset as an expression that adds it. */
export function integerOf(entry: Entry, attribute: string): bigint | undefined {
  const text = entry.attributes[attribute];
  const digits = text && /^(?:.*DW_OP_plus_uconst: )?(-?\d+|0x[\da-f]+)(?:\)|\t|$)/.exec(text)?.[1];
  return digits ? BigInt(digits) : undefined;
}

export function numberOf(entry: Entry, attribute: string): number | undefined {
  const value = integerOf(entry, attribute);
  return value === undefined ? undefined : Number(BigInt.asIntN(64, value));
}

export function childrenOf(entry: Entry, tag: string): Entry[] {
  return entry.children.filter((child) => child.tag === tag);
}

/** A type below its typedefs and qualifiers, and what those say. No entry means `void`. */
export interface Bare {
  readonly entry?: Entry;
  readonly typedefs: readonly string[];
  readonly isConst: boolean;
  readonly atomic: boolean;
  /** What an attribute on the outermost typedef that has one asks for. */
  readonly alignment?: number;
  /** It refers to an entry that is not there, as when a shared debug file is missing. */
  readonly lost: boolean;
}

const WRAPPERS = /^(typedef|(const|volatile|restrict|atomic)_type)$/;

/** The type of an entry that has one. */
export function typeOf(owner: Entry, info: DebugInfo): Bare {
  const wrappers: Entry[] = [];
  let entry = info.follow(owner, "type");
  while (entry && WRAPPERS.test(entry.tag) && !wrappers.includes(entry)) {
    wrappers.push(entry);
    entry = info.follow(entry, "type");
  }
  return {
    entry,
    typedefs: wrappers.flatMap(({ attributes }) => attributes.name ?? []),
    isConst: wrappers.some(({ tag }) => tag === "const_type"),
    atomic: wrappers.some(({ tag }) => tag === "atomic_type"),
    alignment: wrappers.map((wrapper) => numberOf(wrapper, "alignment")).find(Boolean),
    lost: !entry && (wrappers.at(-1) ?? owner).attributes.type !== undefined,
  };
}

export function isRecord(
  entry: Entry | undefined,
): entry is Entry & { readonly tag: `${string}_type` } {
  return entry !== undefined && /^(structure|union|class)_type$/.test(entry.tag);
}

/** A record's data members. In C++, a static one is only declared there. */
export function dataMembers(record: Entry): Entry[] {
  return childrenOf(record, "member").filter(({ attributes }) => !attributes.declaration);
}

/** Where a member starts, in bits. Before DWARF 4, a bitfield is counted from the top of its unit. */
export function bitStart(member: Entry): number {
  const start = 8 * (numberOf(member, "data_member_location") ?? 0);
  const fromTop = numberOf(member, "bit_offset");
  if (fromTop === undefined) return start + (numberOf(member, "data_bit_offset") ?? 0);
  const [unit = 0, width = 0] = [numberOf(member, "byte_size"), numberOf(member, "bit_size")];
  return start + 8 * unit - fromTop - width;
}

/** The lengths of an array's dimensions, outermost first. */
export function dimensions(array: Entry): (number | undefined)[] {
  return childrenOf(array, "subrange_type").map((range) => {
    const last = numberOf(range, "upper_bound");
    return numberOf(range, "count") ?? (last === undefined ? undefined : last + 1);
  });
}

/** The most that a type can be aligned to. Packing lowers that, and DWARF does not record it. */
export function alignmentLimit({ entry, alignment, atomic }: Bare, info: DebugInfo): number {
  if (!entry || atomic || entry.attributes.GNU_vector) return Infinity;
  const asked = Math.max(alignment ?? 1, numberOf(entry, "alignment") ?? 1);
  if (entry.tag === "array_type") return Math.max(asked, alignmentLimit(typeOf(entry, info), info));
  if (!isRecord(entry)) return Math.max(asked, numberOf(entry, "byte_size") ?? 8);
  const limits = dataMembers(entry).map((member) =>
    Math.max(numberOf(member, "alignment") ?? 1, alignmentLimit(typeOf(member, info), info)),
  );
  return Math.max(asked, ...limits);
}
