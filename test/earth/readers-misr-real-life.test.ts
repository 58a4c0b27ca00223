// Granules as people have them: packed, coarse, cropped, widened, or from after Terra left its paths.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { greatCircleDistance, openReader } from "misr-bindgen/earth";
import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { tempDir } from "../support/paths.js";
import { recordings, rounded } from "../support/recorded.js";
import { writeGranule } from "./support/granules.js";
import { PATH_37, RADIANCE, failure } from "./support/reading.js";

const toolkit = recordings("real-life");
const folder = tempDir();
const upTo = (length) => Array.from({ length }, (_, at) => at);

function patched(file, ...changes) {
  const bytes = readFileSync(file);
  for (const [from, to] of changes) {
    expect(bytes.includes(from)).toBe(true);
    for (let at = 0; (at = bytes.indexOf(from, at + 1)) >= 0;) Buffer.from(to).copy(bytes, at);
  }
  const copy = join(tempDir(), "patched.hdf");
  writeFileSync(copy, bytes);
  return copy;
}

it.each([
  ["AS_AEROSOL", " "],
  ["TC_ALBEDO", "_"],
  ["TC_CLOUD", " "],
])("packing and flag attributes count in %s", (product, space) => {
  const stated = { Scale: 0.001, Offset: 0.5, Fill: 252, Underflow: 254, Overflow: 255 };
  const attributes = Object.fromEntries([
    ...Object.entries(stated).map(([kind, value]) => [`${kind}${space}Packed`, ["float32", value]]),
    ["Underflow Flagged", ["uint8", 254]],
  ]);
  const field = { type: "uint8", range: [20, 20], fill: 253, special: [252, 253, 254, 255] };
  const grids = { G: { resolution: 17600, attributes, fields: { Packed: field, Flagged: field } } };
  const reader = openReader(writeGranule(folder, { product, blocks: [65, 65], grids }));
  const kinds = (name, values) => new Set(reader.variable(name).read(undefined, { values }).data);
  expect(kinds("Packed", "product")).toEqual(new Set([20, 252, 253, 254, 255]));
  expect([...kinds("Packed", "physical")]).toEqual([expect.closeTo(0.52, 6), NaN]);
  expect(kinds("Flagged", "physical")).toEqual(new Set([20, 252, 255, NaN]));
});

describe.each([35200, 70400])("a grid of %i m", (resolution) => {
  const fields = { Wind: { type: "float32", range: [-50, 50], fill: -9999 } };
  const grids = { Coarse: { resolution, fields } };
  const file = writeGranule(tempDir(), { product: "TC_STEREO", blocks: [82, 86], grids });
  const [lines, samples] = [140800 / resolution, 563200 / resolution];
  const pixels = toolkit(`pixels of ${resolution} m`, () =>
    [82, 83, 84, 85, 86].flatMap((block) =>
      [...misr.readBlock(file, "Coarse", "Wind", block).data].map((value, at) => {
        const place = misr.blsToLatLon(
          37,
          resolution,
          block,
          Math.floor(at / samples),
          at % samples,
        );
        return [value, ...rounded([place.lat, place.lon])];
      }),
    ),
  ).map(([value, lat, lon]) => ({ value, lat, lon }));
  const variable = openReader(file).variable("Wind");
  const truthOf = (region) => {
    const [{ data }, { lat, lon }] = [variable.read(region), variable.coordinates(region)];
    return Array.from(data, (value, at) => {
      const place = { lat: lat[at], lon: lon[at] };
      const own = pixels.find((pixel) => greatCircleDistance(pixel, place) < 0.01);
      expect(own?.value).toBe(value);
      return own;
    });
  };

  it("gives every value, each at the toolkit's place for it", () => {
    expect(truthOf()).toEqual(pixels);
    expect(truthOf({ blocks: [83, 84] })).toEqual(
      pixels.slice(lines * samples, 3 * lines * samples),
    );
    expect(variable.statistics().count).toBe(pixels.length);
    const grid = variable.cachedGrid();
    expect(pixels.map((pixel) => grid.at(pixel))).toEqual(pixels.map(({ value }) => value));
  });

  it("has a transform only where its blocks are in line", () => {
    expect(variable.transform).toBeUndefined();
    const { transform } = variable.read({ blocks: [84, 84] });
    expect(greatCircleDistance(transform.toLatLon(0, 0), pixels[2 * lines * samples])).toBeLessThan(
      0.01,
    );
  });

  it("loses nothing of a box or a region", () => {
    const ctr = pixels[2.5 * lines * samples + 3];
    const box = {
      south: ctr.lat - 1.5,
      north: ctr.lat + 1.5,
      west: ctr.lon - 1,
      east: ctr.lon + 1,
    };
    const near = pixels.filter((pixel) => greatCircleDistance(pixel, ctr) < 100e3);
    for (const region of [box, { geo: { ctr }, hextent: { xlat: 100e3, ylon: 100e3 } }]) {
      const found = truthOf(region);
      expect(found).toEqual(expect.arrayContaining(near));
      expect(found.length).toBeLessThan(pixels.length / 2);
    }
    expect(truthOf({ geo: { ctr }, hextent: { xlat: 0, ylon: 0 } })).toEqual([ctr]);
  });
});

describe("an HDF-EOS granule", () => {
  const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer).swap64();

  it.each(["2005-06-04T18:00:00.000499Z", "2005-12-31T23:40:00.250000Z"])(
    "gives the toolkit's times by all six terms, from %s",
    (reference) => {
      const file = patched(
        RADIANCE,
        [doubles(1, 0.01, 0, 0, 0), doubles(1.02, 0.3, 2e-4, -3e-4, 1e-7)],
        ["2005-06-04T18:00:00.000000Z", reference],
      );
      const answers = toolkit(`times from ${reference}`, () => {
        const times = misr.timeMetaRead(file);
        return upTo(40).map((at) => {
          const pixel = [65 + (at % 4), ((at * 97) % 511) + 0.3, (at * 613) % 2047];
          const { somX, somY } = misr.blsToSomXY(37, 275, ...pixel);
          return [somX, somY, misr.pixelTime(times, somX, somY)];
        });
      });
      const variable = openReader(file).variable("Blue Radiance");
      // A Date rounds to a millisecond, and the toolkit's own sums to about 40 µs.
      for (const [x, y, text] of answers) {
        const exact = Date.parse(`${text.slice(0, 19)}Z`) + 1000 * Number(text.slice(19, -1));
        expect(Math.abs(variable.timeAt(PATH_37.inverse({ x, y })) - exact)).toBeLessThan(0.55);
      }
    },
  );

  it.each([
    ["72008017.584893", "70008017.584893", /not that of its Path_number, 37/],
    ["(7460750.0", "(7460850.0", /corners/],
    [Buffer.from("418000000000000041800000", "hex"), Buffer.from("c1", "hex"), /MISR's blocks/],
  ])("is refused if it contradicts itself: %#", (from, to, cause) => {
    const reader = openReader(patched(RADIANCE, [from, to]));
    expect(() => reader.variable("Blue DN")).toThrow(failure("DAMAGED", cause));
  });
});

describe("a netCDF granule", () => {
  const PARAMS = [
    6378137, -0.006694348, 0, 98018013.752, 72008017.5848927, 0, 0, 0, 98.88, 0, 0, 180, 0,
  ];
  /** The same orbit, turned half a degree east. */
  const TURNED = PARAMS.with(4, 72038017.5848927);
  const TABLE = `int Block_Number(Block_Number), Block_Start_X_Index(Block_Number), Block_Start_Y_Index(Block_Number);`;

  /** Blocks 65 and 66 at 17.6 km. `rows` and `columns` are the pixels that it keeps, and `Id` names each. */
  function granule({ rows = upTo(16), columns = upTo(33), table = true, ...own } = {}) {
    const { params, east = 0, root = ":Path_number = 37;", latitudes = true, km = false } = own;
    const x = rows.map((row) => 7460750 + 64 * 140800 + (row + 0.5) * 17600);
    const y = columns.map((column) => 527450 + (column - 20 + 0.5) * 17600);
    const places = x.flatMap((x) => y.map((y) => PATH_37.inverse({ x, y })));
    const ids = rows.flatMap((row) => columns.map((column) => 100 * row + column));
    const stated = (values) => values.map((value) => (km ? value / 1000 : value));
    const file = ncgen(`${root} :Start_block = 65; :End_block = 66;
      group: GRID { dimensions: X_Dim = ${x.length}; Y_Dim = ${y.length}; Block_Number = 2;
      variables: double X_Dim(X_Dim), Y_Dim(Y_Dim); X_Dim:units = "${km ? "km" : "meters"}"; Y_Dim:units = "${km ? "km" : "m"}";
        short Id(X_Dim, Y_Dim); Id:_FillValue = -9999s; ${table ? TABLE : ""}
        short Packed(X_Dim, Y_Dim); Packed:scale_factor = 0.5f; Packed:flag_values = 105s, 106s;
        ${latitudes ? "float Latitude(X_Dim, Y_Dim), Longitude(X_Dim, Y_Dim);" : ""}
        :resolution_in_meters = 17600; ${params ? `:GCTP_projection_parameters = ${params.map((value) => value.toFixed(9))};` : ""}
      data: X_Dim = ${stated(x)}; Y_Dim = ${stated(y)}; Id = ${ids}; Packed = ${ids};
        ${table ? "Block_Number = 65, 66; Block_Start_X_Index = 0, 8; Block_Start_Y_Index = 1, 0;" : ""}
        ${latitudes ? `Latitude = ${places.map(({ lat }) => lat)}; Longitude = ${places.map(({ lon }) => lon + east)};` : ""} }`);
    return openReader(file);
  }
  const truth = toolkit("block 66, line 2, sample 10", () =>
    misr.blsToLatLon(37, 17600, 66, 2, 10),
  );
  const from = (first, count, step = 1) => upTo(count).map((at) => first + at * step);
  const DRIFTED = ":Path_number = 37; :Orbit_number = 121388;";

  it.each([
    ["whole", {}],
    ["cropped at the start", { rows: from(5, 11), columns: from(3, 30) }],
    ["cropped at the end", { rows: upTo(12), columns: upTo(20), latitudes: false }],
    ["one row", { rows: [10] }],
    ["widened", { columns: from(-8, 49) }],
    ["thinned", { rows: from(0, 8, 2), columns: from(1, 10, 3) }],
    ["reversed", { rows: from(15, 16, -1) }],
    ["in kilometres", { km: true }],
    ["without its table", { table: false, rows: from(5, 11) }],
    [
      "with no path, and rounded parameters",
      { table: false, root: "", params: PARAMS.with(1, -0.006694) },
    ],
    ["on an orbit of its own", { root: DRIFTED, params: TURNED, east: 0.5, columns: from(-8, 49) }],
    ["drifted, with latitudes that confirm its path", { root: DRIFTED, table: false }],
  ])("is placed by its own axes when %s", (_, options) => {
    const reader = granule(options);
    const variable = reader.variable("Id");
    const ctr = { lat: truth.lat, lon: truth.lon + (options.east ?? 0) };
    const [{ data }, { lat, lon }] = [variable.read(), variable.coordinates()];
    const at = data.indexOf(1010);
    expect(greatCircleDistance({ lat: lat[at], lon: lon[at] }, ctr)).toBeLessThan(0.01);
    expect(variable.cachedGrid().at(ctr)).toBe(1010);
    expect([...variable.read({ geo: { ctr }, hextent: { xlat: 1, ylon: 1 } }).data]).toEqual([
      1010,
    ]);
    expect(reader.info.format).toBe("misr-netcdf");
  });

  it("keeps the values of a wider swath, and fills what a crop took from its blocks", () => {
    expect(
      granule({ columns: from(-8, 49) })
        .variable("Id")
        .statistics().count,
    ).toBe(16 * 49);
    const { data, shape } = granule({ rows: from(5, 11) })
      .variable("Id")
      .read({ blocks: [65, 65] });
    expect([shape, data[4 * 32], data[5 * 32]]).toEqual([[8, 32], -9999, 501]);
  });

  it("leaves a packed variable's flag values out", () => {
    const window = { row: 1, column: 4, rows: 1, columns: 4 };
    const { data } = granule().variable("Packed").read(window, { values: "physical" });
    expect([...data]).toEqual([52, NaN, NaN, 53.5]);
  });

  it.each([
    [{ east: 0.1 }, /9\.\d km from its own Latitude/],
    [{ params: TURNED }, /from its own Latitude/],
    [{ root: ":Path_number = 38;" }, /from its own Latitude/],
    [{ rows: [0, 1, 2, 9] }, /X_Dim is not evenly spaced/],
    [{ root: DRIFTED, latitudes: false }, /no latitudes to confirm its path.*121388/],
  ])("is refused, with the cause, for %j", (options, cause) => {
    expect(() => granule(options).variable("Id")).toThrow(failure("UNSUPPORTED", cause));
  });

  it("has no blocks once Terra has left its paths", () => {
    const variable = granule({ root: DRIFTED, params: TURNED, east: 0.5 }).variable("Id");
    expect(() => variable.read({ blocks: [65, 65] })).toThrow(failure("BAD_REGION", /121388/));
  });
});
