import { chmodSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { builtInNames, loadBinding } from "../../generator/config/load.js";
import { checkConfig } from "../../generator/config/schema.js";
import { cli, project } from "../support/generate.js";
import { root } from "../support/paths.js";

const base = { name: "ratio", header: "ratio.h" };
const HEADER = { "ratio.h": "double ratio(double top, double bottom);" };

describe("the JSON Schema that ships", () => {
  const schema = JSON.parse(readFileSync(join(root, "dist/config.schema.json"), "utf8"));

  test("is valid, and takes the built-ins' configs and the examples", async () => {
    const accepts = new Ajv({ strictSchema: false }).compile(schema);
    const examples = readdirSync(join(root, "examples"), { recursive: true })
      .filter((name) => name.endsWith("config.json"))
      .map((name) => JSON.parse(readFileSync(join(root, "examples", name), "utf8")));
    const builtIns = await Promise.all(builtInNames().map((name) => loadBinding(name)));
    expect(examples).not.toEqual([]);
    for (const config of [...examples, ...builtIns.map(({ config }) => config)])
      expect(accepts(config), config.name).toBe(true);
    expect(accepts({ ...base, $schema: "x.json" })).toBe(true);
    expect(accepts({ ...base, gaurds: [] })).toBe(false);
  });

  test("describes every key to an editor", () => {
    const bare = Object.entries(schema.properties).filter(([, key]) => !key.description);
    expect(bare).toEqual([]);
    expect(schema.properties.parameters.items.properties.as.enum).toContain("allocated");
  });
});

test.each([
  [{ name: "a b" }, "name: must be letters, digits"],
  [{ header: "" }, "header: must not be empty"],
  [{ lock: "yes" }, "lock: must be true or false"],
  [{ status: { ok: [] } }, "status.ok"],
  [{ guards: [{ why: "x", min: NaN }] }, "guards[0].min: must be a finite number"],
  [{ guards: [{ why: "x", maxBytes: 1.5 }] }, "guards[0].maxBytes: must be a whole number"],
  [{ guards: [{ why: "x", accepts: ["a; b"] }] }, "accepts[0]: must be the name of a type"],
  [{ parameters: [{ as: "ouput" }] }, 'parameters[0].as: must be one of "string"'],
  [{ parameters: [{ as: "input", length: 0 }] }, "parameters[0].length cannot be 0"],
  [{ parameters: [{ as: "input", length: 1n }] }, "parameters[0].length cannot be"],
  [{ handles: { "a-b": { close: "f" } } }, 'handles["a-b"]: must be an identifier'],
  [{ naming: { rename: { "a.b": "→" } } }, 'naming.rename["a.b"]: must be an identifier'],
  [{ functions: [{ function: "f", returns: { string: { free: false, nul: 1 } } }] }, 'key "nul"'],
])("%o is refused with its key and the cause", (change, message) => {
  expect(() => checkConfig({ ...base, ...change })).toThrow(message);
});

test("names in any alphabet, empty doc lines and undefined keys are taken", () => {
  const config = {
    ...base,
    naming: { rename: { size: "größe" } },
    docs: { a: "" },
    out: undefined,
  };
  expect(checkConfig(config)).toBe(config);
});

describe("a TypeScript config", () => {
  test("imports other TypeScript, and writes nothing in its folder", () => {
    const cwd = project();
    const folder = join(cwd, "config");
    const files = {
      ...HEADER,
      "binding.ts": `import { defineBinding } from "misr-bindgen";
        import { guards } from "./guards.js";
        export default defineBinding({ name: "ratio", header: "ratio.h", snapshot: "../abi.json", guards });`,
      "guards.ts": `import type { Guard } from "misr-bindgen";
        import { Limit } from "./limits.ts";
        export const guards: Guard[] = [{ name: "bottom", min: Limit.least, why: "it divides" }];`,
      "limits.ts": "export enum Limit { least = 12345 }",
    };
    mkdirSync(folder);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    chmodSync(folder, 0o555);
    // Root may write anywhere, so the folder's time of change is the witness.
    const before = statSync(folder).mtimeMs;
    const { status } = cli(["generate", "config/binding.ts", "--out", "out"], { cwd });
    const after = statSync(folder).mtimeMs;
    chmodSync(folder, 0o755);
    expect([status, after]).toEqual([0, before]);
    const out = readdirSync(join(cwd, "out")).map((name) => readFileSync(join(cwd, "out", name)));
    expect(out.join()).toContain("12345");
  });

  test.each([
    [{ "a.ts": "\nexport default {{" }, /^a\.ts:2: /],
    [{ "a.ts": 'export { default } from "./b.js";', "b.ts": "\n\nlet let = ;" }, /b\.ts:3: /],
    [
      { "a.ts": 'export { default } from "./gone.js";' },
      /^a\.ts: Cannot find module '.\/gone.js'\n$/,
    ],
    [{ "a.ts": "export const config = {};" }, /^a\.ts: the config must be the default export/],
  ])("that cannot be loaded says where and why: %o", (files, message) => {
    const { status, stderr } = cli(["generate", "a.ts"], { cwd: project(files) });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe("a helper call", () => {
  const helpers = {
    "helpers.js": `export * from "./more.js";
      export function both(top, bottom) {}
      export function lenient(top, bottom = 1, ...rest) {}
      export const three = (value, name, more) => {};
      export const LIMIT = 4;`,
    "more.ts": `import "./out/index.js";
      export function typed(top: number, bottom: number, scale?: number): void {}
      export interface Shape {}`,
  };
  function generate(rules) {
    const config = JSON.stringify({ ...base, helpers: "./helpers.js", ...rules });
    const cwd = project({ ...HEADER, ...helpers, "ratio.json": config });
    return { ...cli(["generate", "ratio.json", "--out", "out"], { cwd }), files: readdirSync(cwd) };
  }
  const checks = (...checks) => ({ functions: [{ function: "ratio", checks }] });

  test("with enough arguments is taken", () => {
    expect(generate(checks("both(top, bottom)", "lenient(top)", "typed(1, 2)")).status).toBe(0);
  });

  test("of a missing helper, or with too few arguments, is refused", () => {
    const { status, stderr, files } = generate({
      ...checks("boht(top, bottom)", "both(top)", "typed(top)", "LIMIT()", "Shape()"),
      guards: [{ name: "top", why: "x", check: "three", convert: "gone" }],
    });
    expect(stderr.trim().split("\n")).toEqual(
      [
        './helpers.js exports no function "boht"',
        "both(top, bottom) would get 1 of its 2 arguments",
        "typed(top, bottom) would get 1 of its 2 arguments",
        './helpers.js exports no function "LIMIT"',
        './helpers.js exports no function "Shape"',
        "three(value, name, more) would get 2 of its 3 arguments",
        './helpers.js exports no function "gone"',
      ].map((cause) => `ratio.json: the rules for ratio: ${cause}`),
    );
    expect(status).toBe(2);
    expect(files).not.toContain("out");
  });

  test("into a module that is not there is refused", () => {
    const { status, stderr } = generate({ ...checks("both(1, 2)"), helpers: "./gone.js" });
    expect([status, stderr]).toEqual([2, "ratio.json: helpers: cannot find ./gone.js\n"]);
  });
});
