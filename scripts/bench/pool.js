import { fileURLToPath } from "node:url";
import { createPool, readData, setRegionByPathBlockRange, version } from "misr-bindgen/misr";

const GRANULE = "MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf";
const file = fileURLToPath(
  new URL(`../../test/fixtures/misr/granules/${GRANULE}`, import.meta.url),
);
const [READS, ROUNDS] = [16, 4];

/** Wall time for one read, since the point of a pool is that reads overlap. */
async function timed(work) {
  const start = process.hrtime.bigint();
  await work();
  return Number(process.hrtime.bigint() - start) / READS;
}

export default async function rows() {
  const row = {
    work: "Many reads through a pool of two",
    baseline: "One process",
  };
  try {
    version();
  } catch (error) {
    if (error.code !== "LIBRARY_NOT_FOUND") throw error;
    return [{ ...row, skipped: "the MISR Toolkit was not found" }];
  }

  // Four 275 m blocks of a synthetic granule: 18 MB a read, all of which crosses the pipe.
  const args = [file, "RedBand", "Red Radiance", setRegionByPathBlockRange(37, 65, 68)];
  const pool = createPool({ size: 2 });
  const reads = (read) => Array.from({ length: READS }, read);
  let [ours, theirs] = [Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    theirs = Math.min(theirs, await timed(() => reads(() => readData(...args).databuf.shape)));
    ours = Math.min(
      ours,
      await timed(() =>
        Promise.all(reads(async () => (await pool.readData(...args)).databuf.shape)),
      ),
    );
  }
  await pool.dispose();
  return [{ ...row, ours, theirs }];
}
