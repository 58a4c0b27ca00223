// The command starts the preprocessor while it loads. Whatever comes of that, the output is the same.
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { runAhead, takeRun } from "../../generator/preprocess/ahead.js";
import { cli, project } from "../support/generate.js";
import { tempDir } from "../support/paths.js";

/** Generates with a compiler that runs `first` before its first reading of the header. */
function generate(first, env = {}) {
  const cwd = project({
    "sums.h": "int add(int a, int b);\n#define LIMIT 7\n",
    "logged-cc": `#!/bin/sh
      case "$*" in *-dI*) [ -e runs ] || { echo >runs; ${first}; exec cc "$@"; }; echo >>runs;; esac
      exec cc "$@"`,
  });
  chmodSync(join(cwd, "logged-cc"), 0o755);
  const { status, stderr } = cli(["generate", "sums.h", "--out", "out"], {
    cwd,
    env: { CC: join(cwd, "logged-cc"), ...env },
  });
  expect(status, stderr).toBe(0);
  const read = (...path) => readFileSync(join(cwd, ...path), "utf8");
  const files = readdirSync(join(cwd, "out")).map((name) => [name, read("out", name)]);
  return { files: Object.fromEntries(files), runs: read("runs").length };
}

let usual;
beforeAll(() => (usual = generate(":").files));

test("a run is taken once, by its own command alone, and leaves no file", async () => {
  const command = ["sh", "-c", "echo text; echo message >&2"];
  await runAhead(command);
  expect(takeRun([...command, "more"])).toBeUndefined();
  expect(takeRun(command)).toEqual({
    ok: true,
    stdout: Buffer.from("text\n"),
    stderr: "message\n",
  });
  expect(takeRun(command)).toBeUndefined();

  const TMPDIR = tempDir();
  expect(generate(":", { TMPDIR }).files["sums.ts"]).toContain("export const LIMIT");
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test.each([
  ["fails after some output", "echo 'int wrong(void);'; exit 1"],
  ["is ended by a signal", "echo 'int wrong(void);'; kill -9 $$"],
  ["takes long", "echo 'int wrong(void);'; exec sleep 30"],
])("a run that %s is made again", (_, first) => {
  expect(generate(first)).toEqual({ files: usual, runs: 2 });
});

test("with no temporary folder, the header is read in the usual way", () => {
  expect(generate(":", { TMPDIR: join(tempDir(), "absent") })).toEqual({ files: usual, runs: 1 });
});
