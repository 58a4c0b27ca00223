// GDAL writes the files, and says where their pixels are.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { GridTransform, openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { openAxes, steps } from "../earth/support/cdl.js";
import { outsideData, tempDir } from "../support/paths.js";

const env = { ...process.env, OSR_USE_NON_DEPRECATED: "NO" };
const run = (command, args, input) =>
  execFileSync(command, args, { input, env, encoding: "utf8", stdio: "pipe" }).trim();
const pairs = (text) => text.split("\n").map((line) => line.split(/\s+/).map(Number));

/** A system, a point of it, and the size of a pixel, in its own units. */
const SYSTEMS = [
  ["EPSG:3857", 1113000, 6447000],
  ["EPSG:3395", 1113000, 6447000],
  ["EPSG:3002", 4e6, 8e5],
  ["EPSG:32733", 7e5, 8e6],
  ["EPSG:25833", -7e4, 6.7e6],
  ["EPSG:27700", 4e5, 3e5],
  ["EPSG:27572", 7e5, 2.2e6],
  ["EPSG:2263", 1e6, 2e5],
  ["EPSG:28992", 2e5, 5e5],
  ["EPSG:3035", 2.7e6, 1.8e6],
  ["EPSG:6931", -2e6, 1e6],
  ["EPSG:6932", -2e6, 1e6],
  ["EPSG:6933", 1.5e7, -6e6],
  ["EPSG:3413", -1e6, -2e6],
  ["EPSG:3412", -1e6, -2e6],
  ["EPSG:5042", 1e6, 2.5e6],
  ["EPSG:5070", -2e6, 2e6],
  ["EPSG:5880", 6e6, 8e6],
  ["ESRI:54008", 9e6, 5e6],
  ["ESRI:54009", 9e6, 5e6],
  ["ESRI:54032", 3e6, 5e6],
  ["+proj=stere +lat_0=50 +lon_0=10 +k=0.99 +x_0=1e5 +datum=WGS84", 9e5, 5e5],
  ["+proj=geos +h=35785831 +lon_0=9.5 +a=6378169 +b=6356583.8", 2e6, 4e6],
  ["+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80", -3e6, 3e6],
  ["+proj=lcc +lat_1=45 +lat_0=45 +lon_0=3 +pm=paris +R=6371229 +units=km", 300, -200, 0.1],
  ["+proj=longlat +ellps=bessel +pm=-17.6666666666667", 30, 48, 0.001],
  ["+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=10 +lon_0=18 +R=6371229", -5, 12, 0.001],
];

describe.each(SYSTEMS)("%s", (crs, x, y, size = 100) => {
  const axes = { x: steps(x, size, 3), y: steps(y, -size, 3) };
  const folder = tempDir();
  const spelt = (form) => run("gdalsrsinfo", ["--single-line", "-o", form, crs]);
  const expectPlaced = ({ transform, info }, place, form) => {
    expect(info.problem, form).toBeUndefined();
    const { row, column } = GridTransform.fromJSON(transform.toJSON()).toRowColumn(place);
    const back = transform.toRowColumn(transform.toLatLon(0, 0));
    expect(Math.hypot(row, column, back.row, back.column), form).toBeLessThan(0.01);
  };

  it("is placed as PROJ places it, however it is spelt", () => {
    const text = spelt("proj4").replace(/\+(towgs84|nadgrids)=\S+/g, "");
    // On the system's own datum, from Greenwich.
    const figure = text.match(/\+(datum|ellps|R|a|b|rf)=\S+/g).join(" ");
    const to = `+proj=longlat ${crs === "EPSG:3857" ? "+R=6378137" : figure}`;
    const [[lon, lat]] = pairs(run("gdaltransform", ["-s_srs", text, "-t_srs", to], `${x} ${y}`));

    const forms = ["proj4", "wkt2", ...(/ob_tran/.test(crs) ? [] : ["wkt1"])];
    if (/^E/.test(crs)) forms.push("wkt_esri");
    for (const form of forms)
      expectPlaced(openAxes({ ...axes, crs: { crs_wkt: spelt(form) } }), { lat, lon }, form);
    expectPlaced(openAxes(axes, { crs: text }), { lat, lon }, "given");

    const corners = [x - size / 2, y + size / 2, x + 2.5 * size, y - 2.5 * size].map(String);
    const [tif, nc] = ["a.tif", "a.nc"].map((name) => join(folder, name));
    run("gdal_create", ["-outsize", "3", "3", "-a_srs", crs, "-a_ullr", ...corners, tif]);
    run("gdal_translate", ["-q", "-co", "WRITE_BOTTOMUP=NO", tif, nc]);
    expectPlaced(openReader(nc).variable("Band1"), { lat, lon }, "written by GDAL");
  });
});

it("each built-in EPSG code is PROJ's", () => {
  const codes = [3031, 3035, 3395, 3411, 3412, 3413, 3577, 3857, 3976, 3995, 5041, 5042, 5070];
  const axes = { x: [4e5, 5e5], y: [3e6, 2e6] };
  for (const code of [...codes, 6931, 6932, 6933, 25828, 25837, 26901, 26923, 32660, 32701]) {
    const text = run("gdalsrsinfo", ["--single-line", "-o", "wkt2", `EPSG:${code}`]);
    const [ours, theirs] = [`EPSG:${code}`, text].map((crs) => openAxes(axes, { crs }).transform);
    const { row, column } = ours.toRowColumn(theirs.toLatLon(0, 0));
    expect(Math.hypot(row, column), text).toBeLessThan(1e-6);
  }
});

const REAL = outsideData("real-grids");

describe.skipIf(!existsSync(REAL))("other people's files, where they are at hand", () => {
  const files = existsSync(REAL)
    ? readdirSync(REAL).filter((name) => /\.(nc|hdf)$/.test(name))
    : [];

  it.each(files)("%s is within a tenth of a pixel of GDAL", (name) => {
    const file = join(REAL, name);
    const isData = ({ kind, name }) => kind === "grid" && !/^(lat|lon)/.test(name);
    const info = openReader(file).variables.find(isData);
    const crs = /Earth's size/.test(info.problem) ? "WGS84" : undefined;
    const locator = openReader(file, { crs }).variable(info.grid, info.name).locator();
    const [rows, columns] = locator.shape.map((size) =>
      steps(0, 1 / 6, 7).map((part) => Math.round(part * (size - 1))),
    );
    const pixels = rows.flatMap((row) => columns.map((column) => ({ row, column })));
    const source = name.endsWith(".nc")
      ? `NETCDF:"${file}":${info.name}`
      : `HDF4_EOS:EOS_GRID:"${file}":${info.grid}:${info.name}`;
    const input = pixels.map(({ row, column }) => `${column + 0.5} ${row + 0.5}`).join("\n");
    const places = pairs(run("gdaltransform", ["-t_srs", "EPSG:4326", source], input));
    // GDAL turns north up, so its first row may be our last.
    const [upright, turned] = [false, true].map((flip) =>
      places.flatMap(([lon, lat], i) => {
        const { row, column } = pixels[i];
        const own = flip ? locator.shape[0] - 1 - row : row;
        // Beyond the edge of a sinusoidal map GDAL goes on round the globe.
        if (Number.isNaN(lat + lon + locator.toLatLon(own, column).lat)) return [];
        const found = locator.toRowColumn({ lat, lon });
        return Math.hypot(found.row - own, found.column - column);
      }),
    );
    const worst = (errors) => (errors.length > 0 ? Math.max(...errors) : Infinity);
    expect([upright, turned].some((errors) => worst(errors) < 0.1)).toBe(true);
  });
});
