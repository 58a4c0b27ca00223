import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installedShorelineResolutions } from "misr-bindgen/earth";
import { describe, expect, test } from "vitest";
import { fixture, root, tempDir } from "../support/paths.js";

const GRANULE = "MISR_AM1_GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf";
const coasts = installedShorelineResolutions().length > 0 ? [] : ["--coasts", "none"];

function run(args, env = {}) {
  const cwd = tempDir();
  const main = join(root, "dist", "earth", "cli", "main.js");
  const { status, stderr } = spawnSync(process.execPath, [main, ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  const [name] = readdirSync(cwd);
  const output = name && readFileSync(join(cwd, name), "utf8");
  const texts = [...(output ?? "").matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);
  return { status, stderr, output, texts };
}

describe("map", () => {
  test("draws boxes and GeoJSON without the toolkit", () => {
    const file = join(tempDir(), "site.geojson");
    writeFileSync(file, JSON.stringify({ type: "Point", coordinates: [-100, 20] }));
    const areas = [
      "--bounds",
      "-117,27,-110,33",
      "--geojson",
      file,
      "--label",
      "Gulf",
      "--label",
      "Site",
    ];
    const { stderr, texts } = run(
      ["map", ...areas, ...coasts, "--zoom", "--time", "2005-06-04T18:00", "-o", "a.svg"],
      { MTKHOME: tempDir(), TZ: "Asia/Tokyo" },
    );
    expect([stderr, texts]).toEqual([
      "",
      ["Day and night at 2005-06-04T18:00:00Z", "Gulf", "Site"],
    ]);
  });

  test.each([
    [["-o", "a.jpg"], ".png or .svg"],
    [["-o", "a.png", "--blocks", "3"], "--blocks needs --path"],
    [["-o", "a.png", "--time", "2005-02-30T00:00Z"], "Give a date and a time"],
    [["-o", "a.png", "--bounds", "27,-117,33,-110"], "south must be from -90 to 90"],
    [["-o", "a.png"], "gmt-gshhg-low"],
  ])("%j fails with the cause, and writes nothing", (args, message) => {
    const result = run(["map", ...args], { GSHHG_DIR: tempDir() });
    expect(result).toMatchObject({
      status: 2,
      output: undefined,
      stderr: expect.stringContaining(message),
    });
  });
});

test("quicklook samples a large variable, and says so", () => {
  const file = join(tempDir(), "large.nc");
  const axis = Array.from({ length: 4200 }, (_, i) => i / 100);
  // Only the first rows are written; the rest is fill.
  const input = `netcdf x { dimensions: lat = UNLIMITED; lon = 4200;
    variables: double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east";
      short t(lat, lon); t:_FillValue = -1s; t:units = "K"; t:_ChunkSizes = 256, 256; t:_DeflateLevel = 1;
    data: lat = ${axis}; lon = ${axis}; t = ${Array(4200).fill(1)}, ${Array(4200).fill(280)}; }`;
  expect(spawnSync("ncgen", ["-k", "nc4", "-o", file], { input }).status).toBe(0);
  const { stderr, texts } = run([
    "quicklook",
    file,
    "t",
    "--coasts",
    "none",
    "--graticule",
    "0",
    "-o",
    "a.svg",
  ]);
  expect([stderr, texts]).toEqual(["", ["t", "large.nc, sampled every 3 pixels", "280", "t (K)"]]);
});

describe("on MISR's paths and granules", () => {
  const look = (...args) =>
    run(["quicklook", fixture("misr", "granules", GRANULE), ...args, ...coasts]);

  test("map draws blocks", () => {
    const { texts } = run(["map", "--path", "37", "--blocks", "32-40", ...coasts, "-o", "a.svg"]);
    expect(texts).toEqual(["Path 37, blocks 32–40"]);
  });

  test("quicklook draws a field, its units, its graticule and its mask", () => {
    const { stderr, texts } = look(
      "BlueBand",
      "Blue Radiance",
      "--mask",
      "Blue RDQI=!3:black",
      "-o",
      "a.svg",
    );
    expect(stderr).toBe("");
    expect(texts).toEqual(
      expect.arrayContaining(["Blue Radiance", GRANULE, "30°N", "114°W", "Blue RDQI &amp; 3 = 0"]),
    );
    expect(texts.some((text) => /^Blue Radiance \(W/.test(text))).toBe(true);
  });

  test("quicklook writes PNG, and names the fields when one is misspelt", () => {
    expect(
      look("Blue Radiance", "--blocks", "66", "--size", "100", "-o", "a.png").output.slice(1, 4),
    ).toBe("PNG");
    expect(look("BlueBand", "Blue Radience", "-o", "a.png")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Blue Radiance"),
    });
  });
});
