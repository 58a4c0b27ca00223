import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openReader } from "misr-bindgen/earth";
import { readData, setRegionByPathBlockRange, version } from "misr-bindgen/misr";
import { writeWholeOrbit } from "../../test/earth/support/granules.js";

const GRANULE = fileURLToPath(
  new URL(
    "../../test/fixtures/misr/granules/MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf",
    import.meta.url,
  ),
);

const READ = {
  work: "`earth`'s `read` of four 275 m blocks",
  baseline: "`MtkReadData`",
};
const REUSE = { ...READ, work: "The same, into an array that is reused" };
const SCAN = {
  work: "Scan 180 blocks through the cached grid, per block",
  baseline: "The same over 45 blocks",
};

/** The least CPU time of each, in ns, over interleaved runs. */
function race(runs, ours, theirs) {
  const best = { ours: Infinity, theirs: Infinity };
  for (let run = 0; run < runs; run++) {
    for (const [key, work] of Object.entries({ ours, theirs })) {
      const start = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(start);
      best[key] = Math.min(best[key], (user + system) * 1000);
    }
  }
  return best;
}

function read(reuse) {
  const region = setRegionByPathBlockRange(37, 65, 68);
  const variable = openReader(GRANULE).variable("RedBand", "Red Radiance");
  const into = reuse ? variable.read(region).data : undefined;
  return race(
    15,
    () => variable.read(region, { into }),
    // With no copy, so that this is the C library's time alone.
    () =>
      readData(GRANULE, "RedBand", "Red Radiance", region, { zeroCopy: true }).databuf.dispose(),
  );
}

function scan() {
  const folder = mkdtempSync(join(tmpdir(), "misr-bindgen-bench-"));
  try {
    const variable = openReader(writeWholeOrbit(folder)).variable("Red Radiance");
    const over = (blocks) => () => {
      const grid = variable.cachedGrid();
      for (let row = 0; row < blocks * 512; row += 8) {
        for (let column = 0; column < grid.shape[1]; column += 64) grid.get(row, column);
      }
    };
    const { ours, theirs } = race(3, over(180), over(45));
    return { ours: ours / 180, theirs: theirs / 45 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function rows() {
  try {
    version();
  } catch (error) {
    if (error.code !== "LIBRARY_NOT_FOUND") throw error;
    return [READ, REUSE, SCAN].map((row) => ({
      ...row,
      skipped: "the MISR Toolkit is not installed",
    }));
  }
  return [
    { ...READ, ...read(false) },
    { ...REUSE, ...read(true) },
    { ...SCAN, ...scan() },
  ];
}
