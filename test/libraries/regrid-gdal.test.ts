// GDAL and PROJ say what regridding and sampling must give at 1,000 seeded places.
import { join } from "node:path";
import {
  GridTransform,
  createProjection,
  openReader,
  regrid,
  sample,
  writeGeoTiff,
} from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { curvedFile, latLonFile, steps } from "../earth/support/exporting.js";
import { band, writeGranule } from "../earth/support/granules.js";
import { RADIANCE } from "../earth/support/reading.js";
import {
  below,
  folder,
  gdal,
  infoOf,
  lonLats,
  many,
  random,
  run,
  TIF,
  transformed,
  valuesAt,
} from "./gdal.js";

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
