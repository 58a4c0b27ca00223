// Regenerates every binding, rebuilds, and makes real calls through the result.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

for (const args of [["dist/generator/cli/main.js", "generate"], ["scripts/build.js"]]) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 2);
}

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
  console.log("\nThe MISR Toolkit was not found. Install it and set MTKHOME to call it too.");
}
