import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "misr-bindgen/misr";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

/** The least length of one round of calls, in ns. */
const ROUND = 4e6;
let loopsMade = 0;

/** The least wall time of each piece of work, in ns, over interleaved runs. */
export function race(runs, works) {
  const best = {};
  for (let run = 0; run < runs; run++) {
    for (const [key, work] of Object.entries(works)) {
      const start = process.hrtime.bigint();
      work();
      best[key] = Math.min(best[key] ?? Infinity, Number(process.hrtime.bigint() - start));
    }
  }
  return best;
}

/** The time of one call of each, in ns. Each is given the number of the call, to vary its argument. */
export function perCall(calls) {
  const counts = {};
  const loops = Object.entries(calls).map(([key, call]) => {
    // A loop of its own for each, so that no call site is shared. The result is kept, so it is really made.
    const text = `for (let i = 0; i < count; i++) kept[i & 7] = call(i); // ${loopsMade++}`;
    const loop = new Function("call", "count", "kept", text);
    const work = () => loop(call, counts[key], []);
    counts[key] = 16;
    while (race(2, { work }).work < ROUND) counts[key] *= 2;
    return [key, work];
  });
  const times = Object.entries(race(40, Object.fromEntries(loops)));
  return Object.fromEntries(times.map(([key, time]) => [key, time / counts[key]]));
}

/** Runs a command to its end, from the project's root. */
export function run(command, args, allowed = [0]) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (!allowed.includes(status)) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  return stdout;
}

export function inTempFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "misr-bindgen-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A row with its measurements, or with the reason that there are none. `measure` may give several. */
export async function withToolkit(row, measure) {
  try {
    version();
  } catch (error) {
    if (error.code !== "LIBRARY_NOT_FOUND") throw error;
    return { ...row, skipped: "the MISR Toolkit was not found" };
  }
  const measured = await measure();
  return Array.isArray(measured) ? measured : { ...row, ...measured };
}
