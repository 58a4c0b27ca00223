import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shorelineResolutions } from "misr-bindgen/earth";

const POINTS = 100_000;
const RESOLUTIONS = ["crude", "low", "intermediate"];

// A whole process, as GMT's is: start, read the points, open the shoreline, print those on land.
const OURS = `
  import { readFileSync } from "node:fs";
  import { openShoreline } from ${JSON.stringify(import.meta.resolve("misr-bindgen/earth"))};
  const [file, resolution] = process.argv.slice(1);
  const shoreline = openShoreline({ resolution });
  const dry = readFileSync(file, "utf8").trim().split("\\n").filter((line) => {
    const [lon, lat] = line.split(" ");
    return shoreline.levelAt({ lat: Number(lat), lon: Number(lon) }) % 2 === 1;
  });
  console.log(dry.join("\\n"));`;

/** Seeded, even over the sphere, and in no order. Each line ends with its own number. */
function scatter() {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return Array.from({ length: POINTS }, (_, i) => {
    const [lon, lat] = [360 * random() - 180, (Math.asin(2 * random() - 1) * 180) / Math.PI];
    return `${lon.toFixed(6)} ${lat.toFixed(6)} ${i}\n`;
  }).join("");
}

function race(folder, resolution) {
  const commands = {
    ours: [process.execPath, "--input-type=module", "-e", OURS, "points.txt", resolution],
    theirs: ["gmt", "select", "points.txt", "-fg", `-D${resolution[0]}`, "-A0+ai", "-Ns/k/s/k/s"],
  };
  const best = { ours: Infinity, theirs: Infinity };
  const answers = new Set();
  for (let run = 0; run < 3; run++) {
    for (const [key, [command, ...args]] of Object.entries(commands)) {
      const start = process.hrtime.bigint();
      const output = execFileSync(command, args, { cwd: folder, encoding: "utf8", maxBuffer: 1e8 });
      best[key] = Math.min(best[key], Number(process.hrtime.bigint() - start));
      answers.add(output.match(/\d+$/gm).join());
    }
  }
  if (answers.size > 1) throw new Error(`levelAt and GMT disagree at ${resolution} resolution`);
  return best;
}

export default async function rows() {
  const hasGmt = spawnSync("gmt", ["--version"]).status === 0;
  const folder = mkdtempSync(join(tmpdir(), "misr-bindgen-bench-"));
  try {
    writeFileSync(join(folder, "points.txt"), scatter());
    return RESOLUTIONS.map((resolution) => {
      const row = {
        work: `levelAt, 100,000 scattered points, ${resolution} resolution, whole process`,
        baseline: "gmt select",
        goal: { within: 1 },
      };
      if (!hasGmt) return { ...row, skipped: "gmt is not installed" };
      if (!shorelineResolutions().includes(resolution)) {
        return { ...row, skipped: "the GSHHG files are not installed" };
      }
      return { ...row, ...race(folder, resolution) };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
