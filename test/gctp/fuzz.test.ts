import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { seedOr } from "../support/effort.js";
import { writeTable } from "../support/gctp.js";
import { root, tempDir } from "../support/paths.js";

it("no arguments crash or hang a wrapper, or get a point that is not finite", () => {
  const log = join(tempDir(), "calls");
  const calls = openSync(log, "w");
  const seed = String(seedOr(20));
  const child = spawnSync(process.execPath, [join(root, "test/gctp/fuzz.js"), seed, writeTable()], {
    cwd: tempDir(),
    encoding: "utf8",
    stdio: ["ignore", "pipe", calls],
    timeout: 150_000,
    killSignal: "SIGKILL",
  });
  closeSync(calls);
  expect([child.status, child.signal], readFileSync(log, "utf8").slice(-1500)).toEqual([0, null]);
  const { functions, answered, refused, nonsense } = JSON.parse(child.stdout);
  expect(nonsense).toEqual([]);
  expect(functions).toBeGreaterThan(150);
  expect(Math.min(answered, refused)).toBeGreaterThan(5000);
});
