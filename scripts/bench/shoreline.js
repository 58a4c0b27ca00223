import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installedShorelineResolutions } from "misr-bindgen/earth";

const POINTS = 100_000;

// A whole process, as GMT's is: start, read the points, open the shoreline, print those on land.
const OURS = `
  import { readFileSync } from "node:fs";
  import { openShoreline } from ${JSON.stringify(import.meta.resolve("misr-bindgen/earth"))};
  const shoreline = openShoreline({ resolution: "intermediate" });
  const dry = readFileSync("points.txt", "utf8").trim().split("\\n").filter((line) => {
    const [lon, lat] = line.split(" ");
    return shoreline.levelAt({ lat: Number(lat), lon: Number(lon) }) % 2 === 1;
  });
  console.log(dry.join("\\n"));`;

const COMMANDS = {
  ours: [process.execPath, "--input-type=module", "-e", OURS],
  theirs: ["gmt", "select", "points.txt", "-fg", "-Di", "-A0+ai", "-Ns/k/s/k/s"],
};

const binOf = ([lon, lat]) => 72 * Math.floor(lat / 5) + Math.floor(lon / 5);

// GMT keeps one bin in memory, so scattered points are slow for it, and are run only once. Points
// sorted by bin are its best case.
const CASES = [
  { name: "scattered", order: () => 0, runs: 1 },
  { name: "sorted by bin", order: (a, b) => binOf(a) - binOf(b), runs: 5 },
];

/** Seeded, and even over the sphere. */
function scatter() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return Array.from({ length: POINTS }, () => [
    360 * random() - 180,
    (Math.asin(2 * random() - 1) * 180) / Math.PI,
  ]);
}

function race(points, runs) {
  const cwd = mkdtempSync(join(tmpdir(), "misr-bindgen-bench-"));
  const best = { ours: Infinity, theirs: Infinity };
  const answers = new Set();
  try {
    const lines = points.map(([lon, lat], i) => `${lon.toFixed(6)} ${lat.toFixed(6)} ${i}\n`);
    writeFileSync(join(cwd, "points.txt"), lines.join(""));
    for (let run = 0; run < runs; run++) {
      for (const [key, [command, ...args]] of Object.entries(COMMANDS)) {
        const start = process.hrtime.bigint();
        const output = execFileSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1e8 });
        best[key] = Math.min(best[key], Number(process.hrtime.bigint() - start));
        answers.add(output.match(/\d+$/gm).join());
      }
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
  if (answers.size > 1) throw new Error("levelAt and GMT disagree on which points are dry");
  return best;
}

function reasonToSkip() {
  if (spawnSync("gmt", ["--version"]).status !== 0) return "gmt is not installed";
  if (!installedShorelineResolutions().includes("intermediate"))
    return "the GSHHG files are not installed";
  return undefined;
}

export default async function rows() {
  const skipped = reasonToSkip();
  return CASES.map(({ name, order, runs }) => ({
    work: `\`levelAt\` on 100,000 points, ${name}, whole process`,
    baseline: "`gmt select`",
    ...(skipped ? { skipped } : race(scatter().sort(order), runs)),
  }));
}
