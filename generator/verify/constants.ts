import type { ConstantDecl, NumberTable } from "../model/types.js";
import { equalsInteger, holds, sameType } from "./conditions.js";
import type { Check } from "./probe.js";

/** A C string of these bytes, in which nothing but letters and digits stands unescaped. */
function cString(bytes: Buffer): string {
  const escape = (character: string): string =>
    `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${bytes.toString("latin1").replace(/[^\w ]/g, escape)}"`;
}

function stringCheck(name: string, text: string): Check {
  const holdsBytes = (bytes: Buffer): string => {
    const same = (length: number): string =>
      `__builtin_memcmp((${name}), ${cString(bytes)}, ${length}) == 0`;
    const isArray = sameType(`__typeof__(${name})`, `__typeof__((${name})[0])[]`);
    // An array may have no room for the terminator.
    return `(${isArray} && sizeof(${name}) == ${bytes.length} ? ${same(bytes.length)} : ${same(bytes.length + 1)})`;
  };
  // The shorter comes first, so that no comparison reads past the end of the text.
  const encodings = /[^\0-\xff]/.test(text) ? (["utf8"] as const) : (["latin1", "utf8"] as const);
  const condition = [
    ...new Set(encodings.map((encoding) => holdsBytes(Buffer.from(text, encoding)))),
  ].join(" || ");
  return { subject: name, claim: `it is ${JSON.stringify(text)}`, condition };
}

/** A type with the table's shape. Each list has a spare place, which shows up a longer one. */
function shapeOf(table: NumberTable | number): string {
  if (typeof table === "number") return "double";
  const shapes = table.map(shapeOf);
  if (shapes.every((shape) => shape === "double")) return `__typeof__(double[${table.length + 1}])`;
  return `struct { ${[...shapes, "double"].map((shape, index) => `${shape} bindgen_${index};`).join(" ")} }`;
}

const withSpares = (table: NumberTable): number[] => [
  ...table.flatMap((item) => (typeof item === "number" ? item : withSpares(item))),
  0,
];

function elementsEqual(base: string, table: NumberTable | number): string {
  if (typeof table === "number") return `${base} == ${table.toExponential()}`;
  const items = table.map((item, index) => elementsEqual(`${base}[${index}]`, item));
  return [`sizeof ${base} == ${table.length} * sizeof ${base}[0]`, ...items].join(" && ");
}

function tableCheck(name: string, table: NumberTable, isMacro: boolean): Check {
  const claim = `it is ${JSON.stringify(table).replace(/^(.{60}).+/, "$1…")}`;
  if (!isMacro) return { subject: name, claim, condition: elementsEqual(name, table) };
  return {
    subject: name,
    claim,
    type: shapeOf(table),
    initializer: name,
    accepts: (bytes) => bytes.equals(new Uint8Array(Float64Array.from(withSpares(table)).buffer)),
  };
}

export function constantChecks(constant: ConstantDecl, isMacro: boolean): Check[] {
  const { name } = constant;
  switch (constant.kind) {
    case "int": {
      const { value, type } = constant;
      const isType = [type.name, "_Bool"].map((other) => sameType(`__typeof__(${name})`, other));
      return [
        holds(name, `it is ${value}`, equalsInteger(name, value)),
        holds(name, `it has type ${type.name}`, isType.join(" || ")),
      ];
    }
    case "float":
      return [
        {
          subject: name,
          claim: `it is ${constant.value}`,
          type: "double",
          initializer: `(${name})`,
          accepts: (bytes) => Object.is(bytes.readDoubleLE(), Number(constant.value)),
          describe: (bytes) => String(bytes.readDoubleLE()),
        },
      ];
    case "string":
      return [stringCheck(name, constant.value)];
    case "table":
      return [tableCheck(name, constant.value, isMacro)];
  }
}
