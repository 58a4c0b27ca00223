// Regenerates every binding, rebuilds, makes real calls through the result, and draws a granule.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 2);
}

node("dist/generator/cli/main.js", "generate");
node("scripts/build.js");

const gctp = await import("misr-bindgen/gctp");
const radians = (degrees) => (degrees * Math.PI) / 180;
const [zone, wgs84] = [11, 12];
const toUtm = gctp.forInit(gctp.UTM, zone, new Float64Array(15), wgs84, null, null);
console.log("\nGCTP: 34.2° N, 118.17° W in UTM zone 11, in metres");
console.log(toUtm(radians(-118.17), radians(34.2)));

const misr = await import("misr-bindgen/misr");
try {
  console.log(`\nMISR Toolkit ${misr.version()}: setRegionByPathBlockRange(37, 32, 40)`);
  console.log(misr.setRegionByPathBlockRange(37, 32, 40));
} catch (error) {
  if (error.code !== "LIBRARY_NOT_FOUND") throw error;
  console.log("\nThe MISR Toolkit was not found. Only misr-bindgen/misr needs it.");
}

const { openReader } = await import("misr-bindgen/earth");
const granule = "examples/synthetic-granule.hdf";
const reader = openReader(granule);
const { path, blocks } = reader.info;
const { count, min, max, units } = reader.variable("Red Radiance").statistics();
reader.dispose();
console.log(
  `\n${granule} (synthetic, not an observation): path ${path}, blocks ${blocks.join("–")}`,
);
console.log(`Red Radiance: ${count} pixels from ${min.toFixed(1)} to ${max.toFixed(1)} ${units}`);

const picture = "synthetic-granule.png";
const command = ["quicklook", granule, "Red Radiance", "-o", picture];
console.log(
  `\nnpx misr-earth ${command.map((word) => (/ /.test(word) ? `"${word}"` : word)).join(" ")}`,
);
node("dist/earth/cli/main.js", ...command);
console.log(`Drew ${resolve(picture)}`);
