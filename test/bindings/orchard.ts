import { join } from "node:path";
import { compileLibrary, generateBinding, project } from "../support/generate.js";
import { fixture } from "../support/paths.js";

const helpers = `
export function isoDate(value: unknown, name: string): unknown {
  if (value instanceof Date && Number.isNaN(+value)) throw new RangeError(name + " is no date");
  return value instanceof Date ? value.toISOString() : value;
}
export function notZero(value: number, name: string): void {
  if (value === 0) throw new RangeError(name + " must not be 0");
}
export function noOverflow(a: number, b: number): void {
  if (a === -(2 ** 31) && b === -1) throw new RangeError("the quotient overflows");
}
export const square = (side: number): number => side * side;
export function bumpTwice(call: (value: number) => { value: number }, value: number): number {
  return call(call(value).value).value;
}
export type Bumped = number;
`;

const types = {
  ORC_TEXT: "char",
  ORC_INT16: "int16",
  ORC_INT64: "int64",
  ORC_FLOAT: "float32",
  ORC_DOUBLE: "float64",
};
const buffer = { data: "cells", datatype: "kind", rows: ["row"], types };

export const config = {
  name: "orchard",
  header: fixture("orchard", "orchard.h"),
  naming: { prefixes: ["orc_", "ORC_"], suffixes: ["_deg"] },
  status: { codes: "orc_status", messages: { ORC_RANGE: "keep it in range" } },
  parameters: [
    { name: "maybe", as: "string", nullable: true },
    { type: "const char *", as: "string" },
    { name: "flag", as: "status" },
    { function: "orc_bump", name: "value", as: "inout" },
    { function: "orc_negate", name: "values", as: "inout", length: "n" },
    { function: "orc_odds", name: "bytes", as: "input", length: "size" },
    { function: "orc_odds", name: "odds", as: "output", length: "room" },
    { function: "orc_primes", name: "primes", as: "output", length: { ask: "found" } },
    { function: "orc_squares", name: "squares", as: "output", length: { helper: "square(side)" } },
    { name: "reason", as: "allocated", free: "orc_release", freeOnFailure: true, nullable: true },
    { function: "orc_shed_build", name: "shed", as: "output", freeOnFailure: true },
    { name: ["visit", "change"], as: "callback", lifetime: "call" },
    { name: "listener", as: "callback", lifetime: "process", nullable: true },
    { name: "table", as: "functionTable", index: "which", length: 2, like: "orc_double" },
    { type: ["const {any} *", "const char **"], beside: "n", as: "input", length: "n" },
    { function: ["orc_scale", "orc_count_up"], type: "{number} *", as: "output", length: "n" },
    { type: "char ***", as: "allocated", length: "<", free: "orc_words_free" },
    { type: "int **", as: "allocated", length: "<", free: "orc_release" },
    { type: "char **", as: "allocated", free: "orc_release" },
    { type: ["const {record} *", "const double[N]"], as: "input" },
    { except: ["orc_peek", "orc_move"], type: ["{any} *", "{any}[N]"], as: "output" },
  ],
  guards: [
    { function: "orc_divide", name: "b", check: "notZero", why: "it divides by it" },
    { name: "lat_deg", min: -90, max: 90, why: "there is no such latitude" },
    { function: "orc_scale", name: "x", finite: true, why: "NaN spreads" },
    { function: "orc_single", name: "by", oneOf: [1, 2, 255], why: "only those are tabled" },
    { function: "orc_shout", name: "text", maxBytes: 4, why: "it has a short buffer" },
    { name: "when", convert: "isoDate", accepts: ["Date", "string"], why: "it reads ISO text" },
    { name: "file", file: "read", why: "it opens it" },
  ],
  functions: [
    { function: "*", returnType: "orc_status", returns: "status" },
    { function: "orc_double", pure: true },
    { function: "orc_divide", checks: ["noOverflow(a, b)"] },
    { function: "orc_bump", wrap: "bumpTwice(call, value)", wrapType: "Bumped" },
    { function: "orc_scale", partial: ["ORC_SOME"] },
    { function: "orc_shout", returns: { string: { free: "orc_release" } } },
    { function: "orc_shed_open", returns: { handle: "Shed" } },
    { function: "orc_absent", absent: true },
  ],
  buffers: {
    orc_grid: { ...buffer, shape: ["rows", "columns"], elementSize: "width", lent: { lent: 1 } },
    orc_stack: { ...buffer, shape: ["layers", "rows", "columns"] },
  },
  variants: {
    orc_note: { tag: "kind", count: "n", cases: { ORC_TEXT: "to.texts", ORC_DOUBLE: "to.reals" } },
  },
  owned: { orc_grid: "orc_grid_free", orc_pair: "orc_pair_free", orc_note: "orc_note_free" },
  handles: { Shed: { type: "orc_shed *", close: "orc_shed_close", finalize: true } },
};

/** Compiles the test library, and generates and imports its binding. */
export function bindOrchard() {
  const dir = project({ "helpers.ts": helpers });
  const file = compileLibrary(
    join(dir, "liborchard.so"),
    [fixture("orchard", "orchard.c")],
    ["-lm"],
  );
  const library = {
    names: ["orchard"],
    dirs: [dir],
    version: { function: "orc_version", constant: "ORC_VERSION", parts: 2 },
  };
  return generateBinding({ ...config, library, helpers: join(dir, "helpers.ts") }, {}, dir).then(
    (bound) => ({ ...bound, file }),
  );
}
