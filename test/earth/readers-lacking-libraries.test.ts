// A machine where the toolkit was built as upstream does it has no other HDF-EOS, netCDF or GCTP.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openReader } from "misr-bindgen/earth";
import { expect, it } from "vitest";
import { fixture, root, tempDir } from "../support/paths.js";
import { writeGranule } from "./support/granules.js";
import { LAND, RADIANCE } from "./support/reading.js";

const folder = tempDir();
const absent = join(folder, "absent.so");
const holder = join(folder, "libMisrToolkit.so");
writeFileSync(join(folder, "empty.c"), "");
const linked = ["-Wl,--no-as-needed", "-lhdfeos", "-lgctp", "-lnetcdf"];
execFileSync("cc", ["-shared", join(folder, "empty.c"), "-o", holder, ...linked]);

/** Runs a function, whose text must stand alone, with none of the three libraries to be found. */
function without(work, input, more) {
  const script = `import { openReader } from "misr-bindgen/earth";
    console.log(JSON.stringify((${work})(openReader, ${JSON.stringify(input)})));`;
  const lacking = { HDFEOS_LIBRARY: absent, NETCDF_LIBRARY: absent, GCTP_LIBRARY: absent };
  return spawnSync(process.execPath, ["--input-type=module"], {
    input: script,
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, ...lacking, MISR_LIBRARY: holder, ...more },
  });
}

it("reads regions and times through the copies inside the toolkit", () => {
  const work = (open, [radiance, land]) => {
    const ctr = { lat: 30.5, lon: -113.5 };
    const [blue, height] = [open(radiance).variable("Blue Brf"), open(land).variable("Elevation")];
    const region = { geo: { ctr }, hextent: { xlat: 1e4, ylon: 2e4 } };
    return [
      blue.timeAt(ctr).toJSON(),
      ...[blue, height].map((each) => [...each.read(region).data]),
    ];
  };
  const { stdout, stderr } = without(work, [RADIANCE, LAND]);
  expect(JSON.parse(stdout)).toEqual(work(openReader, [RADIANCE, LAND]));
  expect(stderr).toMatch(/HDFEOS_LIBRARY names .* using the copy in .*libMisrToolkit/);
});

it("snaps regions with no GCTP as the toolkit does, to 3 cm, all along a path", () => {
  const points = JSON.parse(readFileSync(fixture("misr", "recorded", "paths.json")))[
    "points on 37"
  ];
  const grids = { G: { resolution: 17600, fields: { F: { type: "uint8", range: [0, 9] } } } };
  const file = writeGranule(folder, { product: "AGP", blocks: [1, 1], grids });
  // Each region reaches to 3 cm short of the nearest edges of its cell, and then beyond.
  const work = (open, [file, points]) => {
    const variable = open(file).variable("F");
    const gap = (metres) => Math.abs(metres - 17600 * Math.round(metres / 17600));
    return points.flatMap(([x, y, lat, lon]) =>
      [-0.03, 0.03].map((more) => {
        const hextent = { xlat: gap(x - 7460750) + more, ylon: gap(y - 527450) + more };
        const { shape, transform } = variable.read({ geo: { ctr: { lat, lon } }, hextent });
        const { row, column } = transform.fromXY({ x, y });
        return [...shape, Math.abs(row) < 2 && Math.abs(column) < 2];
      }),
    );
  };
  expect(JSON.parse(without(work, [file, points]).stdout)).toEqual(
    points.flatMap(() => [
      [1, 1, true],
      [2, 2, true],
    ]),
  );
});

it("says what to install when there is no copy either, and reports a library that will not load", () => {
  const work = (open, file) => open(file);
  expect(without(work, RADIANCE, { MISR_LIBRARY: absent }).stderr).toMatch(
    /Cannot load HDF-EOS2[^]*for a copy inside it[^]*apt install libhdfeos-dev/,
  );
  expect(without(work, RADIANCE, { HDFEOS_LIBRARY: LAND }).stderr).toMatch(/Cannot load HDF-EOS2/);
});

it("loads an HDF-EOS that calls GCTP without being linked with it, as Debian 13's does", () => {
  const [source, library] = [join(folder, "unlinked.c"), join(folder, "libhdfeos.so")];
  writeFileSync(
    source,
    "extern long inv_init(); void *used = inv_init; int DFKNTsize(int type) { return 3 * type; }",
  );
  execFileSync("cc", ["-shared", "-fPIC", source, "-o", library]);
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], {
    input: 'import { typeSize } from "misr-bindgen/hdfeos"; console.log(typeSize(5));',
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, HDFEOS_LIBRARY: library, NO_COLOR: "1" },
  });
  expect({ stdout, stderr }).toEqual({ stdout: "15\n", stderr: "" });
});
