import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { auditBindings, diffModels, exitCodeOf } from "../../generator/audit/index.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { cli } from "../support/generate.js";
import { tempDir } from "../support/paths.js";
import { diffFiles, found, modelOf, writeFiles } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

/** Compares two headers of a folder. `I` and `installed` are folders in it too. */
async function run(dir, old, next, { I = [], installed, ...flags } = {}) {
  const inDir = (name) => resolve(dir, name);
  if (installed) vi.stubEnv("C_INCLUDE_PATH", inDir(installed));
  const { status, report } = await diffFiles(inDir(old), inDir(next), {
    ...flags,
    I: I.map(inDir),
  });
  return {
    status,
    found: found(report),
    places: report.changes.map(({ location }) => location.file),
  };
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
  return async (flags) => {
    const result = await run(cwd, place("old")[0], place("new")[0], flags);
    expect(result.places).toEqual([join(cwd, place("new")[1])]);
    return result;
  };
}

const GROWN = { status: 1, found: ["field-added buoy_fix"] };
const INSTALLED = {
  "usr/buoy/buoy.h": "",
  "usr/buoy/types.h": "typedef int buoy_fix;",
  "usr/buoy_types.h": "typedef int buoy_fix;",
};

describe("each side of diff reads its own files", () => {
  const usual = (side) => [`${side}/buoy/buoy.h`, `${side}/buoy/types.h`];

  it.each([{}, { I: ["new"] }, { I: ["old", "new"] }, { I: ["usr"] }, { installed: "old" }])(
    "with %j",
    async (flags) => {
      const own = { "old/buoy/time.h": "#error", "new/buoy/time.h": "#error" };
      expect(
        await releases("<buoy/types.h>", usual, { ...INSTALLED, ...own })(flags),
      ).toMatchObject(GROWN);
    },
  );

  it.each([
    ['"buoy/types.h"', usual],
    ["<buoy_types.h>", (side) => [`${side}/buoy.h`, `${side}/buoy_types.h`]],
    ["<buoy/types.h>", (side) => [`${side}/buoy.h`, `${side}/buoy/types.h`]],
    ["<buoy/types.h>", (side) => [`buoy-${side}/buoy.h`, `buoy-${side}/types.h`]],
    ["<buoy/types.h>", (side) => usual(side === "old" ? "src/old" : "src")],
  ])("where it includes %s, and another release is installed", async (include, place) => {
    expect(await releases(include, place, INSTALLED)({ installed: "usr" })).toMatchObject(GROWN);
  });

  it("against an installed library, whichever side that is", async () => {
    const cwd = tempDir();
    for (const name of ["lzma.h", "lzma"])
      cpSync(`/usr/include/${name}`, join(cwd, name), { recursive: true });
    const file = join(cwd, "lzma/base.h");
    writeFileSync(file, `${readFileSync(file, "utf8")}\n#define LZMA_MORE 1\n`);
    expect((await run(cwd, "/usr/include/lzma.h", "lzma.h")).found).toEqual([
      "constant-added LZMA_MORE",
    ]);
    expect((await run(cwd, "lzma.h", "/usr/include/lzma.h")).found).toEqual([
      "constant-removed LZMA_MORE",
    ]);
  });

  it("as abi does, so that a snapshot and its header agree", () => {
    const cwd = writeFiles({
      ...INSTALLED,
      "buoy/buoy.h": "#include <buoy/types.h>\nint buoy_read(buoy_fix *out);",
      "buoy/types.h": "typedef struct { int id; } buoy_fix;",
    });
    const { stdout } = cli(["abi", "buoy/buoy.h"], { cwd, env: { C_INCLUDE_PATH: "usr" } });
    expect(JSON.parse(stdout).records).toMatchObject([{ name: "buoy_fix", header: "types.h" }]);
  });

  it("but not in the place of the header that a wrapper of its name includes", async () => {
    const wrapper = (n) => `#include <zlib.h>\n#define LEVEL (Z_BEST_SPEED + ${n})\n`;
    const cwd = writeFiles({ "old/zlib.h": wrapper(0), "new/zlib.h": wrapper(1) });
    expect((await run(cwd, "old/zlib.h", "new/zlib.h")).found).toEqual(["constant-changed LEVEL"]);
  });

  it("and stops if one has only the other's", async () => {
    const lacking = releases("<buoy/types.h>", (side) => [usual(side)[0], "old/buoy/types.h"]);
    await expect(lacking({ I: ["old"] })).rejects.toThrow(
      /new.buoy.buoy.h: includes .*old.buoy.types.h, which belongs to the other/,
    );
  });
});

describe("comparing nothing is no pass", () => {
  const hidden = (type) => `#ifdef BUOY_API\nint buoy_depth(${type} id);\n#endif\n`;

  it("in diff", async () => {
    const cwd = writeFiles({ "old.h": hidden("int"), "new.h": hidden("double") });
    expect(cli(["diff", "old.h", "new.h"], { cwd })).toMatchObject({
      ...{ status: 2, stdout: "" },
      stderr: expect.stringMatching(/^old.h: declares nothing.*-D/),
    });
    expect((await run(cwd, "old.h", "new.h", { D: ["BUOY_API"] })).found).toEqual([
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
