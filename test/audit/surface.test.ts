import { expect, it } from "vitest";
import { finding } from "../../generator/audit/findings.js";
import { compareSurfaces } from "../../generator/audit/surface/index.js";

const files = (text) =>
  new Map([
    ["index.ts", 'export * from "./api.js";\nexport { NativeError } from "some-runtime";'],
    ["api.ts", `${text}\nexport {};`],
  ]);
const fn = (params, result = "number") => `export function f(${params}): ${result} { throw 0; }`;

// prettier-ignore
it.each([
  ["a new function", "", fn(""), "minor", ["added f"]],
  ["a removed function", fn(""), "", "major", ["removed f"]],
  ["a new parameter", fn(""), fn("a: number"), "major", ["changed f"]],
  ["an optional parameter", fn(""), fn("a?: number"), "minor", ["changed f"]],
  ["a parameter no longer optional", fn("a?: number"), fn("a: number"), "major", ["changed f"]],
  ["a wider parameter", fn("a: number"), fn("a: number | bigint"), "minor", ["changed f"]],
  ["a narrower parameter", fn("a: number | bigint"), fn("a: number"), "major", ["changed f"]],
  ["a renamed parameter", fn("a: number"), fn("b: number"), "patch", ["changed f"]],
  ["another result", fn(""), fn("", "bigint"), "major", ["changed f"]],
  ["a renamed output", fn("", "{ lat: number }"), fn("", "{ phi: number }"), "major", ["changed f"]],
  ["a comment", fn(""), `/** Counts. */\n${fn("")}`, "patch", []],
  ["a private name", "const a = 1;", "const b = 2;", "patch", []],
  ["a constant's value", "export const K = 1;", "export const K = 2;", "major", ["changed K"]],
  ["a new enumerator", "export const E = { a: 0 } as const;", "export const E = { a: 0, b: 1 } as const;", "minor", ["added E.b"]],
  ["a moved enumerator", "export const E = Object.freeze({ a: 0 } as const);", "export const E = Object.freeze({ a: 1 } as const);", "major", ["changed E.a"]],
  ["a wider union", 'export type C = "a" | "b";', 'export type C = "a" | "b" | "c";', "minor", ["changed C"]],
  ["a narrower union", 'export type C = "a" | "b";', 'export type C = "a";', "major", ["changed C"]],
  ["a field's type", "export class P { x!: number; #a = 1; }", "export class P { x!: bigint; #b = 1; }", "major", ["changed P.x"]],
  ["a whole class", "", "export class P { x!: number; y!: number; }", "minor", ["added P"]],
  ["a required member", "export interface I { x: number }", "export interface I { x: number; y: number }", "major", ["added I.y"]],
  ["an optional member", "export interface I { x: number }", "export interface I { x: number; y?: number }", "minor", ["added I.y"]],
])("rates %s", async (_, old, next, bump, changes) => {
  const surface = await compareSurfaces(files(old), files(next));
  expect(surface.changes.map(({ change, name }) => `${change} ${name}`)).toEqual(changes);
  expect(surface.bump).toBe(bump);
});

it("needs no new version for the same files", async () => {
  expect(await compareSurfaces(files(fn("")), files(fn("")))).toEqual({
    bump: "none",
    changes: [],
  });
});

it("needs a major version for swapped parameters, though the types are the same", async () => {
  const [old, next] = [fn("lat: number, lon: number"), fn("lon: number, lat: number")].map(files);
  const drift = [finding("parameters-reordered", "f", "")];
  expect(await compareSurfaces(old, next, drift)).toMatchObject({
    bump: "major",
    changes: [{ name: "f", bump: "major" }],
  });
});

it("needs only a patch for a version constant", async () => {
  const [old, next] = ["1", "2"].map((v) => files(`export const LIB_VERSION = "${v}";`));
  const drift = [finding("version-changed", "LIB_VERSION", "")];
  expect((await compareSurfaces(old, next, drift)).bump).toBe("patch");
});
