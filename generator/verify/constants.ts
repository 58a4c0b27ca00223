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
  const isArray = sameType(`__typeof__(${name})`, `__typeof__((${name})[0])[]`);
  const holdsBytes = (bytes: Buffer): string => {
    const asArray = `sizeof(${name}) == ${bytes.length + 1} && __builtin_memcmp((${name}), ${cString(bytes)}, ${bytes.length}) == 0`;
    const asText = bytes.includes(0)
      ? "0"
      : `__builtin_strcmp((const char *)(${name}), ${cString(bytes)}) == 0`;
    return `__builtin_choose_expr(${isArray} && sizeof(${name}) == ${bytes.length + 1}, ${asArray}, ${asText})`;
  };
  const encodings = /[^\0-\xff]/.test(text) ? (["utf8"] as const) : (["utf8", "latin1"] as const);
  const variants = new Set(encodings.map((encoding) => holdsBytes(Buffer.from(text, encoding))));
  return holds(name, `it is ${JSON.stringify(text)}`, [...variants].join(" || "));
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

function indexed(base: string, table: NumberTable | number): string {
  return typeof table === "number"
    ? base
    : `{${table.map((item, index) => indexed(`${base}[${index}]`, item)).join(",")}}`;
}

function tableCheck(name: string, table: NumberTable): Check {
  return {
    subject: name,
    claim: "it is a certain list of numbers",
    type: shapeOf(table),
    // A macro is an initializer, and a static array can only be indexed.
    initializer: `#ifdef ${name}\n${name}\n#else\n${indexed(name, table)}\n#endif`,
    accepts: (bytes) => bytes.equals(new Uint8Array(Float64Array.from(withSpares(table)).buffer)),
  };
}

export function constantChecks(constant: ConstantDecl): Check[] {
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
      return [tableCheck(name, constant.value)];
  }
}
