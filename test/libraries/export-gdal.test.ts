// GDAL opens each kind of output, and finds the source's value at 1,000 seeded places.
import { join } from "node:path";
import { GridTransform, createProjection, writeEnvi, writeGeoTiff } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { tiffOf } from "../../earth/export/tiff.js";
import { writeTogether } from "../../earth/support/write.js";
import { earth, latLonFile, steps } from "../earth/support/exporting.js";
import {
  below,
  folder,
  gdal,
  IMG,
  infoOf,
  lonLats,
  many,
  random,
  run,
  TIF,
  transformed,
  valuesAt,
} from "./gdal.js";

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
