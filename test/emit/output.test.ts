import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { bindC, project, typeErrors } from "../support/generate.js";
import { thrown } from "../support/thrown.js";

const { api, files, dir, out } = await bindC(
  `/**
    * @brief Moves north.
    * @param[in] lat Where to start,
    *   in degrees. @internal
    * @param[out] moved Where it ends.
    * @return Zero when all is well.
    */
   int north(double lat, double *moved);
   int south(double lat, double *moved);
   int east(double lat, double *moved);
   int pointer(int string, const char *view);
   typedef struct { int int32; double float64; } pair;
   double sum(pair both);
   double halve(pair both);`,
  `int north(double lat, double *moved) { *moved = lat + 1; return 0; }
   int south(double lat, double *moved) { *moved = lat - 1; return lat < -80; }
   int east(double lat, double *moved) { *moved = lat; return 0; }
   int pointer(int string, const char *view) { return string + *view; }
   double sum(pair both) { return both.int32 + both.float64; }
   double halve(pair both) { return both.float64 / 2; }`,
  {
    parameters: [{ name: "moved", as: "output" }],
    guards: [{ name: "lat", min: -90, max: 90, why: "the Earth ends there" }],
    functions: [
      { function: ["north", "south", "east"], returns: "status" },
      { function: "east", wrap: "twice(unchecked, lat)" },
      { function: "halve", wrap: "another(call, both)" },
    ],
    docs: { "*th.lat": "Degrees.", "south.lat": "Degrees */ south." },
  },
  {
    "helpers.ts": `
      export const twice = (call: (lat: number) => number, lat: number): number => 2 * call(lat);
      export const another = (call: (pair: { int32: number; float64: number }) => number, pair: { int32: number }): number =>
        call({ int32: 1 / pair.int32, float64: 9 });`,
  },
);
const text = [...files.values()].join("\n");
const docOf = (name) =>
  /\/\*\*(?:(?!\/\*\*)[^])*$/.exec(text.split(`\nexport function ${name}(`)[0])[0];

test("a guard's text stands once, and applies to every function", () => {
  expect(text.split("the Earth ends there")).toHaveLength(2);
  for (const move of [api.north, api.south, api.east])
    expect(() => move(91)).toThrow("lat must be from -90 to 90, not 91: the Earth ends there");
});

test("functions of one shape share their call, and each reaches its own symbol", () => {
  expect(files.get("sample.ts").match(/view\.getFloat64\(0, true\)/g)).toHaveLength(1);
  expect([api.north(10), api.south(10), api.east(10)]).toEqual([11, 9, 20]);
  expect(thrown(() => api.south(-85))).toMatchObject({ function: "south", status: 1 });
});

test("a helper's `call` checks the values that the helper makes", () => {
  expect(api.halve({ int32: 1, float64: 0 })).toBe(4.5);
  expect(() => api.halve({ int32: 2, float64: 0 })).toThrow("both.int32 must be an integer");
});

test("C names that the runtime also has get in nobody's way", () => {
  expect([api.pointer(1, "A"), api.sum({ int32: 1, float64: 0.5 })]).toEqual([66, 1.5]);
});

test("hovering gives units, ranges, the result and the errors", () => {
  expect(docOf("north").split("\n")).toEqual([
    "/**",
    " * Moves north.",
    " *",
    " * C: `north`",
    " *",
    " * @param lat - Degrees. From -90 to 90.",
    " * @returns Where it ends.",
    " * @throws {SampleError} If C reports a failure. C returns: Zero when all is well.",
    " * @throws {TypeError | RangeError} If an argument will not do.",
    " */",
  ]);
  expect(docOf("south")).toContain("@param lat - Degrees *\\/ south. From -90 to 90.");
});

test("the raw layer shows its parameters, and still takes anything", async () => {
  writeFileSync(
    join(dir, "use.ts"),
    `import { north } from "./binding/raw.js";
    type First<F> = F extends { (...args: infer A): unknown; (...args: never[]): unknown } ? A : never;
    const typed: First<typeof north> = [1, new Float64Array(1)];
    // @ts-expect-error: the first signature has the C types
    const mistyped: First<typeof north> = ["1", new Float32Array(1)];
    const anything: unknown[] = [];
    const status: number = north(...anything) + north("1");`,
  );
  expect(await typeErrors(out, dir)).toEqual([]);
});

describe("a bundler keeps only what a program uses", () => {
  const bundle = (contents) =>
    buildSync({
      stdin: { contents, resolveDir: project() },
      bundle: true,
      write: false,
      platform: "node",
      format: "esm",
      external: ["koffi"],
    }).outputFiles[0].text;

  test.each([
    ["misr", "ddToRad", "MtkDdToRad"],
    ["misr/raw", "MtkDdToRad", "MtkDdToRad"],
  ])("of %s", (entry, name, symbol) => {
    const kept = bundle(`export { ${name} } from "misr-bindgen/${entry}";`).match(
      /"M(tk|TKt_)\w+"/g,
    );
    expect([...new Set(kept)].sort()).toEqual([`"${symbol}"`, '"MtkVersion"']);
  });
});
