import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { auditBindings, diffModels, exitCodeOf } from "../../generator/audit/index.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { cli } from "../support/generate.js";
import { tempDir } from "../support/paths.js";
import { found, modelOf, writeFiles } from "./support.js";

function run(cwd, args, env) {
  const { status, stdout, stderr } = cli(["diff", ...args, "--format", "json"], { cwd, env });
  return { status, stderr, found: stdout && found(JSON.parse(stdout)) };
}

/** Two releases, whose header finds `buoy_fix` through `include`. */
function releases(include, place, others = {}) {
  const files = ["old", "new"].flatMap((side) => {
    const [header, types] = place(side);
    const fix = `typedef struct { int id; ${side === "new" ? "int quality;" : ""} int depth; } buoy_fix;`;
    return [
      [header, `#include <time.h>\n#include ${include}\nint buoy_read(buoy_fix *out, time_t t);`],
      [types, fix],
    ];
  });
  const cwd = writeFiles({ ...Object.fromEntries(files), ...others });
  return (flags = [], env = {}) => run(cwd, [place("old")[0], place("new")[0], ...flags], env);
}

const GROWN = { status: 1, found: ["field-added buoy_fix"] };
const INSTALLED = {
  "usr/buoy/buoy.h": "",
  "usr/buoy/types.h": "typedef int buoy_fix;",
  "usr/buoy_types.h": "typedef int buoy_fix;",
};
const SYSTEM = { C_INCLUDE_PATH: "usr" };

describe("each side of diff reads its own files", () => {
  const usual = (side) => [`${side}/buoy/buoy.h`, `${side}/buoy/types.h`];

  it.each([
    [[], {}],
    [["-I", "new"], {}],
    [["-I", "old", "-I", "new"], {}],
    [["-I", "usr"], {}],
    [[], { C_INCLUDE_PATH: "old" }],
  ])("with %j and %j", (flags, env) => {
    const own = { "old/buoy/time.h": "#error", "new/buoy/time.h": "#error" };
    expect(releases("<buoy/types.h>", usual, { ...INSTALLED, ...own })(flags, env)).toMatchObject(
      GROWN,
    );
  });

  it.each([
    ['"buoy/types.h"', usual],
    ["<buoy_types.h>", (side) => [`${side}/buoy.h`, `${side}/buoy_types.h`]],
    ["<buoy/types.h>", (side) => [`${side}/buoy.h`, `${side}/buoy/types.h`]],
    ["<buoy/types.h>", (side) => [`buoy-${side}/buoy.h`, `buoy-${side}/types.h`]],
    ["<buoy/types.h>", (side) => usual(side === "old" ? "src/old" : "src")],
  ])("where it includes %s, and another release is installed", (include, place) => {
    expect(releases(include, place, INSTALLED)([], SYSTEM)).toMatchObject(GROWN);
  });

  it("against an installed library, whichever side that is", () => {
    const cwd = tempDir();
    for (const name of ["lzma.h", "lzma"])
      cpSync(`/usr/include/${name}`, join(cwd, name), { recursive: true });
    const file = join(cwd, "lzma/base.h");
    writeFileSync(file, `${readFileSync(file, "utf8")}\n#define LZMA_MORE 1\n`);
    expect(run(cwd, ["/usr/include/lzma.h", "lzma.h"]).found).toEqual(["constant-added LZMA_MORE"]);
    expect(run(cwd, ["lzma.h", "/usr/include/lzma.h"]).found).toEqual([
      "constant-removed LZMA_MORE",
    ]);
  });

  it("as abi does, so that a snapshot and its header agree", () => {
    const cwd = writeFiles({
      ...INSTALLED,
      "buoy/buoy.h": "#include <buoy/types.h>\nint buoy_read(buoy_fix *out);",
      "buoy/types.h": "typedef struct { int id; } buoy_fix;",
    });
    const { stdout } = cli(["abi", "buoy/buoy.h"], { cwd, env: SYSTEM });
    expect(JSON.parse(stdout).records).toMatchObject([{ name: "buoy_fix", header: "types.h" }]);
  });

  it("but not in the place of the header that a wrapper of its name includes", () => {
    const wrapper = (n) => `#include <zlib.h>\n#define LEVEL (Z_BEST_SPEED + ${n})\n`;
    const cwd = writeFiles({ "old/zlib.h": wrapper(0), "new/zlib.h": wrapper(1) });
    expect(run(cwd, ["old/zlib.h", "new/zlib.h"]).found).toEqual(["constant-changed LEVEL"]);
  });

  it("and stops if one has only the other's", () => {
    const lacking = releases("<buoy/types.h>", (side) => [usual(side)[0], "old/buoy/types.h"]);
    const { status, stderr } = lacking(["-I", "old"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /new.buoy.buoy.h: includes .*old.buoy.types.h, which belongs to the other/,
    );
  });
});

describe("comparing nothing is no pass", () => {
  const hidden = (type) => `#ifdef BUOY_API\nint buoy_depth(${type} id);\n#endif\n`;

  it("in diff", () => {
    const cwd = writeFiles({ "old.h": hidden("int"), "new.h": hidden("double") });
    expect(run(cwd, ["old.h", "new.h"])).toMatchObject({
      ...{ status: 2, found: "" },
      stderr: expect.stringMatching(/^old.h: declares nothing.*-D/),
    });
    expect(run(cwd, ["old.h", "new.h", "-D", "BUOY_API"]).found).toEqual([
      "parameter-type-changed buoy_depth",
    ]);
  });

  it("in audit, or from code", async () => {
    const empty = modelOf(hidden("int"));
    const dir = writeFiles({ "buoy.h": hidden("int"), "abi.json": formatSnapshot(empty) });
    const report = await auditBindings([
      { name: "buoy", header: join(dir, "buoy.h"), snapshot: join(dir, "abi.json") },
    ]);
    expect(report.unchecked[0].reason).toContain("declares nothing");
    expect([report, diffModels(empty, empty)].map((one) => exitCodeOf(one))).toEqual([2, 2]);
  });
});
