// GDAL opens each kind of output, and finds the source's value at 1,000 seeded places.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import {
  GridTransform,
  createProjection,
  openReader,
  regrid,
  sample,
  writeEnvi,
  writeGeoTiff,
} from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { tiffOf } from "../../earth/export/tiff.js";
import { writeTogether } from "../../earth/support/write.js";
import { curvedFile, earth, latLonFile, steps } from "../earth/support/exporting.js";
import { band, writeGranule } from "../earth/support/granules.js";
import { RADIANCE, seededRandom } from "../earth/support/reading.js";
import { seedOr } from "../support/effort.js";
import { tempDir } from "../support/paths.js";

const PLACES = 1000;
const folder = tempDir();
const [TIF, IMG] = ["out.tif", "out.img"].map((name) => join(folder, name));
const random = seededRandom(seedOr(19));
const many = (make) => Array.from({ length: PLACES }, make);
const below = (limit) => Math.floor(random() * limit);

const gdal = (program, args, pairs = []) =>
  execFileSync(program, args, {
    input: pairs.map((pair) => `${pair.join(" ")}\n`).join(""),
    encoding: "utf8",
    stdio: "pipe",
  });
const linesOf = (text) => text.split("\n").slice(0, -1);
const infoOf = (file) => JSON.parse(gdal("gdalinfo", ["-json", file]));
const lonLats = (places) => places.map(({ lat, lon }) => [lon, lat]);
const transformed = (args, pairs) =>
  linesOf(gdal("gdaltransform", [...args, "-output_xy"], pairs)).map((line) =>
    line.split(" ").map(Number),
  );

/** As 32-bit floats, with NaN off the image. */
const valuesAt = (file, pairs, how = ["-wgs84"]) =>
  linesOf(gdal("gdallocationinfo", ["-valonly", ...how, file], pairs)).map((line) =>
    Math.fround(parseFloat(line)),
  );

/** The centres of cells that GDAL says a file in latitude and longitude has. */
function centresIn(file, bounds) {
  const { size, geoTransform } = infoOf(file);
  const [west, step, , north] = geoTransform;
  if (!bounds)
    return many(() => [
      west + (below(size[0]) + 0.5) * step,
      north - (below(size[1]) + 0.5) * step,
    ]);
  return bounds.map(([lon, lat]) => [
    west + (Math.floor(((lon - west + 720) % 360) / step) + 0.5) * step,
    north - (Math.floor((north - lat) / step) + 0.5) * step,
  ]);
}

function run(...args) {
  const { status, stderr } = earth(...args);
  expect(status, stderr).toBe(0);
}

describe("a grid as it is", () => {
  const center = { centerLon: 20, centerLat: 45, falseEasting: 1e5, falseNorthing: -2e5 };
  const meridian = { centerLon: 20, falseEasting: 1e5, falseNorthing: -2e5 };
  const conic = { ...center, standardParallel1: 30, standardParallel2: 60 };
  const PROJECTIONS = [
    { system: "geographic" },
    { system: "utm", zone: 34 },
    { system: "utm", zone: -34, spheroid: "Clarke 1866" },
    { system: "transverseMercator", ...center, scaleFactor: 0.999 },
    { system: "mercator", ...meridian, trueScaleLat: 30 },
    { system: "mercator", spheroid: { semiMajor: 6378137, semiMinor: 6378137 } },
    { system: "lambertConformalConic", ...conic },
    { system: "lambertConformalConic", ...center, standardParallel1: 40 },
    { system: "albers", ...conic, spheroid: "Clarke 1866" },
    { system: "equidistantConic", ...conic },
    { system: "polarStereographic", ...meridian, trueScaleLat: 70 },
    { system: "polarStereographic", ...meridian, trueScaleLat: -71 },
    { system: "polarStereographic", ...meridian, trueScaleLat: 90 },
    { system: "hotineObliqueMercator", ...center, azimuth: 30, scaleFactor: 0.999 },
    { system: "ellipsoidalAzimuthalEquidistant", ...center },
    { system: "ellipsoidalStereographic", ...center },
    { system: "doubleStereographic", ...center },
    { system: "ellipsoidalSinusoidal", ...meridian },
    { system: "equirectangular", ...meridian, trueScaleLat: 30 },
    { system: "cylindricalEqualArea", ...meridian, trueScaleLat: 30 },
    ...[
      "lambertAzimuthal",
      "ellipsoidalLambertAzimuthal",
      "azimuthalEquidistant",
      "stereographic",
    ].map((system) => ({ system, ...center })),
    ...["gnomonic", "orthographic", "polyconic"].map((system) => ({ system, ...center })),
    ...["sinusoidal", "miller", "vanDerGrinten"].map((system) => ({ system, ...meridian })),
  ];

  function rasterOf(options, turn = [0, 1, -1, 0]) {
    const projection = createProjection(options);
    const { x: x0, y: y0 } = projection.forward({
      lat: options.trueScaleLat < 0 || options.zone < 0 ? -50 : 50,
      lon: 23,
    });
    // Pixels of 10 m show a wrong spheroid or parameter.
    const [xPerRow, xPerColumn, yPerRow, yPerColumn] = turn.map(
      (step) => step * (projection.units === "degrees" ? 1e-4 : 10),
    );
    const affine = { x0, y0, xPerRow, xPerColumn, yPerRow, yPerColumn };
    const transform = new GridTransform({ projection, shape: [270, 300], affine });
    const data = Float32Array.from(steps(0, 1, 270 * 300));
    return { data, shape: [270, 300], transform, datatype: "float32", fill: NaN, units: "K" };
  }

  function expectPlaced(file, { transform, data, shape }) {
    const pixels = many(() => [below(shape[0]), below(shape[1])]);
    const places = pixels.map((pixel) =>
      transform.toLatLon(...pixel.map((at) => at + 0.9 * (random() - 0.5))),
    );
    expect(valuesAt(file, lonLats(places))).toEqual(
      pixels.map(([row, column]) => data[row * shape[1] + column]),
    );
  }

  it.each(PROJECTIONS)("in GeoTIFF and ENVI: %j", (options) => {
    const raster = rasterOf(options);
    writeGeoTiff(TIF, raster);
    expectPlaced(TIF, raster);
    writeEnvi(IMG, raster);
    expectPlaced(IMG, raster);
  });

  it.each([
    ["south up", [0, 1, 2, 0], true],
    ["east on the left", [0, -1, -1, 0], false],
    ["rows along x", [-1, 0, 0, 2], false],
    ["turned", [0.6, 0.8, -0.8, 0.6], false],
  ])("with %s", (_, turn, inEnvi) => {
    for (const options of PROJECTIONS.slice(0, 2)) {
      const raster = rasterOf(options, turn);
      writeGeoTiff(TIF, raster);
      expectPlaced(TIF, raster);
      writeEnvi(IMG, raster);
      if (inEnvi) expectPlaced(IMG, raster);
      else expect(infoOf(IMG).geoTransform).toBeUndefined();
    }
  });

  it("across Greenwich, from longitudes of 0 to 360", () => {
    const file = latLonFile([0.5, 1.5], steps(5, 10, 36), (lat, lon) => lon + lat);
    for (const out of [TIF, IMG]) {
      run("read", file, "v", "--bounds", "-40,0,30,2", "-o", out);
      expect(
        valuesAt(out, [
          [-32, 0.2],
          [21, 1.9],
        ]),
      ).toEqual([325.5, 26.5]);
    }
  });

  it("keeps a datum, so that GDAL shifts it as it does the source", () => {
    const [source, file] = ["source.tif", "source.nc"].map((name) => join(folder, name));
    writeGeoTiff(source, rasterOf(PROJECTIONS[0]));
    const corners = ["-a_ullr", "400000", "302700", "403000", "300000"];
    gdal("gdal_translate", ["-a_srs", "EPSG:27700", ...corners, source, file]);
    const places = transformed(
      ["-t_srs", "EPSG:4326", file],
      many(() => [below(300) + 0.5, below(270) + 0.5]),
    );
    for (const out of [TIF, IMG]) {
      run("read", file, "Band1", "-o", out);
      expect(valuesAt(out, places)).toEqual(valuesAt(file, places));
    }
    expect(earth("info", file).stdout).toMatch(/On the datum .*1936/);
    const { stderr } = earth("regrid", file, "--field", "Band1", "--resolution", "0.01", "-o", TIF);
    expect(stderr).toMatch(/datum .*1936.* not shifted/);
  });

  it.each([
    [Int8Array, "int8", -128],
    [Uint8Array, "uint8", 255],
    [Int16Array, "int16", -9999],
    [Uint16Array, "uint16", 65535],
    [Int32Array, "int32", -(2 ** 31)],
    [Uint32Array, "uint32", 2 ** 31],
    [Float64Array, "float64", -1.5],
  ])("with %o, its fill, and text that stays text", (Type, datatype, fill) => {
    const [name, units] = ['</Item> & "é"', "µg &amp; <m>"];
    const data = new Type(270 * 300).map((_, i) => (i % 2 ? fill : i % 100));
    const raster = { ...rasterOf(PROJECTIONS[1]), data, datatype, fill, units };
    writeGeoTiff(TIF, raster, { name });
    expectPlaced(TIF, raster);
    expect(infoOf(TIF).bands).toMatchObject([
      { description: name, unit: units, noDataValue: fill },
    ]);
  });

  it("in BigTIFF", () => {
    const paint = (tile, band, row, column) => row > 0 && !!tile.fill(1000 * band + column);
    const image = { shape: [300, 600], datatype: "int16", backgrounds: [-1, -2], tags: [], paint };
    writeTogether([[TIF, tiffOf(image, 0)]]);
    expect(
      valuesAt(
        TIF,
        [
          [0, 0],
          [599, 299],
        ],
        [],
      ),
    ).toEqual([-1, -2, 512, 1512]);
  });
});

describe("regrid and sample of MISR granules", () => {
  const som = (path) => [
    "-s_srs",
    "+proj=longlat +ellps=WGS84",
    "-t_srs",
    `+proj=misrsom +path=${path} +ellps=WGS84`,
  ];
  /** PROJ and GCTP differ by centimetres, so a place on the very edge of a pixel may be in either. */
  const isClear = (position) => position.every((at) => Math.abs(at - Math.round(at)) > 0.005);

  /** The synthetic granule's red radiance by its formula, at a fractional line and sample. */
  function red(x, y) {
    const k = Math.floor((x - 7460750) / 140800) - 64;
    const [line, across] = [
      (x - 7460750 - 140800 * (64 + k)) / 275,
      (y - 527450 + 1100 * (304 + 16 * k)) / 275,
    ];
    const isValid = k >= 0 && k < 4 && across >= 256 && across < 1792;
    const at = (l, s) => (isValid ? 0.038 * (3000 + 500 * k + 3 * l + s) : NaN);
    const isInside = line > 3 && line < 509 && across > 259 && across < 1789;
    return {
      position: [line, across],
      isInside,
      nearest: at(Math.floor(line), Math.floor(across)),
      smooth: at(line - 0.5, across - 0.5),
    };
  }

  function expectRed(values, places, kind, slack) {
    const truths = transformed(som(37), places).map(([x, y]) => red(x, y));
    const judged = truths.flatMap((truth, i) =>
      (kind === "nearest" ? isClear(truth.position) : truth.isInside)
        ? [[values[i], truth[kind]]]
        : [],
    );
    expect(judged.filter(([, truth]) => truth > 0).length).toBeGreaterThan(400);
    expect(
      judged.filter(([value, truth]) =>
        truth > 0 ? !(Math.abs(value - truth) <= slack) : value > 0,
      ),
    ).toEqual([]);
  }

  // One count is 0.038. A mean of whole pixels is off its cell's centre by a fraction of one.
  it.each([
    ["nearest", "0.003", "nearest", 2e-5],
    ["bilinear", "0.003", "smooth", 5e-4],
    ["mean", "0.01", "smooth", 0.06],
  ])("by %s", (method, resolution, kind, slack) => {
    run(
      "regrid",
      RADIANCE,
      "--field",
      "Red Radiance",
      "--resolution",
      resolution,
      "--method",
      method,
      "-o",
      TIF,
    );
    const places = centresIn(TIF);
    expectRed(valuesAt(TIF, places, ["-wgs84", "-b", "1"]), places, kind, slack);
    const { bands, stac } = infoOf(TIF);
    const { units } = openReader(RADIANCE).preview("Red Radiance");
    expect([stac["proj:epsg"], bands[0]]).toMatchObject([
      4326,
      { type: "Float32", noDataValue: "NaN", unit: units },
    ]);
  });

  it("at sites", async () => {
    const sites = many(() => ({ lat: 27.5 + 5 * random(), lon: -116 + 5 * random() }));
    const values = [];
    for await (const { value } of sample([RADIANCE], { field: "Red Radiance", sites }))
      values.push(value);
    expectRed(values, lonLats(sites), "nearest", 2e-5);
  });

  it.each([
    ["across the antimeridian", [80, 81], [65, 68]],
    ["by the North Pole", [37, 60, 160], [14, 21]],
    ["by the South Pole", [37, 45, 200], [160, 167]],
  ])("in a mosaic %s", (_, paths, blocks) => {
    const grids = { BlueBand: band("Blue", 1100) };
    const files = paths.map((path) =>
      writeGranule(folder, { product: "GRP_ELLIPSOID_GM", path, blocks, grids }),
    );
    run("regrid", ...files, "--field", "Blue Radiance", "--resolution", "0.02", "-o", TIF);
    const fields = files.map((file) =>
      openReader(file).variable("Blue Radiance").read(undefined, { values: "physical" }),
    );
    const within = ({ transform, shape }) =>
      transform.toLatLon(random() * shape[0], random() * shape[1]);
    const places = centresIn(TIF, lonLats(many(() => within(fields[below(fields.length)]))));
    const seen = fields.map(({ transform, data, shape }, at) =>
      transformed(som(paths[at]), places).map(([x, y]) => {
        const position = Object.values(transform.fromXY({ x, y })).map((each) => each + 0.5);
        const [row, column] = position.map(Math.floor);
        const isOn = row >= 0 && row < shape[0] && column >= 0 && column < shape[1];
        return {
          isSure: !isOn || isClear(position),
          value: isOn ? data[row * shape[1] + column] : NaN,
        };
      }),
    );
    const [means, counts] = ["1", "2"].map((band) =>
      valuesAt(TIF, places, ["-geoloc", "-b", band]),
    );
    const judged = places.flatMap((_, i) => {
      const values = seen.map((each) => each[i].value).filter((value) => !Number.isNaN(value));
      const mean = Math.fround(values.reduce((sum, value) => sum + value, 0) / values.length);
      return seen.every((each) => each[i].isSure)
        ? [
            [
              [means[i], counts[i] || 0],
              [mean, values.length],
            ],
          ]
        : [];
    });
    expect(judged.map(([found]) => found)).toEqual(judged.map(([, truth]) => truth));
    expect(judged.filter(([[, count]]) => count > 1).length).toBeGreaterThan(50);
  });
});

describe("regrid of other grids", () => {
  async function regridded(file, options) {
    const mosaic = await regrid([file], { field: "v", ...options });
    mosaic.save(TIF);
    mosaic.dispose();
  }

  it.each(["nearest", "bilinear", "mean"])(
    "is gdalwarp's by %s, from many parts",
    async (method) => {
      const [source, file, warped] = ["a.tif", "a.nc", "warped.tif"].map((name) =>
        join(folder, name),
      );
      const transform = GridTransform.geographic(
        steps(59.995, -0.01, 1500),
        steps(0.005, 0.01, 1500),
      );
      const data = new Float32Array(1500 ** 2).map(random);
      writeGeoTiff(source, { data, shape: transform.shape, transform, datatype: "float32" });
      gdal("gdal_translate", [source, file]);
      // gdalwarp widens its bilinear kernel for cells larger than the pixels.
      const resolution = method === "mean" ? 0.05 : 0.0075;
      await regridded(file, { field: "Band1", resolution, method });
      const how = { nearest: "near", bilinear: "bilinear", mean: "average" }[method];
      gdal("gdalwarp", [
        "-overwrite",
        "-r",
        how,
        "-tr",
        `${resolution}`,
        `${resolution}`,
        source,
        warped,
      ]);
      const places = centresIn(TIF);
      expect(valuesAt(TIF, places, ["-wgs84", "-b", "1"])).toEqual(
        valuesAt(warped, places).map((value) => expect.closeTo(value, 5)),
      );
    },
  );

  it("covers a pole that is inside the grid", async () => {
    const [source, file] = ["pole.tif", "pole.nc"].map((name) => join(folder, name));
    const projection = createProjection({ system: "polarStereographic", trueScaleLat: -71 });
    const transform = GridTransform.centered({
      projection,
      shape: [90, 100],
      center: { lat: -89, lon: 40 },
      pixelSize: 10e3,
    });
    writeGeoTiff(source, {
      data: Float32Array.from(steps(0, 1, 9000)),
      shape: [90, 100],
      transform,
      datatype: "float32",
    });
    gdal("gdal_translate", [source, file]);
    await regridded(file, { field: "Band1", resolution: 0.1 });
    expect(infoOf(TIF).cornerCoordinates.lowerLeft).toEqual([-180, -90]);
    const places = centresIn(TIF);
    expect(valuesAt(TIF, places)).toEqual(valuesAt(source, places));
  });

  it("takes uneven latitudes", async () => {
    const lats = steps(0, 1, 40).map((i) => 10 + i + 0.02 * i * i);
    await regridded(
      latLonFile(lats, steps(0, 1, 30), (lat, lon) => 100 * lats.indexOf(lat) + lon),
      { resolution: 0.07 },
    );
    const places = centresIn(
      TIF,
      many(() => [29 * random(), 10 + 69 * random()]),
    );
    const rowOf = (lat) =>
      lats.indexOf(lats.toSorted((a, b) => Math.abs(a - lat) - Math.abs(b - lat))[0]);
    expect(valuesAt(TIF, places)).toEqual(
      places.map(([lon, lat]) => 100 * rowOf(lat) + Math.round(lon + 1e-9)),
    );
  });

  it("takes two-dimensional coordinates", async () => {
    const placeOf = (row, column) => ({
      lat: 60 + 0.1 * row + 0.03 * column,
      lon: 0.2 * column - 0.002 * row ** 2,
    });
    await regridded(curvedFile(30, 20, placeOf), { resolution: 0.01 });
    const pixels = many(() => [below(30), below(20)]);
    const places = pixels.map((pixel) =>
      placeOf(...pixel.map((at) => at + 0.7 * (random() - 0.5))),
    );
    expect(valuesAt(TIF, lonLats(places))).toEqual(
      pixels.map(([row, column]) => 20 * row + column),
    );
  });
});
