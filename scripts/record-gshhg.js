// Records test/fixtures/gshhg again: levels from GMT, and counts from the files themselves.
// It needs Debian's gmt, gmt-gshhg-low and netcdf-bin, and uses none of our readers.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mapValues, readFixture, run, writeFixture } from "./record/support.js";

/** The level of each place. GMT passes on the places of one level at a time. */
function levelsAt(points, resolution, antarctica) {
  const input = points.map(({ lon, lat }, i) => `${lon} ${lat} ${i}\n`).join("");
  const levels = [];
  for (const level of [0, 1, 2, 3, 4]) {
    const keep = [0, 1, 2, 3, 4].map((each) => (each === level ? "k" : "s")).join("/");
    const args = ["select", "-fg", `-D${resolution}`, `-A0+a${antarctica}`, `-N${keep}`];
    const kept = run("gmt", args, { input, cwd: tmpdir() });
    for (const [index] of kept.matchAll(/\d+$/gm)) levels[index] = level;
  }
  return levels;
}

function recordLevels() {
  const old = readFixture("gshhg/landmask.json");
  const levels = mapValues(old.points[0].level, (_, key) => levelsAt(old.points, key, "i"));
  const grounded = levelsAt(old.points, "i", "g");
  const points = old.points.map((point, i) => ({
    ...point,
    level: mapValues(levels, (all) => all[i]),
    land: mapValues(levels, (all) => all[i] % 2 === 1),
    levelGroundingLineI: grounded[i],
  }));
  writeFixture("gshhg/landmask.json", { ...old, points }, 2);
}

/** `pieces` has a level and a number of points for each record or segment. */
function tally(pieces, noun) {
  const total = (some) => ({ [noun]: some.length, points: some.reduce((n, [, k]) => n + k, 0) });
  const levels = [...new Set(pieces.map(([level]) => level))];
  const byLevel = levels.map((level) => [level, total(pieces.filter(([each]) => each === level))]);
  return { ...total(pieces), byLevel: Object.fromEntries(byLevel) };
}

function countBinned(old, name) {
  const file = join(process.env.GSHHG_DIR ?? "/usr/share/gmt-gshhg", name);
  const values = (variable) =>
    run("ncdump", ["-v", variable, file]).split(`${variable} =`).at(-1).match(/-?\d+/g).map(Number);
  const shores = () =>
    values("Embedded_npts_levels_exit_entry_for_a_segment").map((w) => [(w >> 6) & 7, w >> 9]);
  const lines = (counts) =>
    values("Hierarchial_level_of_a_segment").map((level, i) => [level, counts[i]]);
  return {
    binMinutes: values("Bin_size_in_minutes")[0],
    bins: values("N_bins_in_file")[0],
    ...tally(
      name.includes("GSHHS") ? shores() : lines(values("N_points_for_a_segment")),
      "segments",
    ),
  };
}

/** The fixture says how long the file's headers are. */
function countNative(old, name) {
  const file = join(process.env.MISR_BINDGEN_TEST_DATA ?? "", "gshhg", name);
  if (!existsSync(file)) {
    console.log(`${name}: not counted, since it is not in $MISR_BINDGEN_TEST_DATA/gshhg`);
    return old;
  }
  const bytes = readFileSync(file);
  const words = (at, count) =>
    Array.from({ length: count }, (_, i) => bytes.readInt32BE(at + 4 * i));
  const degrees = (values) => values.map((value) => value / 1e6);
  const records = [];
  for (let at = 0; at < bytes.length; at += old.headerBytes + 8 * records.at(-1).points) {
    const [id, points, flag] = words(at, 3);
    const [west, east, south, north] = degrees(words(at + 12, 4));
    const point = (i) => degrees(words(at + old.headerBytes + 8 * i, 2));
    const [rawArea] = words(at + 28, 1);
    const head = { id, points, level: flag & 255, west, east, south, north, rawArea };
    const open = String(point(0)) !== String(point(points - 1));
    records.push({ ...head, first: { ...head, firstPoint: point(0) }, open });
  }
  return {
    sha256: createHash("sha256").update(bytes).digest("hex"),
    formatVersion: old.headerBytes === 40 ? words(32, 1)[0] : bytes[10] || null,
    headerBytes: old.headerBytes,
    ...tally(
      records.map(({ level, points }) => [level, points]),
      "records",
    ),
    recordsNotClosed: records.filter(({ open }) => open).length,
    first: records[0].first,
  };
}

recordLevels();
const { native, binned } = readFixture("gshhg/counts.json");
const counts = { native: mapValues(native, countNative), binned: mapValues(binned, countBinned) };
writeFixture("gshhg/counts.json", counts, 2);
