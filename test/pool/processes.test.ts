import { execFileSync, spawn } from "node:child_process";
import { getEventListeners } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { tempDir } from "../support/paths.js";
import { buildRisky } from "./risky.js";

const { api: risky, url } = await buildRisky();

function newPool(options) {
  const pool = risky.createPool(options);
  onTestFinished(() => pool[Symbol.asyncDispose]());
  return pool;
}

const newMark = () => join(tempDir(), "mark");
const eventually = (check) => vi.waitUntil(check, { timeout: 120_000, interval: 20 });
const pidIn = (mark) => eventually(() => existsSync(mark) && Number(readFileSync(mark, "utf8")));

/** An orphan stays a zombie where no init process collects it. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== "linux" || !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

const program = (body) => [
  "--input-type=module",
  "--eval",
  `import * as risky from "${url}"; ${body}`,
];
const output = (body, options) =>
  execFileSync(process.execPath, program(body), {
    encoding: "utf8",
    timeout: 120_000,
    ...options,
  }).trim();

describe("running", () => {
  test("calls run at the same time, in no more processes than the size", async () => {
    const pool = newPool({ size: 2 });
    const [a, b] = [newMark(), newMark()];
    const pids = await Promise.all([pool.meet(a, b), pool.meet(b, a), pool.pid(), pool.pid()]);
    expect(new Set(pids).size).toBe(2);
    expect(pids).not.toContain(process.pid);
  });

  test("a crash or an exit rejects that call alone", async () => {
    const pool = newPool({ size: 1 });
    const calls = [pool.roots([4]), pool.crash(), pool.roots([9]), pool.quit(0), pool.roots([16])];
    const [first, crash, second, quit, third] = await Promise.allSettled(calls);
    expect([first, second, third].map(({ value }) => value[0])).toEqual([2, 3, 4]);
    expect(crash.reason).toMatchObject({ name: "PoolError", code: "POOL_CRASH" });
    expect(crash.reason.message).toMatch(/^crash .*SIGSEGV/);
    expect(quit.reason.message).toMatch(/^quit .*exit status 0/);
  });

  test("a process that dies while idle is replaced", async () => {
    const pool = newPool({ size: 1 });
    const pid = await pool.pid();
    process.kill(pid, "SIGKILL");
    await eventually(() => !existsSync(`/proc/${pid}`));
    expect(await pool.pid()).not.toBe(pid);
  });

  test("each call sees the directory and environment of the moment it was made", () => {
    const [a, b] = [tempDir(), tempDir()];
    writeFileSync(join(a, "file"), "A");
    writeFileSync(join(b, "file"), "B");
    const seen = output(`
      const pool = risky.createPool({ size: 1 });
      const calls = [];
      for (const folder of ${JSON.stringify([a, b])}) {
        process.chdir(folder);
        calls.push(pool.firstByte("file"));
      }
      calls.push(pool.variable("RISKY_COLOUR"));
      process.env.RISKY_COLOUR = "red";
      calls.push(pool.variable("RISKY_COLOUR"));
      console.log((await Promise.all(calls)).join());`);
    expect(seen).toBe("65,66,unset,red");
  });

  test("a missing library, or a process that cannot start, is reported", () => {
    const codes = output(`
      const pool = risky.createPool();
      const report = (error) => console.log(error.name, error.code);
      process.env.RISKY_LIBRARY = "/no/such/library.so";
      await pool.pid().catch(report);
      process.execPath = "/no/such/node";
      await risky.createPool().pid().catch(report);`);
    expect(codes).toBe("LibraryError LIBRARY_NOT_FOUND\nPoolError POOL_START_FAILED");
  });
});

describe("limits", () => {
  test("a time limit ends a hang, and the next call runs", async () => {
    const pool = newPool({ size: 1, timeout: 100 });
    const [hang, next] = [pool.hang(newMark()), pool.with({ timeout: Infinity }).roots([4])];
    await expect(hang).rejects.toMatchObject({
      code: "POOL_TIMEOUT",
      message: expect.stringContaining("100 ms"),
    });
    expect([...(await next)]).toEqual([2]);
  });

  test("a call's signal stops it, waiting or running, and leaves the others", async () => {
    const pool = newPool({ size: 1 });
    const [controller, mark, unused] = [new AbortController(), newMark(), newMark()];
    const limited = pool.with({ signal: controller.signal });
    const calls = [limited.hang(mark), ...Array.from({ length: 20 }, () => limited.hang(unused))];
    const other = pool.pid();
    const pid = await pidIn(mark);
    controller.abort("enough");

    expect(await Promise.allSettled(calls)).toEqual(
      Array(21).fill({ status: "rejected", reason: "enough" }),
    );
    expect(await other).not.toBe(pid);
    expect([isRunning(pid), existsSync(unused)]).toEqual([false, false]);
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });

  test("the pool's signal stops every call, even one whose process is starting", async () => {
    const controller = new AbortController();
    const pool = newPool({ signal: controller.signal });
    await pool.pid();
    const calls = [
      pool.hang(newMark()),
      pool.with({ signal: new AbortController().signal }).hang(newMark()),
    ];
    setImmediate(() => controller.abort());
    for (const { reason } of await Promise.allSettled(calls))
      expect(reason.name).toBe("AbortError");
    await expect(pool.pid()).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("ending", () => {
  test("disposal finishes earlier calls, ends the processes, and refuses later calls", async () => {
    const pool = newPool({ size: 2 });
    const calls = Promise.all([pool.pid(), pool.pid(), pool.pid()]);
    await pool[Symbol.asyncDispose]();
    expect((await calls).map(isRunning)).toEqual([false, false, false]);
    await expect(pool.pid()).rejects.toMatchObject({ code: "POOL_DISPOSED" });
  });

  test("an idle pool neither keeps its parent alive nor outlives it", async () => {
    const pid = Number(output("console.log(await risky.createPool().pid())"));
    expect(pid).toBeGreaterThan(1);
    await eventually(() => !isRunning(pid));
  });

  test("a process that is stuck in C ends when its parent is killed", async () => {
    const mark = newMark();
    const parent = spawn(
      process.execPath,
      program(`await risky.createPool().hang(${JSON.stringify(mark)})`),
    );
    const pid = await pidIn(mark);
    expect(isRunning(pid)).toBe(true);
    parent.kill("SIGKILL");
    await eventually(() => !isRunning(pid));
  });

  test("Ctrl-C is left to the parent", async () => {
    const pool = newPool({ size: 1 });
    const pid = await pool.pid();
    process.kill(pid, "SIGINT");
    expect([await pool.pid(), await pool.pid()]).toEqual([pid, pid]);
  });

  test("making a pool does not load node:child_process", () => {
    const loaded = output("risky.createPool(); console.log(process.moduleLoadList.join())");
    expect(loaded).toContain("NativeModule fs");
    expect(loaded).not.toContain("child_process");
  });
});
