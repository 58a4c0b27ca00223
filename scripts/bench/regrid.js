import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { openReader, writeEnvi } from "misr-bindgen/earth";
import { band, writeGranule } from "../../test/earth/support/granules.js";
import { GRANULE } from "./support/granule.js";
import { inTempFolder, race, run } from "./support/measure.js";

const MAIN = "dist/earth/cli/main.js";
const WARP = {
  work: "`regrid` of four 275 m blocks, whole process",
  baseline: "gdalwarp with geolocation arrays",
};

/** GDAL is given the values and their places ready made, uncompressed, and may use every core. */
function sourceForGdal(folder) {
  const variable = openReader(GRANULE).variable("Red Radiance");
  const raster = variable.read(undefined, { values: "physical" });
  writeEnvi(join(folder, "red.img"), raster, { coordinates: variable.coordinates() });
  const [places, vrt] = ["red_igm.img", "red.vrt"].map((name) => join(folder, name));
  run("gdal_translate", ["-q", "-of", "VRT", join(folder, "red.img"), vrt]);
  const items = Object.entries({
    ...{ X_DATASET: places, X_BAND: 1, Y_DATASET: places, Y_BAND: 2 },
    ...{ PIXEL_OFFSET: 0, PIXEL_STEP: 1, LINE_OFFSET: 0, LINE_STEP: 1 },
    SRS: run("gdalsrsinfo", ["--single-line", "-o", "wkt1", "EPSG:4326"]).trim(),
    GEOREFERENCING_CONVENTION: "PIXEL_CENTER",
  }).map(([key, value]) => `<MDI key="${key}">${value}</MDI>`);
  const metadata = `<Metadata domain="GEOLOCATION">${items.join("")}</Metadata>`;
  writeFileSync(vrt, readFileSync(vrt, "utf8").replace("<VRTRasterBand", `${metadata}$&`));
  return vrt;
}

function checkAlike(files) {
  const cells = Array.from({ length: 1000 }, (_, i) => `${(i * 977) % 2800} ${(i * 613) % 2400}\n`);
  const [ours, theirs] = files.map((file) =>
    String(
      spawnSync("gdallocationinfo", ["-valonly", file], { input: cells.join("") }).stdout,
    ).split("\n"),
  );
  const same = ours.filter((value, i) => value === theirs[i]).length;
  if (same < 990) throw new Error(`regrid and gdalwarp agree at only ${same} of 1,000 cells`);
}

function againstGdal(folder) {
  if (spawnSync("gdalwarp", ["--version"]).error) return { skipped: "gdalwarp was not found" };
  const [source, bounds] = [sourceForGdal(folder), ["-117", "27", "-110", "33"]];
  const files = ["ours.tif", "theirs.tif"].map((name) => join(folder, name));
  const times = race(3, {
    ours: () =>
      run(process.execPath, [
        ...[MAIN, "regrid", GRANULE, "--field", "Red Radiance", "--resolution", "0.0025"],
        ...["--bounds", bounds.join(), "-o", files[0]],
      ]),
    theirs: () =>
      run("gdalwarp", [
        ...[
          "-q",
          "-overwrite",
          "-geoloc",
          "-t_srs",
          "EPSG:4326",
          "-r",
          "near",
          "-dstnodata",
          "nan",
        ],
        ...["-tr", "0.0025", "0.0025", "-te", ...bounds, "-wm", "512", "-multi"],
        ...["-wo", "NUM_THREADS=ALL_CPUS", "--config", "GDAL_GEOLOC_USE_TEMP_DATASETS", "NO"],
        ...["-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", "-co", "ZLEVEL=1", source, files[1]],
      ]),
  });
  checkAlike(files);
  return times;
}

/** Each granule is on a path of its own, so the ground that the mosaic covers grows with them. */
function mosaics(folder) {
  const grids = { BlueBand: band("Blue", 1100) };
  const files = Array.from({ length: 200 }, (_, i) =>
    writeGranule(folder, { product: "GRP_ELLIPSOID_GM", path: i + 1, blocks: [65, 68], grids }),
  );
  const [hook, log] = ["peak.mjs", "peaks.txt"].map((name) => join(folder, name));
  writeFileSync(
    hook,
    `import { appendFileSync } from "node:fs";
    import { isMainThread } from "node:worker_threads";
    const peak = () => appendFileSync(${JSON.stringify(log)}, process.resourceUsage().maxRSS + " ");
    if (isMainThread) process.on("exit", peak);`,
  );
  const peaks = {};
  const mosaic = (key, count) => () => {
    writeFileSync(log, "");
    run("env", [
      ...[`NODE_OPTIONS=--import=${pathToFileURL(hook)}`, process.execPath, MAIN, "regrid"],
      ...files.slice(0, count),
      ...["--field", "Blue Radiance", "--resolution", "0.02", "-o", join(folder, "mosaic.tif")],
    ]);
    const kilobytes = readFileSync(log, "utf8").split(" ").map(Number);
    peaks[key] = Math.min(peaks[key] ?? Infinity, kilobytes.reduce((a, b) => a + b) / 1000);
  };
  const times = race(2, { ours: mosaic("ours", 200), theirs: mosaic("theirs", 20) });
  const baseline = "The same of 20";
  return [
    {
      work: "A mosaic of 200 granules, for each",
      baseline,
      ours: times.ours / 200,
      theirs: times.theirs / 20,
    },
    {
      work: "Its peak memory, summed over its processes",
      baseline,
      ...peaks,
      unit: "MB",
    },
  ];
}

export default () => [{ ...WARP, ...inTempFolder(againstGdal) }, ...inTempFolder(mosaics)];
