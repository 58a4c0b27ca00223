import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { root, tempDir } from "../support/paths.js";
import { recordings, rounded } from "../support/recorded.js";
import { LAND, RADIANCE, digest } from "./support/reading.js";

const toolkit = recordings("commands");

const run = (...args) =>
  spawnSync(process.execPath, [join(root, "dist/earth/cli/main.js"), ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });

const file = ncgen(String.raw`dimensions: lat = 2; lon = 3;
  variables: float lat(lat); lat:units = "degrees_north"; float lon(lon); lon:units = "degrees_east";
    float depth(lat, lon); depth:units = "m"; depth:_FillValue = -1.f;
    byte \1\ \"odd\"\,name(lat, lon); \1\ \"odd\"\,name:units = "}\nlines = 9";
    :title = "Two\nlines\033[2J";
  data: lat = 11, 10; lon = -21, -20, -19; depth = 0.1, _, 3, 4, 5, 16777216; \1\ \"odd\"\,name = -1, 2, 3, 4, 5, 6;`);
const ODD = '1 "odd",name';

describe("misr-earth info", () => {
  it("lists variables, and prints a file's text as text", () => {
    const { stdout, stderr, status } = run("info", file, "--statistics", "--attributes");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain("Title    Two\\u000alines\\u001b[2J\n");
    expect(stdout).toMatch(
      /depth +float32 +2 x 3 +m\n +5 valid, 1 missing; 0.1 to 16777220,.*\n +units = "m"/,
    );
  });

  it("prints JSON", () => {
    const { title, grids } = JSON.parse(run("info", file, "--json", "--statistics").stdout);
    expect(title).toBe("Two\nlines\x1b[2J");
    expect(grids[0].variables[2]).toMatchObject({
      name: "depth",
      shape: [2, 3],
      fill: -1,
      statistics: { count: 5, max: 16777216 },
    });
  });
});

describe("misr-earth read", () => {
  it("writes CSV with coordinates, and an empty cell for fill", () => {
    expect(
      run("read", file, "/", "depth", "--bounds", "-21.2,9,-20,12").stdout.split("\n"),
    ).toEqual([
      "row,column,lat,lon,depth (m)",
      "0,0,11.0000000,-21.0000000,0.1",
      "0,1,11.0000000,-20.0000000,",
      "1,0,10.0000000,-21.0000000,4",
      "1,1,10.0000000,-20.0000000,5",
      "",
    ]);
    expect(
      run("read", file, "depth", "--window", "1,2,1,1", "--units", "km", "--no-coordinates").stdout,
    ).toBe("row,column,depth (km)\n0,0,16777.216\n");
    expect(run("read", file, ODD).stdout).toContain('lon,"1 ""odd"",name (}\nlines = 9)"\n');
  });

  it("does not let a name become a formula", async () => {
    const { csvOf } = await import("../../earth/cli/csv.js");
    expect([...csvOf("=1+1", { data: [-1], shape: [1, 1] })]).toEqual([
      "row,column,'=1+1\n",
      "0,0,-1\n",
    ]);
  });

  it("writes ENVI, with its place and each pixel's coordinates", () => {
    const folder = tempDir();
    expect(
      run("read", file, ODD, "--values", "product", "-o", join(folder, "odd.img")).status,
    ).toBe(0);
    const read = (name, Type) => [
      ...new Type(new Uint8Array(readFileSync(join(folder, name))).buffer),
    ];
    expect(read("odd.img", Int16Array)).toEqual([-1, 2, 3, 4, 5, 6]);
    expect(read("odd_igm.img", Float64Array)).toEqual([
      -21, -20, -19, -21, -20, -19, 11, 11, 11, 10, 10, 10,
    ]);
    const header = readFileSync(join(folder, "odd.hdr"), "utf8").split("\n");
    expect(header.filter((line) => /^(ENVI|samples|lines|data type|map info)/.test(line))).toEqual([
      "ENVI",
      "samples = 3",
      "lines = 2",
      "data type = 2",
      "map info = {Geographic Lat/Lon, 1, 1, -21.5, 11.5, 1, 1, WGS-84, units=Degrees}",
    ]);
    expect(readFileSync(join(folder, "odd_igm.hdr"), "utf8")).toContain("bands = 2\n");
  });

  it.each([
    [["info", "nowhere.hdf"], /nowhere\.hdf: there is no such file/],
    [["read", file, "dept"], /no variable "dept".*"depth"/],
    [["read", file, "depth", "--bounds", "1,2,3"], /4 numbers/],
    [["read", file, "depth", "--blocks", "1", "--window", "0,0,1,1"], /cannot be used with/],
    [["read", file, "depth", "--units", "K"], /different things/],
    [["read", file, "depth", "--format", "envi"], /needs --out/],
    [["read", file, "depth", "-o", "depth.xyz"], /Cannot tell the format/],
    [["read", file, "depth", "-o", file, "--format", "csv"], /is the input/],
    [["read", file, "depth", "-o", join(file, "..", "no", "a.csv")], /Cannot write .*a\.csv/],
    [[], /Usage/],
  ])("exits 2 with the cause: %j", (args, message) => {
    const { stdout, stderr, status } = run(...args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  });

  it("replaces nothing unless it can write everything", () => {
    const folder = tempDir();
    writeFileSync(join(folder, "a.img"), "earlier work");
    mkdirSync(join(folder, "a_igm.hdr"));
    expect(run("read", file, "depth", "-o", join(folder, "a.img")).status).toBe(2);
    expect(readdirSync(folder).sort()).toEqual(["a.img", "a_igm.hdr"]);
    expect(readFileSync(join(folder, "a.img"), "utf8")).toBe("earlier work");
  });
});

describe("misr-earth on a granule", () => {
  it("describes it", () => {
    expect(run("info", LAND).stdout).toMatch(
      /Blocks +65 to 68\n[^]*Factor +float32 +512 x 560 at 1100 m, Band_Dim 4, Camera_Dim 9/,
    );
  });

  it("writes the toolkit's bytes as ENVI", () => {
    const out = join(tempDir(), "blue.img");
    run(
      "read",
      RADIANCE,
      "BlueBand",
      "Blue Radiance",
      "--blocks",
      "65-66",
      "--values",
      "product",
      "--no-coordinates",
      "-o",
      out,
    );
    const expected = toolkit("Blue Radiance", () => {
      const region = misr.setRegionByPathBlockRange(37, 65, 66);
      return digest(misr.readData(RADIANCE, "BlueBand", "Blue Radiance", region).databuf.data);
    });
    expect(digest(new Float32Array(new Uint8Array(readFileSync(out)).buffer))).toBe(expected);
    expect(existsSync(out.replace(".img", "_igm.img"))).toBe(false);
  });

  const rowsOf = (...args) =>
    run("read", ...args)
      .stdout.trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));

  it("writes the toolkit's values and places as CSV", () => {
    const expected = toolkit("Green Brf", () => {
      const region = misr.setRegionByPathBlockRange(37, 65, 68);
      const { databuf, mapinfo } = misr.readData(RADIANCE, "GreenBand", "Green Brf", region);
      return Array.from({ length: 120 }, (_, at) => {
        const [row, column] = [122 + Math.floor(at / 10), 250 + (at % 10)];
        const { lat, lon } = misr.lsToLatLon(mapinfo, row, column);
        return [...rounded([lat, lon]), databuf.get(row, column)];
      });
    });
    expect(
      rowsOf(RADIANCE, "GreenBand", "Green Brf", "--window", "122,250,12,10").map(
        ([, , lat, lon, value]) => [lat, lon, Math.fround(value)],
      ),
    ).toEqual(
      expected.map(([lat, lon, value]) => [expect.closeTo(lat, 6), expect.closeTo(lon, 6), value]),
    );
  });

  it("gives the pixels round a place for --around, and not whole 17.6 km cells", () => {
    const under = toolkit("the 4.4 km pixel at 30.5, -113.5", () => {
      const { block, line, sample } = misr.latLonToBls(37, 4400, 30.5, -113.5);
      return misr.blsToLatLon(37, 4400, block, Math.round(line), Math.round(sample));
    });
    expect(rowsOf(LAND, "Latitude", "--around", "30.5,-113.5,1")).toEqual([
      [0, 0, ...[under.lat, under.lon, under.lat].map((value) => expect.closeTo(value, 5))],
    ]);
    // The swath is turned 9° from north, which widens a 10 km box to 11.4 km.
    const pixels = rowsOf(RADIANCE, "Blue Radiance", "--around", "30.5,-113.5,10");
    expect(
      pixels
        .at(-1)
        .slice(0, 2)
        .every((last) => last >= 8 && last <= 10),
    ).toBe(true);
    const mean = (at) => pixels.reduce((sum, pixel) => sum + pixel[at], 0) / pixels.length;
    expect([mean(2), mean(3)]).toEqual([expect.closeTo(30.5, 1.9), expect.closeTo(-113.5, 1.9)]);
  });
});
