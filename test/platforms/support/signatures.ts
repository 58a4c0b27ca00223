// Seeded random signatures. For each, C has a function that checks its arguments and gives a known
// result, and one that does the reverse through a callback.
import { randomRecords, seeded } from "../../support/random-c.js";
import { ARM64, WINDOWS } from "./platforms.js";

const INTEGERS = [
  "_Bool",
  "char",
  "signed char",
  "unsigned char",
  "short",
  "unsigned short",
].concat(["int", "unsigned", "long", "unsigned long", "long long", "unsigned long long"]);

/** Structs of one to five floats or doubles, which arm64 treats apart up to four. */
function floatRecords() {
  return ["float", "double"].flatMap((type) =>
    [1, 2, 3, 4, 5].map((count) => {
      const names = Array.from({ length: count }, (_, i) => `m${i}`);
      const name = `${type}${count}s`;
      const leaves = names.map((member) => ({ path: [member], type }));
      const source = `typedef struct { ${type} ${names.join(", ")}; } ${name};`;
      return { name, spelling: name, source, leaves };
    }),
  );
}

const scalar = (type) => ({ spelling: type, leaves: [{ path: [], type }] });

/** The header, and each signature in it as `{ name, result, params }`. */
export function randomSignatures(seed, count) {
  const { chance, pick, times } = seeded(seed);
  const mixed = randomRecords({ seed, count: 120, mostMembers: 4 }).records;
  const small = mixed.filter(({ leaves }) => leaves.length <= 12);
  const floats = floatRecords();
  const signatures = Array.from({ length: count }, (_, index) => {
    const [floating, records] = [pick([0.1, 0.5, 0.9]), pick([0, 0.3, 0.7])];
    const type = () => {
      if (chance(records)) return pick(chance(floating) ? floats : small);
      return scalar(pick(chance(floating) ? ["float", "double"] : INTEGERS));
    };
    return { name: `f${index}`, result: type(), params: times(1, pick([4, 10, 18]), type) };
  });
  const declarations = signatures.map((signature) => `${prototypes(signature).join(";\n")};`);
  const types = [...mixed, ...floats].map(({ source }) => source);
  return { signatures, header: [...types, "int wrong(void);", ...declarations, ""].join("\n") };
}

function prototypes({ name, result, params }) {
  const list = params.map(({ spelling }, i) => `${spelling} a${i}`).join(", ");
  return [
    `${result.spelling} ${name}(${list})`,
    `void ${name}back(${result.spelling} (*f)(${list}))`,
  ];
}

/** A scalar's value in JavaScript and in C. A `long` stays within what a number holds. */
function randomValue({ type, bits }, target, { int, chance }) {
  if (type === "_Bool") return chance(0.5) ? [true, "1"] : [false, "0"];
  if (type === "float" || type === "double") {
    const value = (type === "float" ? Math.fround : Number)(int(1, 1e9) / (chance(0.5) ? 7 : -7e5));
    return [value, value.toExponential()];
  }
  const widths = { char: 8, short: 16, long: target === WINDOWS ? 32 : 53, "long long": 64 };
  const signed = type === "char" ? target !== ARM64 : !type.startsWith("unsigned");
  const noise = (BigInt(int(0, 2 ** 32 - 1)) << 32n) | BigInt(int(0, 2 ** 32 - 1));
  const width = bits ?? widths[type.replace(/^(un)?signed ?/, "")] ?? 32;
  const value = (signed ? BigInt.asIntN : BigInt.asUintN)(width, noise);
  const inC = `(${type})${BigInt.asUintN(64, value)}ULL`;
  return [type.endsWith("long long") ? { bigint: String(value) } : Number(value), inC];
}

const access = (path) =>
  path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");

/** The C source for a target, and each signature's values as lists of `{ path, value }`. */
export function casesFor(target, signatures, seed) {
  const random = seeded(seed);
  const valued = (type) => ({
    ...type,
    leaves: type.leaves.map((leaf) => {
      const [value, inC] = randomValue(leaf, target, random);
      return { path: leaf.path, value, inC };
    }),
  });
  const check = (name, { leaves }) =>
    leaves.map(({ path, inC }) => `faults += ${name}${access(path)} != ${inC};`).join(" ");
  const make = (name, { spelling, leaves }) =>
    `${spelling} ${name} = {0}; ${leaves.map(({ path, inC }) => `${name}${access(path)} = ${inC};`).join(" ")}`;

  const cases = signatures.map(({ name, result, params }) => ({
    name,
    result: valued(result),
    params: params.map(valued),
  }));
  const functions = cases.map((one) => {
    const [call, back] = prototypes(one);
    const each = (write) => one.params.map((param, i) => write(`a${i}`, param));
    const called = `${one.result.spelling} r = f(${each((name) => name).join(", ")});`;
    return `${call} { faults = 0; ${each(check).join(" ")} ${make("r", one.result)} return r; }
      ${back} { ${each(make).join(" ")} ${called} faults = 0; ${check("r", one.result)} }`;
  });
  const start =
    "static int faults = -1; int wrong(void) { int n = faults; faults = -1; return n; }";
  return { cases, source: [start, ...functions].join("\n") };
}
