import { openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { ncdump, ncgen } from "../netcdf/ncgen.js";
import { failure } from "./support/reading.js";

const run = (length, first = 0, step = 1) => Array.from({ length }, (_, i) => first + i * step);
const LAT_LON = `float lat(lat); lat:units = "degrees_north"; float lon(lon); lon:units = "degrees_east";`;

const GLOBAL = `
dimensions: time = 2; depth = 1; lat = 6; lon = 12; nv = 2;
variables: ${LAT_LON} lat:bounds = "lat_bounds"; float lat_bounds(lat, nv);
  double time(time); time:units = "hours since 2020-02-28 12:00";
  short sst(time, depth, lat, lon); sst:scale_factor = 0.25f; sst:add_offset = 273.15f; sst:_FillValue = 13s; sst:units = "K";
  int flipped(lon, lat); float zonal(time, lat); char label(time, nv);
  :title = "Synthetic sea";
data: time = 0, 36; lat = ${run(6, 75, -30)}; lon = ${run(12, 0, 30)}; sst = ${run(144)}; flipped = ${run(72)}; label = "a", "bc";`;

describe.each(["classic", "nc4"])("a global grid in %s", (kind) => {
  const file = ncgen(GLOBAL, kind, "named-like.hdf");

  it("describes itself and its variables", () => {
    const reader = openReader(file);
    expect(reader.info).toMatchObject({
      format: "cf-netcdf",
      title: "Synthetic sea",
      startTime: new Date("2020-02-28T12:00Z"),
      endTime: new Date("2020-03-01T00:00Z"),
    });
    expect(reader.variables.filter(({ kind }) => kind === "grid").map(({ name }) => name)).toEqual([
      "sst",
      "flipped",
    ]);
    expect(reader.preview("/", "sst")).toMatchObject({
      datatype: "float32",
      shape: [6, 12],
      scale: 0.25,
      units: "K",
      dimensions: [
        { name: "time", size: 2 },
        { name: "depth", size: 1 },
      ],
    });
    expect([
      reader.has("sst"),
      reader.has("/", "sst"),
      reader.has("x", "sst"),
      reader.has("toString"),
    ]).toEqual([true, true, false, false]);
    expect(reader.array("label")).toEqual(["a", "bc"]);
    expect(() => reader.variable("zonal")).toThrow(failure("UNSUPPORTED", /array\(\)/));
  });

  it("unpacks a slice, and converts it", () => {
    const sst = openReader(file).variable("sst").slice({ time: 0 });
    const counts = ncdump(file, "sst").slice(0, 72);
    expect(sst.read().data).toEqual(
      Float32Array.from(counts, (count) => count * 0.25 + Math.fround(273.15)),
    );
    expect(sst.read(undefined, { values: "stored" })).toMatchObject({
      data: Int16Array.from(run(72)),
      fill: 13,
      units: undefined,
    });
    expect(sst.inUnits("degC").statistics()).toMatchObject({
      count: 71,
      missing: 1,
      max: expect.closeTo(17.75, 4),
      units: "degC",
    });
    expect(openReader(file).variable("sst[1]").timeAt()).toEqual(new Date("2020-03-01T00:00Z"));
  });

  it("reads a box across its seam, whichever way it is stored", () => {
    const box = { south: -20, north: 20, west: -65, east: 40 };
    const sst = openReader(file).variable("sst[1]");
    const { data, shape, transform } = sst.read(box, { values: "stored" });
    expect([shape, [...data]]).toEqual([
      [2, 4],
      [106, 107, 96, 97, 118, 119, 108, 109],
    ]);
    expect([transform.toLatLon(0, 0), transform.toLatLon(1, 3)]).toEqual([
      { lat: 15, lon: -60 },
      { lat: -15, lon: 30 },
    ]);
    expect([...sst.coordinates(box).lon.slice(0, 4)]).toEqual([-60, -30, 0, 30]);
    expect(sst.statistics(box).count).toBe(8);
    const flipped = openReader(file).variable("flipped").read(box);
    expect([...flipped.data]).toEqual([62, 63, 68, 69, 2, 3, 8, 9]);
    expect(flipped.transform.toLatLon(3, 1)).toEqual({ lat: -15, lon: 30 });
  });

  it("reads across the antimeridian, within a pixel, and round a centre", () => {
    const read = (region) => [
      ...openReader(file).variable("sst[0]").read(region, { values: "stored" }).data,
    ];
    expect(read({ south: 45, north: 45, west: 150, east: -150 })).toEqual([17, 18, 19]);
    expect(read({ south: 50, north: 51, west: -5, east: -4 })).toEqual([12]);
    expect(read({ south: 70, north: 90, west: -180, east: 180 })).toEqual(run(12));
    expect(
      read({ geo: { ctr: { lat: 45, lon: 90 } }, hextent: { xlat: 1e3, ylon: 2500e3 } }),
    ).toEqual([14, 15, 16]);
  });
});

describe("missing values", () => {
  it.each([
    ["float", "v:_FillValue = NaNf", "NaNf, 2, 3, 4", [NaN, 2, 3, 4]],
    ["float", "v:missing_value = -99.9, 1e20", "-99.9, 1e20, 3, _", [NaN, NaN, 3, NaN]],
    ["float", 'v:missing_value = "-999"', "-999, 2, 3, 4", [NaN, 2, 3, 4]],
    ["int", "v:valid_min = 2; v:valid_max = 3", "1, 2, 3, 4", [NaN, 2, 3, NaN]],
    ["short", "v:scale_factor = 0.5; v:valid_range = 2s, 3s", "1, 2, 3, 4", [NaN, 1, 1.5, NaN]],
    ["short", "v:scale_factor = 0.5; v:valid_range = 1., 1.5", "1, 2, 3, 4", [NaN, 1, 1.5, NaN]],
    ["byte", "v:add_offset = 1.", "-127, -128, 0, 127", [-126, -127, 1, 128]],
    [
      "byte",
      'v:_Unsigned = "true"; v:_FillValue = -1b; v:valid_range = 1b, -3b',
      "-1, -2, -3, 0",
      [NaN, NaN, 253, NaN],
    ],
    ["int", "v:scale_factor = 1.f", "16777217, 2, 3, _", [16777217, 2, 3, NaN]],
    ["int64", 'v:long_name = "count"', "9007199254740991, 2, 3, _", [9007199254740991, 2, 3, NaN]],
  ])("of %s with %s", (type, attributes, values, expected) => {
    const file = ncgen(
      `dimensions: a = 2; b = 2; variables: ${type} v(a, b); ${attributes}; data: v = ${values};`,
    );
    expect([
      ...openReader(file).variable("v").read(undefined, { values: "physical" }).data,
    ]).toEqual(expected);
  });

  it("never rounds a 64-bit integer, nor hides the other variables behind an odd one", () => {
    const reader = openReader(
      ncgen(
        `types: int(*) list; dimensions: a = 1; variables: int64 big(a, a); short odd(a, a); odd:scale_factor = "much"; list ragged; list :lists = {1, 2}; :big = 9007199254740993LL; data: big = 9007199254740993;`,
      ),
    );
    expect(() => reader.variable("big").read()).toThrow(
      failure("UNSUPPORTED", /9007199254740993 is too large/),
    );
    expect(reader.variables.map(({ kind }) => kind)).toEqual(["grid", "unreadable", "unreadable"]);
    expect(reader.attributes()).toEqual({ lists: null, big: 9007199254740993n });
  });

  it("keeps a small spread about a large mean, and has no summary of nothing", () => {
    const reader = openReader(
      ncgen(
        `dimensions: a = 2; variables: double v(a, a), none(a, a); data: v = 1000000000002, 1000000000004, 1000000000002, 1000000000004;`,
      ),
    );
    expect(reader.variable("v").statistics()).toMatchObject({
      mean: 1000000000003,
      standardDeviation: 1,
    });
    expect(reader.variable("none").statistics()).toMatchObject({
      count: 0,
      missing: 4,
      min: NaN,
      mean: NaN,
    });
  });
});

describe("grids with no transform", () => {
  const box = { south: 10.1, north: 12, west: 179, east: -179 };

  it("finds a box on uneven axes", () => {
    const variable = openReader(
      ncgen(
        `dimensions: lat = 4; lon = 4; variables: ${LAT_LON} int v(lat, lon); data: lat = 0, 10.1, 11, 30; lon = 170, 179.5, 180.5, 190; v = ${run(16)};`,
      ),
    ).variable("v");
    expect(variable.info.problem).toMatch(/not evenly spaced/);
    expect(variable.read(box)).toMatchObject({
      data: Int32Array.of(5, 6, 9, 10),
      transform: undefined,
    });
    expect([...variable.coordinates(box).lon]).toEqual([179.5, -179.5, 179.5, -179.5]);
    expect(() => variable.read({ ...box, south: 60, north: 70 })).toThrow(
      failure("BAD_REGION", /no pixel/),
    );
  });

  it("finds a box in a swath whose coordinates are in another group", () => {
    const variable = openReader(
      ncgen(`dimensions: line = 2; pixel = 3;
      group: where { variables: short la(line, pixel); la:standard_name = "latitude"; la:scale_factor = 0.5; float lo(pixel, line); lo:units = "degrees_east";
        data: la = 18, 19, _, 20, 22, 23; lo = 178, 178.5, 179, 179.5, -180, -179.5; }
      group: what { variables: int v(line, pixel); v:coordinates = "../where/la /where/lo"; data: v = ${run(6)}; }`),
    ).variable("what", "v");
    expect([...variable.read(box).data]).toEqual([4, 5]);
    expect(variable.coordinates()).toEqual({
      lat: Float64Array.of(9, 9.5, NaN, 10, 11, 11.5),
      lon: Float64Array.of(178, 179, -180, 178.5, 179.5, -179.5),
    });
  });

  it("reads only windows where the file gives no places", () => {
    const variable = openReader(
      ncgen(`dimensions: a = 2; b = 3; variables: int v(a, b); data: v = ${run(6)};`),
    ).variable("v");
    expect([...variable.read({ row: 1, column: 1, rows: 1, columns: 2 }).data]).toEqual([4, 5]);
    expect(() => variable.read(box)).toThrow(failure("NO_COORDINATES", /does not say where/));
    expect(() => variable.read({ row: 1, column: 1, rows: 2, columns: 2 })).toThrow(
      failure("BAD_REGION", /2 x 3/),
    );
    expect(() => variable.read({ blocks: [1, 2] })).toThrow(failure("BAD_REGION", /MISR/));
    expect(() => variable.read({ lat: 1 })).toThrow(/region must be/);
    expect(() => variable.timeAt()).toThrow(failure("NO_TIME", /no time coordinate/));
  });
});

describe("cached grids", () => {
  const file =
    ncgen(`dimensions: t = 2; lat = 5; lon = 7; variables: ${LAT_LON} int chunked(t, lat, lon); chunked:_ChunkSizes = 1, 2, 3; int flat(lat, lon);
    data: lat = ${run(5)}; lon = ${run(7)}; chunked = ${run(70)}; flat = ${run(35)};`);

  it("follow the file's chunks, or else the shape asked for", () => {
    const reader = openReader(file);
    const grid = reader.variable("chunked[1]").cachedGrid({ tileShape: [4, 4] });
    expect(grid.tileShape).toEqual([2, 3]);
    expect(run(35).map((i) => grid.get(Math.floor(i / 7), i % 7))).toEqual(run(35, 35));
    expect(grid.usage).toMatchObject({ tiles: 9, tilesRead: 9 });
    expect([grid.at({ lat: 4.2, lon: 5.9 }), grid.at({ lat: 40, lon: 0 })]).toEqual([
      69,
      undefined,
    ]);
    const tiles = [
      ...reader
        .variable("flat")
        .cachedGrid({ tileShape: [4, 4] })
        .tiles(),
    ];
    expect(tiles.map(({ shape }) => shape)).toEqual([
      [4, 4],
      [4, 3],
      [1, 4],
      [1, 3],
    ]);
    expect([[...tiles[3].data], tiles[3].transform.toLatLon(0, 0)]).toEqual([
      [32, 33, 34],
      { lat: 4, lon: 4 },
    ]);
  });

  it("work with a cache smaller than a tile, and share no array with the caller", () => {
    const variable = openReader(file).variable("flat");
    const tiny = variable.cachedGrid({ cacheBytes: 1, tileShape: [2, 2] });
    expect([
      ...tiny.read({ row: 1, column: 1, rows: 2, columns: 2 }).data,
      tiny.usage.bytes,
    ]).toEqual([8, 9, 15, 16, 0]);
    const grid = variable.cachedGrid();
    grid.get(0, 0);
    for (const { data } of grid.tiles()) data.fill(-1);
    expect(grid.get(1, 1)).toBe(8);
    for (const [row, column] of [
      [-1, 0],
      [0, 7],
      [0.5, 0],
      [NaN, 0],
    ])
      expect(() => grid.get(row, column)).toThrow(RangeError);
  });
});
