import { existsSync } from "node:fs";
import { join } from "node:path";
import { generate, InputError, readAbi, readSnapshot, verify } from "misr-bindgen";
import { expect, test } from "vitest";
import { project } from "../support/generate.js";

const dir = project({
  "maths.h": "double frexp(double x, int *exponent);\nint not_in_libm(void);",
});
const header = join(dir, "maths.h");

test("generate writes once, and check only looks", async () => {
  const options = { out: join(dir, "out"), lib: "m" };
  expect((await generate(header, { ...options, check: true })).changed).toHaveLength(6);
  expect(existsSync(options.out)).toBe(false);
  const { undescribed, model } = await generate(header, options);
  expect(undescribed).toEqual([{ function: "frexp", parameter: "exponent", type: "int *" }]);
  expect(readSnapshot(join(options.out, "abi.json"))).toEqual(model);
  expect((await generate(header, options)).changed).toEqual([]);
});

test("a config can be given as an object, and is validated", async () => {
  expect((await readAbi({ name: "maths", header, exclude: ["not_*"] })).functions).toHaveLength(1);
  await expect(readAbi({ name: "maths", header, exlude: [] })).rejects.toThrow(InputError);
});

test("verify gives the compiler's and the library's answers", async () => {
  expect(await verify(header, { lib: "m" })).toMatchObject({
    failures: [],
    library: { found: true, missing: [{ name: "not_in_libm", expected: false }] },
  });
});
