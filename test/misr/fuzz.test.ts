import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { isLongRun, seedOr } from "../support/effort.js";
import { root, tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";

describeToolkit("bad input", () => {
  it("neither crashes nor hangs any wrapper", () => {
    const cwd = tempDir();
    const program = join(root, "test", "misr", "support", "fuzz.js");
    const args = [seedOr(1), isLongRun ? 40 : 8].map(String);
    // An honest request for gigabytes then fails at once, whatever the machine has.
    const limited = 'ulimit -d 1500000; exec "$@"';
    const child = spawnSync("sh", ["-c", limited, "sh", process.execPath, program, ...args], {
      cwd,
      encoding: "utf8",
      timeout: 170_000,
      killSignal: "SIGKILL",
    });
    const clues = [child.stderr.slice(-2000), readFileSync(join(cwd, "last-call.txt"))].join("\n");
    expect([child.signal, child.status], clues).toEqual([null, 0]);
    const report = JSON.parse(child.stdout.match(/^\{"wrappers".*/m)[0]);
    expect(report).toMatchObject({ wrappers: 251, neverReturned: [], unclear: [] });
  });
});
