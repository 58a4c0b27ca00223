import { execFileSync } from "node:child_process";
import { cpSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { root, tempDir } from "../support/paths.js";

const here = join(root, "test", "threads");
const dir = tempDir();
cpSync(join(root, "dist", "runtime"), join(dir, "runtime"), { recursive: true });
symlinkSync(join(root, "node_modules"), join(dir, "node_modules"));
writeFileSync(join(dir, "package.json"), '{ "type": "module" }');

const env = {
  ...process.env,
  LOCK: pathToFileURL(join(root, "dist", "runtime", "index.js")).href,
  LOCK_COPY: pathToFileURL(join(dir, "runtime", "index.js")).href,
  STATE: join(dir, "libstate.so"),
};
execFileSync(process.env.CC ?? "cc", ["-shared", "-fPIC", "-o", env.STATE, join(here, "state.c")]);

function scene(...args) {
  const options = { env, timeout: 120_000, killSignal: "SIGKILL", encoding: "utf8" };
  return JSON.parse(execFileSync(process.execPath, [join(here, "scenes.js"), ...args], options));
}

describe("across threads", () => {
  test("workers and a second copy of the runtime take turns, with no help from the main thread", () => {
    expect(scene("count", "200000")).toEqual([600_000, 600_000, 600_000]);
  });

  test("threads that race to create the lock end up with the same one", () => {
    for (let run = 0; run < 4; run++) expect(scene("count", "2000")).toEqual([6000, 6000, 6000]);
  });

  test("the epoch changes exactly when another thread has been in", () => {
    expect(scene("epoch")).toEqual(Array(2).fill({ missed: 0, invented: 0 }));
  });

  test.each(["terminate", "exit", "return"])("a holder that ends by %s blocks nobody", (ending) => {
    expect(scene("abandon", ending)).toEqual(["taken", "taken"]);
  });

  test("workers can be terminated at any moment, while the main thread waits", () => {
    expect(scene("terminateOften")).toBe(6);
  });

  test("a waiting worker can be terminated, and gives up its place", () => {
    expect(scene("terminateWaiter")).toBe("taken");
  });

  test("a thread that calls without pause does not starve the others", () => {
    expect(scene("busyOwner")).toBe(10);
  });

  test("a child process has a lock of its own", () => {
    expect(scene("childProcess")).toEqual({ child: "taken", sameEnvironment: true });
  });
});

describe("in one thread", async () => {
  const [ours, copy] = [await import(env.LOCK), await import(env.LOCK_COPY)];
  const epoch = () => ours.withLock(ours.lockEpoch);

  test("a throw releases the lock, and misuse is an error", () => {
    expect(() => ours.withLock(() => JSON.parse("{"))).toThrow(SyntaxError);
    expect(ours.unlock).toThrow("does not hold the lock");
    expect(ours.lockEpoch).toThrow("under the lock");
  });

  test("the epoch stays while nobody else locks", () => {
    expect(ours.withLock(epoch)).toBe(epoch());
  });

  test("the epoch changes when another copy locks, between calls or inside one", () => {
    const before = epoch();
    copy.withLock(() => {});
    expect(epoch()).not.toBe(before);

    ours.withLock(() => {
      const outer = ours.lockEpoch();
      copy.withLock(() => {});
      expect(ours.lockEpoch()).not.toBe(outer);
    });
    // Two callbacks from one C call of the other copy, which runs on between them.
    copy.withLock(() => expect(epoch()).not.toBe(epoch()));
  });
});
