import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { auditBindings, exitCodeOf } from "../../generator/audit/index.js";
import { loadBinding } from "../../generator/config/load.js";
import { pendingChanges, prepare } from "../../generator/generate.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { applyChanges } from "../../generator/output.js";
import { cli, compileLibrary, project } from "../support/generate.js";
import { found, modelOf, writeFiles } from "./support.js";

const HEADER = `#define BUOY_VERSION "1.0.0"
typedef struct { int id; double depth; } buoy_fix;
const char *buoy_version(void);
int buoy_read(int id, buoy_fix *fix);
int buoy_move(int id, double lat, double lon);
int buoy_drift(double lat);
`;

const CONFIG = {
  name: "buoy",
  header: "buoy.h",
  library: {
    version: { function: "buoy_version", constant: "BUOY_VERSION", parts: 2 },
  },
  parameters: [{ type: "buoy_fix *", as: "output" }],
  guards: [{ name: "lat", min: -90, max: 90, why: "it indexes a table" }],
  functions: [{ function: "buoy_version", returns: { string: { free: false } } }],
};

/** A project whose binding has been generated, with ways to change what is installed. */
async function buoy(settings = {}) {
  const dir = project({ "buoy.h": HEADER });
  const file = join(dir, "buoy.json");
  let [config, builds] = [CONFIG, 0];
  const self = {
    dir,
    run: (...args) => cli(args, { cwd: dir }),
    edit: (from, to) => writeFiles({ "buoy.h": HEADER.replace(from, to) }, dir),
    configure(more) {
      config = { ...config, ...more };
      writeFiles({ "buoy.json": JSON.stringify(config) }, dir);
    },
    install(version = "1.0.0", names = ["read", "move", "drift", "new"]) {
      const bodies = names.map((name) => `int buoy_${name}() { return 0; }`).join("");
      writeFiles({ "buoy.c": `const char *buoy_version() { return "${version}"; }${bodies}` }, dir);
      // A process loads a path only once, so each build has its own.
      const library = compileLibrary(join(dir, `libbuoy${builds++}.so`), [join(dir, "buoy.c")]);
      self.configure({ library: { ...CONFIG.library, names: [library] } });
    },
    generate: async () => applyChanges(pendingChanges(await prepare(await loadBinding(file)))),
    async audit(failOn) {
      const report = await auditBindings([file]);
      return { status: exitCodeOf(report, failOn), ...report };
    },
  };
  self.configure(settings);
  self.install();
  await self.generate();
  return self;
}

describe("the headers", () => {
  it("pass when nothing changed", async () => {
    expect(await (await buoy()).audit("any")).toEqual({
      ...{ status: 0, verdict: "none", changes: [], unchecked: [], counts: {} },
      compared: { functions: 4, variables: 0, records: 1, enums: 0, constants: 1 },
      bindings: [
        {
          name: "buoy",
          verdict: "none",
          surface: { bump: "none", changes: [] },
          binary: {
            file: expect.any(String),
            reason: expect.stringContaining("no debug information"),
          },
        },
      ],
    });
  });

  it("fail on breaking drift, with its place and what it means for TypeScript", async () => {
    const lib = await buoy();
    lib.edit("int id; double", "long long id; double");
    const { status, changes, bindings } = await lib.audit();
    expect(status).toBe(1);
    expect(changes).toMatchObject([
      {
        subject: "buoy_fix",
        affects: ["buoy_read"],
        location: { file: join(lib.dir, "buoy.h"), line: 2 },
      },
    ]);
    expect(bindings[0].surface.bump).toBe("major");
    expect(bindings[0].surface.changes).toContainEqual({
      ...{ module: "index.ts", name: "BuoyFix.id", change: "changed", bump: "major" },
      ...{ old: "number", new: "bigint" },
    });
  });

  it("fail on growth only with --fail-on any, and list a new pointer", async () => {
    const lib = await buoy();
    lib.edit(/$/, "int buoy_new(float *heights);");
    const report = await lib.audit();
    expect(report).toMatchObject({ status: 0, verdict: "compatible" });
    expect(found(report)).toEqual(["undescribed-pointer buoy_new", "function-added buoy_new"]);
    expect(report.bindings[0].surface.bump).toBe("minor");
    expect((await lib.audit("any")).status).toBe(1);

    await lib.generate();
    lib.edit(/$/, "int buoy_new(float *renamed);");
    expect(found(await lib.audit())).toEqual([]);
  });

  it("could not be checked when they, or the snapshot, are missing", async () => {
    const lib = await buoy();
    for (const [file, cause] of [
      ["buoy.h", "cannot find the header buoy.h"],
      ["abi.json", "there is no snapshot at abi.json"],
    ]) {
      rmSync(join(lib.dir, file));
      const { status, stdout, stderr } = lib.run("audit", "buoy.json", "--format", "json");
      expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
      expect(stderr).toContain(`could not check buoy: buoy.json: ${cause}`);
    }
  });

  it("can be a target themselves", async () => {
    const { run, edit } = await buoy();
    run("generate", "buoy.h", "--out", "here");
    expect(run("audit", "buoy.h", "--out", "here", "--fail-on", "any").status).toBe(0);
    edit("double lat, double lon", "double lon, double lat");
    const { status, stdout } = run("audit", "buoy.h", "--out", "here", "--format", "github");
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^::error file=buoy.h,line=5,title=buoy breaking parameters-reordered::/m,
    );
  });
});

describe("the config", () => {
  it("is told of guards that a rename has lost, though the ABI is the same", async () => {
    const lib = await buoy();
    lib.edit("double lat,", "double phi,");
    expect(await lib.audit()).toMatchObject({ status: 0, verdict: "none" });
    expect(found(await lib.audit())).toEqual(["guard-lost buoy_move"]);
    lib.edit(/double lat\b/g, "double phi");
    expect(found(await lib.audit())).toContain("stale-rule guards[0]");
  });

  it("is told once of a name that has gone", async () => {
    const lib = await buoy({
      docs: { buoy_drift: "Drifts." },
      naming: { rename: { buoy_drift: "drift", "buoy_drift.lat": "phi" } },
    });
    lib.edit("int buoy_drift(double lat);", "");
    expect(found(await lib.audit())).toEqual([
      "function-removed buoy_drift",
      "stale-rule buoy_drift",
    ]);
  });

  it("is told of a rule that the new headers contradict", async () => {
    const lib = await buoy();
    lib.edit("const char *buoy_version", "int buoy_version");
    const report = await lib.audit();
    expect(report.changes.map(({ rule }) => rule)).toContain("config-rejected");
    expect(report.bindings).toMatchObject([
      { name: "buoy", verdict: "breaking", surface: undefined },
    ]);
  });

  it("can accept a finding, and is told when that is stale", async () => {
    const accept = [{ rule: "function-removed", subject: "buoy_drift", reason: "never called" }];
    const lib = await buoy({ audit: { accept } });
    expect(found(await lib.audit())).toEqual(["stale-acceptance buoy_drift"]);
    lib.edit("int buoy_drift(double lat);", "");
    expect(await lib.audit("any")).toMatchObject({
      status: 0,
      changes: [{ severity: "accepted", reason: "never called" }],
      bindings: [{ surface: { bump: "major" } }],
    });
  });
});

describe("the library", () => {
  it("must export what is declared, unless the config knows better", async () => {
    const lib = await buoy();
    lib.install("1.0.7", ["read", "move"]);
    const report = await lib.audit();
    expect([report.status, ...found(report)]).toEqual([1, "symbol-missing buoy_drift"]);
    lib.configure({ functions: [...CONFIG.functions, { function: "buoy_drift", absent: true }] });
    expect(found(await lib.audit())).toEqual([]);
  });

  it("must have the headers' version, and the binding's", async () => {
    const lib = await buoy();
    lib.install("1.1.0", ["read", "move"]);
    expect(await lib.audit()).toMatchObject({
      status: 1,
      changes: [
        { rule: "library-version-mismatch", old: "1.0.0", new: "1.1.0", affects: ["buoy_drift"] },
      ],
    });
    lib.install("1.1.0");
    lib.edit("1.0.0", "1.1.0");
    const { status, changes } = await lib.audit();
    expect(status).toBe(1);
    expect(changes[0].message).toContain("the binding for 1.0.0 will refuse");
  });

  it("is named as unchecked when it is absent", async () => {
    const accept = [{ rule: "symbol-missing", subject: "buoy_drift", reason: "optional" }];
    const lib = await buoy({ audit: { accept } });
    rmSync(join(lib.dir, "libbuoy0.so"));
    const report = await lib.audit();
    expect([report.status, ...found(report)]).toEqual([0, "library-not-checked buoy"]);
    expect((await lib.audit("any")).status).toBe(1);
  });
});

describe("two bindings", () => {
  function configs(headers, accept = []) {
    const dir = project();
    return Object.entries(headers).map(([name, text], i) => {
      const config = { name, header: join(dir, `${name}.h`), snapshot: join(dir, `${name}.json`) };
      writeFiles({ [`${name}.h`]: text }, dir);
      writeFiles({ [`${name}.json`]: formatSnapshot(modelOf(text)) }, dir);
      return i === 1 ? { ...config, audit: { accept } } : config;
    });
  }
  const headers = {
    one: "long init(long n); int same(int x, int y, char *s); extern int flag;",
    two: "int init(int n); int same(int y, int x, const char *s); extern double flag;",
  };

  it("clash where one symbol has two signatures", async () => {
    const report = await auditBindings(configs(headers));
    expect(found(report)).toEqual(["symbol-clash init", "symbol-clash flag"]);
    expect(report.verdict).toBe("breaking");
    expect(report.changes[0].details).toEqual(["one: long init(long n)", "two: int init(int n)"]);
  });

  it("go by the link name", async () => {
    const labelled = {
      one: 'int a(int) __asm__("b"), c(int) __asm__("c1");',
      two: "void b(), c();",
    };
    expect(found(await auditBindings(configs(labelled)))).toEqual(["symbol-clash b"]);
  });

  it("may accept a clash in either config, which is not stale when the other is left out", async () => {
    const accept = ["init", "flag", "same"].map((subject) => ({
      ...{ rule: "symbol-clash", subject, reason: "never in one process" },
    }));
    const [one, two] = configs(headers, accept);
    const both = await auditBindings([one, two]);
    expect(both.verdict).toBe("none");
    expect(found(both)).toEqual([
      "stale-acceptance same",
      "symbol-clash init",
      "symbol-clash flag",
    ]);
    expect(found(await auditBindings([two]))).toEqual([]);
  });

  it("exit with 2 if one could not be checked, and still report the other", async () => {
    const lib = await buoy();
    writeFiles({ "gone.json": JSON.stringify({ name: "gone", header: "gone.h" }) }, lib.dir);
    const { status, stdout } = lib.run("audit", "buoy.json", "gone.json", "--format", "json");
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toMatchObject({
      bindings: [{ name: "buoy" }],
      unchecked: [{ name: "gone", required: true }],
    });
  });
});

describe("an upgrade", () => {
  it("prints the audit's report, and updates the snapshot and the binding", async () => {
    const lib = await buoy();
    const read = (name) => readFileSync(join(lib.dir, name), "utf8");
    const before = read("abi.json");
    lib.edit("int id; double", "int id; int quality; double");
    const { stdout: report } = lib.run("audit", "buoy.json");
    expect(report).toMatch(/added quality[^]*at buoy.h:2/);

    expect(lib.run("generate", "buoy.json", "--check")).toMatchObject({ status: 1 });
    expect(read("abi.json")).toBe(before);
    const upgrade = lib.run("generate", "buoy.json");
    expect(upgrade.status).toBe(0);
    expect(upgrade.stdout).toContain(report.replace(/^Library of .*\n/m, ""));
    expect(read("generated/buoy/buoy.ts")).toContain("quality");
    expect(await lib.audit()).toMatchObject({ status: 0, changes: [] });
    expect(lib.run("generate", "buoy.json").stdout).not.toContain("Verdict");
  });
});

describe("diff", () => {
  it("takes a snapshot and a header, with or without a config", async () => {
    const { run, edit } = await buoy();
    edit("buoy_drift", "buoy_new");
    const plain = run("diff", "abi.json", "buoy.h");
    expect(plain.status).toBe(1);
    expect(plain.stdout).not.toContain("TypeScript");
    const configured = run("diff", "abi.json", "buoy.h", "--config", "buoy.json");
    expect(configured.stdout).toContain("major  removed buoyDrift (index.ts)");
  });

  it("fails on growth with --fail-on any", () => {
    const cwd = project({ "a.h": "int f(void);", "b.h": "int f(void), g(void);" });
    expect(cli(["diff", "a.h", "b.h", "--fail-on", "any"], { cwd }).status).toBe(1);
    const hidden = cli(["diff", "a.h", "b.h", "--hide-compatible"], { cwd }).stdout;
    expect(hidden).toContain("Not shown: 1 compatible finding");
    expect(hidden).not.toContain("g(void)");
  });

  it("colours text only when asked, off a terminal", () => {
    const dir = project({ "a.h": "int f(void);" });
    const output = (env) => cli(["diff", "a.h", "a.h"], { cwd: dir, env }).stdout;
    expect(output({ CI: "1", FORCE_COLOR: undefined })).toBe(
      "Compared 1 function\nVerdict: none (no changes)\n",
    );
    expect(output({ FORCE_COLOR: "1", NO_COLOR: "" })).toContain("\x1b[32m");
  });

  it.each([
    [["a.h", "none.h"], "none.h: no such file"],
    [["a.h", "."], ".: not a header or a snapshot"],
    [["a.h", "bad.json"], "bad.json: not a valid ABI snapshot"],
    [["a.h", "bad.h"], "bad.h:1:"],
    [["a.h", "a.h", "--format", "pdf"], "Allowed choices are text, json"],
    [["a.h", "a.h", "--fail-on", "some"], "Allowed choices are breaking, any"],
  ])("exits with 2 for %j", (args, cause) => {
    const cwd = project({ "a.h": "int f(void);", "bad.json": "{}", "bad.h": "#error no" });
    const { status, stdout, stderr } = cli(["diff", ...args], { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(cause);
  });
});
