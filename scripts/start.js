// Regenerates every binding, rebuilds, makes real calls through the result, and draws a granule.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 2);
}

/** Headers that only spell the same ABI another way must not change the clone's files. */
async function regenerate() {
  const { builtInNames, diffModels, InputError, readAbi, readSnapshot } =
    await import("misr-bindgen");
  const [same, different] = [[], []];
  for (const name of builtInNames()) {
    const stored = readSnapshot(`headers/${name}/abi.json`);
    const installed = await readAbi(name).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      console.error(`${name}: the headers were not read: ${error.message}`);
      return stored;
    });
    const isSame =
      installed.target === stored.target && diffModels(stored, installed).verdict === "none";
    (isSame ? same : different).push(name);
  }
  const generate = ["dist/generator/cli/main.js", "generate"];
  if (same.length > 0) {
    console.log(`No installed header changes the ABI of ${same.join(", ")}.`);
    node(...generate, "--from-snapshot", ...same);
  }
  if (different.length > 0) node(...generate, ...different);
  node("scripts/build.js");
}

async function callGctp() {
  const gctp = await import("misr-bindgen/gctp");
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const [zone, wgs84] = [11, 12];
  const toUtm = gctp.forInit(gctp.UTM, zone, new Float64Array(15), wgs84, null, null);
  console.log("\nGCTP: 34.2° N, 118.17° W in UTM zone 11, in metres");
  console.log(toUtm(radians(-118.17), radians(34.2)));
}

async function callToolkit() {
  const misr = await import("misr-bindgen/misr");
  try {
    console.log(`\nMISR Toolkit ${misr.version()}: setRegionByPathBlockRange(37, 32, 40)`);
    console.log(misr.setRegionByPathBlockRange(37, 32, 40));
  } catch (error) {
    // The toolkit is optional, so neither its absence nor a binding that does not fit it is a failure.
    if (error.code === "LIBRARY_MISMATCH")
      console.log(`\nThe MISR Toolkit was not called: ${error.message}`);
    else if (error.code === "LIBRARY_NOT_FOUND")
      console.log("\nThe MISR Toolkit was not found. Only misr-bindgen/misr needs it.");
    else throw error;
  }
}

async function drawGranule() {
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
}

try {
  await regenerate();
  await callGctp();
  await callToolkit();
  await drawGranule();
} catch (error) {
  console.error(`\n${process.env.MISR_BINDGEN_DEBUG ? error.stack : error.message}`);
  process.exitCode = 2;
}
