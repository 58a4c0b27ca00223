/** Seeded generators of C. The same seed always gives the same text. */
import { seedOr } from "./effort.js";

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    times: (low, high, make) => Array.from({ length: int(low, high) }, (_, index) => make(index)),
  };
}

/** Splits a run of cases into seeded batches. `RANDOM_SEED` moves them all. */
export function batches(total, size) {
  const first = seedOr(1);
  return Array.from({ length: Math.ceil(total / size) }, (_, index) => ({
    seed: first + index,
    count: Math.min(size, total - index * size),
  }));
}

/** With the bits that a bitfield may have on every target. */
const INTEGERS = Object.entries({
  char: 8,
  "signed char": 8,
  "unsigned char": 8,
  short: 16,
  "unsigned short": 16,
  int: 32,
  unsigned: 32,
  long: 32,
  "unsigned long": 32,
  "long long": 64,
  "unsigned long long": 64,
  _Bool: 1,
});
const FLOATS = ["float", "double"];

const EXOTIC_PRELUDE = `
enum __attribute__((packed)) tiny { TINY = 200 };
enum negative { NEGATIVE = -1 };
typedef enum { WIDE = 0x100000000 } wide;
typedef long long loose __attribute__((aligned(2)));
typedef short __attribute__((aligned(16))) strict;
typedef float lanes __attribute__((vector_size(16)));
typedef void (*callback)(int);
`;
const EXOTIC_INTEGERS = Object.entries({
  "enum tiny": 8,
  "enum negative": 32,
  wide: 32,
  "unsigned __int128": 128,
});
const EXOTIC = [
  "long double",
  "__int128",
  "float _Complex",
  "_Complex double",
  "_Atomic int",
  "_Atomic(_Complex float)",
  "loose",
  "strict",
  "lanes",
  "callback",
  "const char *",
  "__typeof__(1 ? 1L : 'a')",
  "__builtin_va_list",
];

/**
 * Random structs and unions named `r0`, `r1`… Each record has `leaves`, the scalars that a value of
 * it sets (of a union, one member's), as `{ path, type, bits }`.
 *
 * `exotic` adds all that bears on layout. Without it, members are numbers, arrays, bitfields and
 * other records, with a little packing.
 */
export function randomRecords({ seed, count, exotic = false, mostMembers = 6 }) {
  const random = seeded(seed);
  const { chance, int, pick } = random;
  const records = [];
  const aligned = () => `__attribute__((aligned(${pick([1, 2, 4, 8, 16, 32])})))`;
  const attributes = (rate) =>
    (exotic && chance(rate) ? ` ${aligned()}` : "") +
    (chance(exotic ? rate : 0) ? " __attribute__((packed))" : "");

  function bitfield(name) {
    const [type, most] = pick(exotic && chance(0.2) ? EXOTIC_INTEGERS : INTEGERS);
    const bits = chance(0.15) ? most : int(1, most);
    if (chance(0.2))
      return { text: `${type} : ${chance(0.5) ? 0 : bits}${attributes(0.05)};`, leaves: [] };
    return {
      text: `${type} ${name} : ${bits}${attributes(0.08)};`,
      leaves: [{ path: [name], type, bits }],
    };
  }

  function member(state, depth) {
    const name = `m${state.names++}`;
    if (chance(state.bitfields)) return bitfield(name);
    if (depth < 2 && chance(0.1)) {
      const kind = pick(["struct", "union"]);
      const { text, leaves } = body(kind, state, depth + 1);
      if (chance(0.6)) return { text: `${kind} ${text}${attributes(0.15)};`, leaves };
      return {
        text: `${kind} ${text}${attributes(0.15)} ${name};`,
        leaves: leaves.map((leaf) => ({ ...leaf, path: [name, ...leaf.path] })),
      };
    }
    const small = records.slice(-20).filter((record) => record.weight < 12 && !record.open);
    const inner = small.length > 0 && chance(0.15) ? pick(small) : undefined;
    const type =
      inner?.spelling ??
      (exotic && chance(0.25)
        ? pick(EXOTIC)
        : chance(state.floats)
          ? pick(FLOATS)
          : pick(INTEGERS)[0]);
    const lengths =
      chance(0.2) && type !== "strict" ? random.times(1, 2, () => int(exotic ? 0 : 1, 3)) : [];
    const paths = lengths.reduce(
      (list, length) =>
        list.flatMap((path) => Array.from({ length }, (_, index) => [...path, index])),
      [[name]],
    );
    const leaves = paths.flatMap((path) =>
      (inner?.leaves ?? [{ path: [], type }]).map((leaf) => ({
        ...leaf,
        path: [...path, ...leaf.path],
      })),
    );
    state.weight += (inner?.weight ?? 1) * (paths.length || 1);
    const before = exotic && !inner && chance(0.05) ? "_Alignas(32) " : attributes(0.04);
    return {
      text: `${before}${type} ${name}${lengths.map((length) => `[${length}]`).join("")}${attributes(0.08)};`,
      leaves,
    };
  }

  function body(kind, state, depth) {
    const members = random.times(1, depth ? 3 : mostMembers, () => member(state, depth));
    if (!members.some(({ leaves }) => leaves.length > 0)) {
      const name = `m${state.names++}`;
      members.push({ text: `short ${name};`, leaves: [{ path: [name], type: "short" }] });
    }
    const flexible = depth === 0 && state.open ? ` ${pick(INTEGERS)[0]} rest[];` : "";
    const set =
      kind === "union" ? [pick(members.filter(({ leaves }) => leaves.length > 0))] : members;
    return {
      text: `{ ${members.map(({ text }) => text).join(" ")}${flexible} }`,
      leaves: set.flatMap(({ leaves }) => leaves),
    };
  }

  for (let index = 0; index < count; index++) {
    const name = `r${index}`;
    const kind = chance(0.15) ? "union" : "struct";
    const open = exotic && kind === "struct" && chance(0.05);
    const state = {
      names: 0,
      weight: 0,
      open,
      bitfields: pick([0, 0, 0.3, 0.8]),
      floats: pick([0, 0.3, 0.6, 1]),
    };
    const { text, leaves } = body(kind, state, 0);
    const packed = !exotic && chance(0.05) ? " __attribute__((packed))" : "";
    const [head, tail] = [`${kind}${attributes(0.1)}`, `${text}${attributes(0.1)}${packed}`];
    const isTypedef = chance(0.5);
    let source = isTypedef ? `typedef ${head} ${tail} ${name};` : `${head} ${name} ${tail};`;
    if (chance(exotic ? 0.25 : 0.05))
      source = `#pragma pack(push, ${pick([1, 2, 4, 8, 16])})\n${source}\n#pragma pack(pop)`;
    records.push({
      name,
      spelling: isTypedef ? name : `${kind} ${name}`,
      source,
      leaves,
      weight: state.weight,
      open,
    });
  }
  return {
    records,
    source: (exotic ? EXOTIC_PRELUDE : "") + records.map((record) => `${record.source}\n`).join(""),
  };
}

const EDGES = [
  0n,
  1n,
  2n,
  7n,
  127n,
  128n,
  255n,
  256n,
  32767n,
  65535n,
  2n ** 31n - 1n,
  2n ** 31n,
  2n ** 32n - 1n,
  2n ** 32n,
  2n ** 53n + 1n,
  2n ** 63n - 1n,
];
const CHARACTERS = String.raw`'a' '\n' '\0' '\377' '\x80' 'ab' L'z' u'\u00e9' '\''`.split(" ");

/** Random constant expressions, as macros named `C0`, `C1`… Some are undefined, such as `1 / 0`. */
export function randomConstants({ seed, count }) {
  const { chance, int, pick, times } = seeded(seed);
  const made = { integer: [], real: [] };
  const digits = (most) => times(1, most, () => int(0, 9)).join("");
  const integerType = () => (chance(0.1) ? "small" : pick(INTEGERS)[0]);
  const bracket = (text) => (chance(0.6) ? `(${text})` : text);

  function integer(depth) {
    if (depth === 0 || chance(0.1)) {
      if (chance(0.1)) return pick(CHARACTERS);
      if (chance(0.1)) return pick(["LOW", "HIGH", ...made.integer.slice(-5)]);
      if (chance(0.05))
        return `sizeof(${pick([integerType(), "struct pair", "char[3][5]", '"abc"', "1 + 1L"])})`;
      const value = chance(0.5) ? pick(EDGES) : BigInt(digits(4));
      const text = pick([
        `${value}`,
        `0x${value.toString(16)}`,
        `0${value.toString(8)}`,
        `0b${value.toString(2)}`,
      ]);
      return text + pick(["", "", "", "u", "L", "UL", "ll", "ULL", "lu"]);
    }
    const inner = () => integer(depth - 1);
    return pick([
      () => bracket(`${inner()} ${pick("+ - * / % & | ^".split(" "))} ${inner()}`),
      () => bracket(`${inner()} ${pick("+ - *".split(" "))} ${inner()}`),
      () => bracket(`${inner()} ${pick("< > <= >= == != && ||".split(" "))} ${inner()}`),
      () => `((${inner()}) ${pick(["<<", ">>"])} ${int(0, 33)})`,
      () => `${pick(["-", "~", "!", "+"])} ${inner()}`,
      () => `(${integerType()}) ${inner()}`,
      () => bracket(`${inner()} ? ${inner()} : ${inner()}`),
      () => `TWICE(${inner()})`,
      () =>
        chance(0.5)
          ? `(${integerType()})(${real(depth - 1)})`
          : `((${real(depth - 1)}) < (${real(depth - 1)}))`,
    ])();
  }

  function real(depth) {
    if (depth === 0 || chance(0.2)) {
      if (chance(0.1) && made.real.length > 0) return pick(made.real.slice(-5));
      const text = pick([
        `${digits(2)}.${digits(20)}`,
        `.${digits(9)}`,
        `${digits(3)}e${int(-44, 30)}`,
        `0x1.${digits(15)}p${int(-9, 9)}`,
      ]);
      return text + pick(["", "", "f", "L"]);
    }
    const inner = () => real(depth - 1);
    return pick([
      () => bracket(`${inner()} ${pick("+ - * /".split(" "))} ${inner()}`),
      () => bracket(`${inner()} ${pick("+ - *".split(" "))} (${integer(depth - 1)})`),
      () => `(${pick([...FLOATS, "long double"])})(${chance(0.5) ? inner() : integer(depth - 1)})`,
      () => `- ${inner()}`,
      () => `((${integer(depth - 1)}) ? ${inner()} : (${integer(depth - 1)}))`,
    ])();
  }

  const lines = Array.from({ length: count }, (_, index) => {
    const kind = chance(0.7) ? "integer" : "real";
    const text = (kind === "integer" ? integer : real)(int(0, 4));
    if (text.length < 40 && !text.includes("C")) made[kind].push(`C${index}`);
    return `#define C${index} ${text}\n`;
  });
  const prelude = `typedef unsigned char small;
enum { LOW = -5, HIGH = 70000 };
struct pair { char a; double b; };
#define TWICE(x) ((x) + (x))
`;
  return { source: prelude + lines.join("") };
}
