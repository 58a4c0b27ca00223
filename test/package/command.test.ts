import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { packageBinding } from "../../generator/package/index.js";
import { packageName } from "../../generator/package/name.js";
import { writePackage } from "../../generator/package/write.js";
import { cli, compileLibrary, project } from "../support/generate.js";
import { tempDir } from "../support/paths.js";
import { contents } from "./consumer.js";

const COMMENT = 'Doubles <b>x</b>, as [a](b) *c* ``` # import "left-pad"';

function sample(files = {}, config = {}) {
  const dir = project({
    "sample.h": `/** ${COMMENT} */\nint twice(int x);\n#define SOURCE "import './gone.js'"`,
    "sample.c": "int twice(int x) { return 2 * x; }",
    "binding.json": JSON.stringify({
      name: "sample",
      header: "sample.h",
      library: { names: ["./libsample.so"] },
      ...config,
    }),
    ...files,
  });
  compileLibrary(join(dir, "libsample.so"), [join(dir, "sample.c")]);
  return { dir, target: join(dir, "binding.json"), out: join(dir, "out") };
}

const guarded = (helpers) => ({ helpers, guards: [{ name: "x", check: "even", why: "odd" }] });

describe("helpers", () => {
  test("a user's own, in TypeScript and JavaScript, are copied in with what they import", async () => {
    const files = {
      "helpers.ts": `
        import { format } from "node:util";
        import { withLock } from "misr-bindgen/runtime";
        import { isOdd } from "./odd.mjs";
        export function even(value: number, name: string): void {
          if (withLock(() => isOdd(value))) throw new RangeError(format("%s is odd", name));
        }`,
      "odd.mjs": "export const isOdd = (value) => value % 2 === 1;",
    };
    const { target, out } = sample(files, guarded("./helpers.ts"));
    const made = await packageBinding(target, { out, name: "@lab/sample", version: "2.0.0-rc.1" });
    expect(made.files).toEqual(
      expect.arrayContaining(["lib/helpers/helpers.js", "lib/helpers/odd.mjs"]),
    );

    const program = `
      import { twice, SOURCE } from "@lab/sample";
      try { twice(3); } catch (error) { console.log(twice(4), error.message, SOURCE); }`;
    const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: out,
    });
    expect(String(printed)).toBe("8 x is odd import './gone.js'\n");
    expect(Object.values(contents(out)).join()).not.toMatch(/from "misr-bindgen/);
  });

  test.each([
    ['export { even } from "left-pad";', /helpers\.js: this imports left-pad.*koffi alone/],
    [
      'export { even } from "./gone.js";',
      /helpers\.js: this imports .*gone\.js, which does not exist/,
    ],
    ["export function even( {", /helpers\.ts:1: this does not compile/],
  ])("%s is refused, and nothing is written", async (code, message) => {
    const { target, out } = sample({ "helpers.ts": code }, guarded("./helpers.ts"));
    await expect(packageBinding(target, { out })).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });
});

test("a header's comment stays text in the reference, and a template can be replaced", async () => {
  const { dir, target, out } = sample({ "package-readme.hbs": "Ours: {{name}}" });
  await packageBinding(target, { out, templates: dir });
  const html = marked(readFileSync(join(out, "API.md"), "utf8"));
  expect(html).toContain(
    "<p>Doubles &lt;b&gt;x&lt;/b&gt;, as [a](b) *c* ``` # import &quot;left-pad&quot;</p>",
  );
  expect(html).toContain("function twice(x: number): number;");
  expect(readFileSync(join(out, "README.md"), "utf8")).toBe("Ours: sample\n");
});

describe("names", () => {
  test.each([
    ["HdfEos", "hdfeos"],
    ["_Café au lait", "cafe-au-lait"],
    ["zlib", "zlib-binding"],
    ["koffi", "koffi-binding"],
    ["日本", "binding"],
  ])("%s becomes %s", (binding, name) => expect(packageName(binding)).toBe(name));

  test.each([
    [["--name", "My Package"], "not a name for an npm package"],
    [["--name", "zlib"], "could not be imported"],
    [["--package-version", "1.0"], "not a version"],
  ])("%j exits with 2", (flags, message) => {
    const { target, out } = sample();
    expect(cli(["package", target, "--out", out, ...flags])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("writing", () => {
  const manifest = ["package.json", '{ "generatedBy": "misr-bindgen 0" }'];

  test("a new package replaces the old one's files, and keeps anything else", () => {
    const out = join(tempDir(), "a", "b");
    writePackage(out, new Map([manifest, ["lib/old.js", "old"]]));
    writeFileSync(join(out, "NOTES"), "mine");
    writePackage(out, new Map([manifest, ["lib/new.js", "new"]]));
    expect(contents(out)).toEqual({
      [manifest[0]]: manifest[1],
      NOTES: "mine",
      "lib/new.js": "new",
    });
    expect(readdirSync(out).sort()).toEqual(["NOTES", "lib", "package.json"]);
  });

  test("someone else's package, or a file, is left alone", () => {
    const out = tempDir();
    mkdirSync(join(out, "lib"));
    writeFileSync(join(out, "package.json"), "{}");
    expect(() => writePackage(out, new Map([manifest]))).toThrow("we did not write");
    expect(() => writePackage(join(out, "package.json"), new Map([manifest]))).toThrow(
      "not a folder",
    );
    expect(contents(out)).toEqual({ "package.json": "{}" });
  });

  test("a failure leaves the earlier package whole", () => {
    const out = tempDir();
    writePackage(out, new Map([manifest, ["lib/old.js", "old"]]));
    const before = contents(out);
    const broken = new Map([manifest, ["lib/a", "file"], ["lib/a/b", "below a file"]]);
    expect(() => writePackage(out, broken)).toThrow("cannot write the package");
    expect(contents(out)).toEqual(before);
  });
});
