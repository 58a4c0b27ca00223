import fc from "fast-check";

/** Number types, each with another way to write it. */
const SCALARS = [
  ["signed char", "int8_t"],
  ["unsigned char", "uint8_t"],
  ["short", "signed short int"],
  ["unsigned short", "uint16_t"],
  ["int", "int32_t"],
  ["unsigned", "unsigned int"],
  ["long long", "int64_t"],
  ["unsigned long", "size_t"],
  ["float", "real32"],
  ["double", "real64"],
  ["long double", "double long"],
];
const [INTEGERS, BITS] = [8, [8, 8, 16, 16, 32, 32, 64, 64]];
export const PRELUDE =
  "#include <stddef.h>\n#include <stdint.h>\ntypedef float real32; typedef double real64;\n";

const rarely = (value) => fc.oneof({ arbitrary: fc.constant(0), weight: 4 }, value);
const member = fc.record({
  kind: fc.constantFrom("scalar", "scalar", "scalar", "bits", "bits", "record", "pointer", "enum"),
  pick: fc.nat(1000),
  width: fc.nat(63),
  length: rarely(fc.integer({ min: 1, max: 5 })),
  aligned: rarely(fc.constantFrom(0, 8, 16, 32)),
});
const record = fc.record({
  union: fc.constantFrom(false, false, false, true),
  pack: rarely(fc.constantFrom(1, 2, 4)),
  packed: rarely(fc.constantFrom(0, 1)),
  aligned: rarely(fc.constantFrom(0, 16, 64)),
  members: fc.array(member, { minLength: 2, maxLength: 6 }),
});

/** A small library: an enum, records that may hold earlier ones, and a function for each. */
export const library = fc
  .record({
    wideEnum: fc.boolean(),
    records: fc.array(record, { minLength: 1, maxLength: 4 }),
  })
  .map((lib) => {
    for (const { members } of lib.records) members.forEach((m, i) => (m.name = `m${i}`));
    return lib;
  });

export const edit = fc.record({ what: fc.nat(11), at: fc.nat(1000), member, record });

/** The library with one thing changed, which may or may not move anything. */
export function applyEdit(lib, { what, at, member, record }) {
  const next = structuredClone(lib);
  const target = next.records[at % next.records.length];
  const { members } = target;
  const i = (at >> 2) % members.length;
  [
    () => members.splice(i, 0, { ...member, name: "extra" }),
    () => members.push({ ...member, name: "extra" }),
    () => members.splice(i, 1),
    () => members.push(...members.splice(i, 1)),
    () => (members[i] = { ...member, name: members[i].name }),
    () => (members[i].length += 1),
    () => (members[i].aligned = members[i].aligned ? 0 : 16),
    () => members.splice(i, 0, { kind: "gap", width: member.width % 9 }),
    () => (target.pack = target.pack ? 0 : 1 << (member.pick % 3)),
    () => Object.assign(target, { packed: 1 - target.packed, aligned: record.aligned }),
    () => (target.union = !target.union),
    () => (next.wideEnum = !next.wideEnum),
  ][what]();
  return next;
}

function declare({ kind, pick, width, length, aligned, name }, index, id, style) {
  if (kind === "gap") return `int : ${width};`;
  const scalar = (n) => SCALARS[pick % n][style.respell ? 1 : 0];
  if (kind === "bits")
    return `${scalar(INTEGERS)} ${name} : ${1 + (width % BITS[pick % INTEGERS])};`;
  const type =
    kind === "enum"
      ? `${id}_mode`
      : kind === "record" && index > 0
        ? `${id}_r${pick % index}`
        : `${scalar(SCALARS.length)}${kind === "pointer" ? " *" : ""}`;
  const bound = length ? `[${style.respell ? `2 * ${length} - ${length}` : length}]` : "";
  return `${type} ${name}${bound}${aligned ? ` __attribute__((aligned(${aligned})))` : ""};`;
}

/** Ways to write the same library. */
export const style = fc.record({
  comments: fc.boolean(),
  respell: fc.boolean(),
  reorder: fc.boolean(),
  rename: fc.boolean(),
  constInputs: fc.boolean(),
  tags: fc.boolean(),
});

/** The library's header. Every name starts with `id`, so that many can share one file. */
export function headerOf(lib, id, style = {}) {
  const gap = style.comments ? " /* } */\n// int gone;\n" : " ";
  const records = lib.records.map(({ union, pack, packed, aligned, members }, i) => {
    const attributes = [packed && "packed", aligned && `aligned(${aligned})`].filter(Boolean);
    const head = `${union ? "union" : "struct"} __attribute__((${attributes}))`;
    const body = members.map((m) => declare(m, i, id, style)).join(gap);
    const text = `typedef ${head} ${style.tags ? `${id}_tag${i}` : ""} { ${body} } ${id}_r${i};`;
    return pack ? `#pragma pack(push, ${pack})\n${text}\n#pragma pack(pop)` : text;
  });
  const [p, lat, lon] = style.rename ? ["input", "latitude", "east"] : ["p", "lat", "lon"];
  const [input, real] = [style.constInputs ? "const" : "", style.respell ? "real64" : "double"];
  const rest = [
    ...lib.records.map(
      (_, i) =>
        `${id}_mode ${id}_f${i}(${input} ${id}_r${i} *${p},${gap}${real} ${lat}, ${real} ${lon});`,
    ),
    `#define ${id}_LIMIT ${style.respell ? "(1 << 4)" : 16}`,
  ];
  const mode = `typedef enum ${lib.wideEnum ? "" : "__attribute__((packed))"} { ${id}_A, ${id}_B${style.respell ? " = 1" : ""} } ${id}_mode;`;
  return [mode, ...records, ...(style.reorder ? rest.reverse() : rest), ""].join("\n");
}

/** C statements that print, for each record and member, `id key where-it-lies`. */
export function probesOf(lib, id) {
  return lib.records.flatMap(({ members }, i) => {
    const type = `${id}_r${i}`;
    const print = (key, ...values) => `printf("${id} r${i}${key} %zu,%zu\\n", ${values});`;
    return [
      print("", `sizeof(${type})`, `_Alignof(${type})`),
      ...members
        .filter(({ name }) => name)
        .map(({ kind, name }) =>
          kind === "bits"
            ? `{ ${type} v; memset(&v, 0, sizeof v); v.${name} = -1; bits("${id} r${i}.${name}", &v, sizeof v); }`
            : print(
                `.${name}`,
                `8 * offsetof(${type}, ${name})`,
                `8 * sizeof(((${type} *)0)->${name})`,
              ),
        ),
    ];
  });
}
