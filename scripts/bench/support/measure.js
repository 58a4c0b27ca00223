import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "misr-bindgen/misr";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

/** A synthetic granule, with data in blocks 65–68. */
export const GRANULE = join(
  root,
  "test/fixtures/misr/granules/MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf",
);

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

/** A row with its measurements, or with the reason that there are none. */
export async function withToolkit(row, measure) {
  try {
    version();
  } catch (error) {
    if (error.code !== "LIBRARY_NOT_FOUND") throw error;
    return { ...row, skipped: "the MISR Toolkit was not found" };
  }
  return { ...row, ...(await measure()) };
}
