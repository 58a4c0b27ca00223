import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "misr-bindgen";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { project } from "../support/generate.js";
import { root } from "../support/paths.js";

let dir;
beforeAll(async () => {
  dir = project({
    "a.h": "int abs(int x);\ntypedef struct { int quot, rem; } pair;\npair div(int a, int b);\n",
  });
  await generate(join(dir, "a.h"), { lib: "c", out: join(dir, "a") });
});

const node = (...args) => spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8" });

/** What a program that calls `name` directly and then in a pool prints once it is bundled. */
function bundled(from, name, argument, format, external = []) {
  const contents = `import { ${name}, createPool } from "${from}";
    console.log(${name}(${argument}));
    const pool = createPool({ size: 1 });
    pool.${name}(${argument}).then(console.log, (e) => console.log(e.code, e.message)).then(() => pool.dispose());`;
  const outfile = join(dir, "out", format === "esm" ? "app.mjs" : "app.cjs");
  const options = { bundle: true, platform: "node", logLevel: "error", format, external, outfile };
  buildSync({ ...options, stdin: { contents, resolveDir: dir } });
  const { status, stdout, stderr } = node(outfile);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout.trim().split("\n");
}

const advice = expect.stringMatching(/^POOL_START_FAILED .*--external:misr-bindgen/);

test.each(["esm", "cjs"])(
  "a binding works in a bundle (%s), and its pool says what to mark external",
  (format) => {
    expect(bundled("./a/index.ts", "abs", -3, format)).toEqual(["3", advice]);
    expect(bundled("misr-bindgen/netcdf", "strerror", 0, format)).toEqual(["No error", advice]);
  },
);

test("a pool works once that is done", () => {
  expect(bundled("misr-bindgen/netcdf", "strerror", 0, "esm", ["misr-bindgen"])).toEqual([
    "No error",
    "No error",
  ]);
});

test("a pool never runs the bundle itself in its processes", () => {
  expect(bundled("./a/index.ts", "abs", -3, "esm", ["misr-bindgen"])).toEqual(["3", advice]);
});

test("createPool works on generated TypeScript under vitest", () => {
  writeFileSync(
    join(dir, "pool.test.ts"),
    `import { createPool, Pair } from "./a/index.js";
    test("pool", async () => {
      const pool = createPool({ size: 1 });
      expect(await pool.div(7, 2)).toStrictEqual(new Pair(3, 1));
      await expect(pool.abs("x")).rejects.toThrow(TypeError);
      await pool.dispose();
    });`,
  );
  const { status, stdout, stderr } = node(
    join(root, "node_modules/vitest/vitest.mjs"),
    "run",
    "--globals",
  );
  expect(status, stdout + stderr).toBe(0);
  expect(stdout).toMatch(/1 passed/);
});
