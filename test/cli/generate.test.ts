import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { builtInNames, loadBinding } from "../../generator/config/load.js";
import { checkConfig } from "../../generator/config/schema.js";
import { cli, compileLibrary, project } from "../support/generate.js";

const HEADER = `
/** Adds two numbers. */
int add(int a, int b);
int fill(int *cells);
long double precise(void);
#define TWICE(x) (2 * (x))
`;

const read = (...path) => readFileSync(join(...path), "utf8");
const contents = (dir) =>
  Object.fromEntries(readdirSync(dir).map((name) => [name, read(dir, name)]));
const config = (more) => JSON.stringify({ name: "sums", header: "sums.h", out: "out", ...more });

function sums(files = {}) {
  const cwd = project({ "sums.h": HEADER, ...files });
  return { cwd, run: (args, env) => cli(args, { cwd, env }) };
}

describe("generate", () => {
  test("writes a file for each header with its comments, and reports what it passed through or skipped", () => {
    const { cwd, run } = sums();
    const { status, stdout, stderr } = run(["generate", "sums.h", "--verbose"]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringContaining("generated/sums is written (2 functions"),
    ]);
    expect(readdirSync(join(cwd, "generated/sums"))).toEqual([
      "abi.json",
      "index.ts",
      "library.ts",
      "pool.ts",
      "raw.ts",
      "sums.ts",
    ]);
    expect(read(cwd, "generated/sums/sums.ts")).toContain(" * Adds two numbers.\n *\n * C: `add`");
    expect(stderr).toMatch(/sums\.h:4: no rule describes cells \(int \*\) of fill/);
    expect(stderr).toMatch(/sums\.h:5: precise is skipped: koffi cannot pass long double/);
    expect(stderr).toContain("TWICE is skipped: function-like macro");
  });

  test("writes the same bytes in any folder", () => {
    const [a, b] = [sums(), sums()];
    a.run(["generate", "sums.h", "--out", "x"]);
    cli(["generate", join(b.cwd, "sums.h"), "--out", join(b.cwd, "y/z é")]);
    expect(contents(join(b.cwd, "y/z é"))).toEqual(contents(join(a.cwd, "x")));
  });

  test("--check finds edited, missing and leftover files, and writes nothing", () => {
    const { cwd, run } = sums({ "sums.json": config() });
    const check = () => run(["generate", "sums.json", "--check"]);
    expect(check().status).toBe(1);
    run(["generate", "sums.json"]);
    expect(check().status).toBe(0);
    expect(
      run(["generate", "sums.json", "--check", "--from-snapshot"], { CC: "no-such-cc" }).stdout,
    ).toContain("sums: out is");

    writeFileSync(join(cwd, "out/old.ts"), read(cwd, "out/index.ts"));
    writeFileSync(join(cwd, "out/mine.ts"), "export {};");
    writeFileSync(join(cwd, "out/raw.ts"), `${read(cwd, "out/raw.ts")}// edited`);
    expect(check()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/raw\.ts: out of date\nout\/old\.ts: out of date/),
    });
    run(["generate", "sums.json"]);
    expect(readdirSync(join(cwd, "out")).filter((name) => /old|mine/.test(name))).toEqual([
      "mine.ts",
    ]);
  });

  test("never overwrites a file that it did not write", () => {
    const { cwd, run } = sums({ "index.ts": "// mine" });
    expect(run(["generate", "sums.h", "--out", "."])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("index.ts: this file was not generated"),
    });
    expect(read(cwd, "index.ts")).toBe("// mine");
  });

  test("takes a config in JavaScript or TypeScript, and replaced templates", () => {
    const body = `({ name: "sums", header: "sums.h", out: "out", templates: "mine" })`;
    const { cwd, run } = sums({
      "a.mjs": `export default ${body};`,
      "b.ts": `import { defineBinding, type BindingConfig } from "misr-bindgen";\nconst c: BindingConfig = defineBinding${body};\nexport default c;`,
    });
    mkdirSync(join(cwd, "mine"));
    writeFileSync(join(cwd, "mine/private.hbs"), "// Ours.\n{{code}}");
    expect([
      run(["generate", "a.mjs"]).status,
      run(["generate", "b.ts", "--check"]).status,
    ]).toEqual([0, 0]);
    expect(read(cwd, "out/sums.ts")).toContain("// Ours.\nconst c_add");
  });

  test.each([
    ["a missing header", {}, ["gone.h"], /^gone\.h: no such file/],
    [
      "a missing include",
      { "sums.h": '\n#include "gone.h"' },
      [],
      /sums\.h:2: cannot find the included file gone\.h/,
    ],
    ["a syntax error", { "sums.h": "\n\nint add(int a,;" }, [], /sums\.h:3: /],
    [
      "a config's missing header",
      { "sums.json": config({ header: "gone.h" }) },
      [],
      /^sums\.json: cannot find the header gone\.h/,
    ],
    [
      "an unknown key",
      { "sums.json": config({ gaurds: [] }) },
      [],
      /^sums\.json: unknown key "gaurds"/,
    ],
    [
      "an unknown nested key",
      { "sums.json": config({ guards: [{ why: "x", mini: 1 }] }) },
      [],
      /^sums\.json: guards\[0\]: unknown key "mini"/,
    ],
    [
      "a missing key",
      { "sums.json": config({ parameters: [{ name: "a" }] }) },
      [],
      /^sums\.json: parameters\[0\]\.as is missing/,
    ],
    [
      "an unknown function",
      { "sums.json": config({ functions: [{ function: "ad", pure: true }] }) },
      [],
      /^sums\.json: functions\[0\]: .*no function "ad"/,
    ],
    [
      "a rule that does not fit",
      { "sums.json": config({ parameters: [{ function: "add", name: "a", as: "output" }] }) },
      [],
      /does not fit a of add/,
    ],
    [
      "code for a name",
      { "sums.json": config({ naming: { rename: { add: "x(){}" } } }) },
      [],
      /must be an identifier/,
    ],
    ["broken JSON", { "sums.json": "{" }, [], /^sums\.json/],
    ["an unknown target", {}, ["--target", "vax"], /unknown target "vax"/],
    ["an unknown flag", {}, ["--fast"], /unknown option '--fast'/],
    ["no compiler", {}, [], /no-such-cc/, { CC: "no-such-cc" }],
  ])(
    "%s gives its cause and exit 2, and leaves the output whole",
    (_, files, more, message, env = {}) => {
      const { cwd, run } = sums({ "sums.json": config() });
      run(["generate", "sums.json"]);
      const before = [contents(join(cwd, "out")), read(cwd, "abi.json")];
      for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
      const { status, stdout, stderr } = run(["generate", "sums.json", ...more], env);
      expect({ status, stdout, stderr }).toEqual({
        status: 2,
        stdout: "",
        stderr: expect.stringMatching(message),
      });
      expect(stderr).not.toMatch(/^\s+at |internal error/m);
      expect([contents(join(cwd, "out")), read(cwd, "abi.json")]).toEqual(before);
    },
  );
});

describe("the built-ins", () => {
  test("have valid configs", async () => {
    expect(builtInNames()).toEqual(["gctp", "hdfeos", "misr", "netcdf"]);
    for (const name of builtInNames()) {
      const { config } = await loadBinding(name);
      expect(checkConfig(config)).toBe(config);
    }
  });

  test("are what their snapshots generate", () => {
    expect(cli(["generate", "--check", "--from-snapshot"]).status).toBe(0);
  });

  test("doctor says what it found", () => {
    const { status, stdout } = cli(["doctor"], { env: { MISR_LIBRARY: "/no/such/library.so" } });
    expect(status).toBe(0);
    expect(stdout).toMatch(/gctp .*\n {2}headers +\S*gctp\n.*\n {2}library +\S*libgctp/);
    expect(stdout).toMatch(/library +missing: .*\n.*\/no\/such\/library\.so[^]*MTKHOME/);
  });
});

describe("abi and verify", () => {
  test("abi prints the model", () => {
    const { stdout } = sums().run(["abi", "sums.h", "--target", "x86_64-windows"]);
    expect(JSON.parse(stdout)).toMatchObject({
      format: 1,
      target: "x86_64-windows-msvc",
      functions: [{ name: "add" }, {}, {}],
    });
  });

  test("verify fails on a function that the library lacks, unless the config expects that", () => {
    const library = { names: ["./libsums.so"] };
    const { cwd, run } = sums({
      "sums.c": "int add(int a, int b) { return a + b; } long double precise(void) { return 1; }",
      "strict.json": config({ library }),
      "knowing.json": config({ library, functions: [{ function: "fill", absent: true }] }),
    });
    expect(run(["verify", "strict.json"]).status).toBe(2);
    compileLibrary(join(cwd, "libsums.so"), [join(cwd, "sums.c")]);
    expect(run(["verify", "strict.json"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("fill is declared, but"),
    });
    expect(run(["verify", "knowing.json"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("confirms all"),
    });
  });
});
