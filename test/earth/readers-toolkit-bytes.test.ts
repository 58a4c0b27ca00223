import { openReader } from "misr-bindgen/earth";
import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { tempDir } from "../support/paths.js";
import { recordings } from "../support/recorded.js";
import { band, writeGranule } from "./support/granules.js";
import {
  LAND,
  RADIANCE,
  blockRegion,
  expectOnMap,
  expectSameAsToolkit,
  fieldsOf,
  mapOf,
  seededRegions,
  shortDigest,
} from "./support/reading.js";

const toolkit = recordings("reads");

describe("read gives the toolkit's bytes", () => {
  it.each([
    ["HDF-EOS", RADIANCE, 30],
    ["netCDF", LAND, 8],
  ])("over 200 seeded regions of the %s granule", { timeout: 3_600_000 }, (_, file, count) => {
    const reader = openReader(file);
    const fields = fieldsOf(reader);
    expect(fields).toHaveLength(count);
    const regions = toolkit("200 regions", () => seededRegions(200, 7, [65, 68], [1e3, 90e3]));
    for (const [grid, name] of fields) {
      const read = (region, turn) => misr.readData(file, grid, name(turn), region);
      const { resolution } = reader.preview(grid, name(0));
      const maps = toolkit(`maps at ${resolution} m`, () =>
        regions.map((region, turn) => mapOf(read(region, turn).mapinfo)),
      );
      const expected = toolkit(name(0), () =>
        regions.map((region, turn) => shortDigest(read(region, turn).databuf.data)).join(" "),
      );
      const variables = {};
      const found = regions.map((region, turn) => {
        const raster = (variables[name(turn)] ??= reader.variable(grid, name(turn))).read(region);
        expectOnMap(raster, maps[turn]);
        return shortDigest(raster.data);
      });
      expect(found, name(0)).toEqual(expected.split(" "));
    }

    const coarse = file === LAND ? reader.variable("Latitude") : reader.variable("SolarZenith");
    const kinds = regions
      .map((region) => coarse.statistics(region))
      .map(({ count, missing }) => (count === 0 ? "off" : missing === 0 ? "on" : "across"));
    for (const kind of ["on", "across", "off"])
      expect(kinds.filter((each) => each === kind).length).toBeGreaterThan(20);
  });

  it("over all the blocks, and far from them", () => {
    const reader = openReader(RADIANCE);
    const all = blockRegion(toolkit, 65, 68);
    const data = expectSameAsToolkit(toolkit, reader, "RedBand", "Red Radiance", all);
    const variable = reader.variable("Red Radiance");
    for (const region of [undefined, { blocks: [65, 68] }])
      expect(Buffer.from(variable.read(region).data.buffer).equals(Buffer.from(data.buffer))).toBe(
        true,
      );
    for (const ctr of [
      { lat: 48, lon: 10 },
      { lat: -66, lon: 70 },
      { lat: 80, lon: -20 },
    ]) {
      expectSameAsToolkit(toolkit, reader, "BlueBand", "Blue Brf", {
        geo: { ctr },
        hextent: { xlat: 55e3, ylon: 55e3 },
      });
    }
  });
});

const plain = (type, range, fill, more) => ({
  type,
  range,
  fill,
  special: fill === undefined ? [] : [fill],
  ...more,
});

const landAttributes = (name, type, [fill, under, over], factors = "float32") => ({
  [`Min ${name}`]: ["float32", -1],
  [`Max ${name}`]: ["float32", 1],
  [`Scale ${name}`]: [factors, 0.00793],
  [`Offset ${name}`]: [factors, -0.9731],
  [`Fill ${name}`]: [type, fill],
  [`Underflow ${name}`]: [type, under],
  [`Overflow ${name}`]: [type, over],
});

const cloud = (type, range, fill) =>
  plain(type, range, fill, {
    attributes: {
      valid_min: [type, range[0]],
      valid_max: [type, range[1]],
      scale_factor: ["float32", 0.00137],
      add_offset: ["float32", -0.31],
    },
  });

const PRODUCTS = {
  GRP_TERRAIN_GM: {
    NIRBand: band("NIR", 1100),
    "BRF Conversion Factors": {
      resolution: 17600,
      fields: { NIRConversionFactor: plain("float32", [-0.0004, 0.004], -555) },
    },
  },
  GRP_ELLIPSOID_LM: {
    // The toolkit reads this attribute's bytes as a float, whatever they are.
    BlueBand: {
      ...band("Blue", 4400),
      attributes: { ...band().attributes, std_solar_wgted_height: ["int32", 1150000000] },
    },
    "BRF Conversion Factors": {
      resolution: 17600,
      fields: { BlueConversionFactor: plain("float32", [0.001, 0.004], -555) },
    },
  },
  AS_LAND: {
    SubregParamsLnd: {
      resolution: 4400,
      attributes: {
        ...landAttributes("LandHDRF", "uint16", [65533, 65534, 65535]),
        ...landAttributes("NDVI", "uint8", [253, 254, 255]),
        ...landAttributes("Wide", "uint16", [65533, 65534, 65535]),
        "Scale Partial": ["float32", 2],
      },
      fields: {
        LandHDRF: plain("uint16", [0, 65536], 65533, {
          special: [65533, 65534, 65535],
          extra: ["NBandDim", 4],
        }),
        NDVI: plain("uint8", [0, 256], 253),
        Wide: plain("uint16", [0, 65536], 65533),
        Partial: plain("uint8", [0, 256], 253),
        LAIDelta1: plain("float32", [-3, 3], -9999),
        NoFill: plain("uint8", [0, 256]),
        Count: plain("int32", [-9, 9e6]),
      },
    },
  },
  TC_CLOUD: {
    Stereo_WithoutWindCorrection_1100m: {
      resolution: 2200,
      fields: {
        Quality: cloud("uint8", [0, 250], 255),
        Speed: cloud("uint16", [0, 60000], 65535),
        Motion: cloud("int16", [-20000, 20000], -22222),
        ERImageContrast_WithoutWindCorrection: cloud("int16", [-2000, 2000], -22222),
        Height: plain("int16", [-500, 20000], -9999),
      },
    },
  },
  TC_ALBEDO: {
    Fine: { resolution: 550, fields: { Mask: plain("int8", [-128, 128], -1) } },
    Middle: {
      resolution: 8800,
      fields: {
        Angle: plain("float64", [0, 90], -9999, { extra: ["NCamDim", 9] }),
        Wide: plain("uint32", [0, 4e9], 7),
      },
    },
  },
};

describe("read gives the toolkit's bytes for other synthetic products", () => {
  const folder = tempDir();
  const cases = [
    ...Object.keys(PRODUCTS).map((product) => [product, [81, 83]]),
    ["AS_LAND", [1, 3]],
    ["TC_ALBEDO", [178, 180]],
  ];
  it.each(cases)("%s, blocks %j", (product, blocks) => {
    const reader = openReader(writeGranule(folder, { product, blocks, grids: PRODUCTS[product] }));
    expect(reader.variables.filter(({ kind }) => kind !== "grid")).toEqual([]);
    const regions = [
      blockRegion(toolkit, ...blocks),
      ...toolkit(`regions ${blocks}`, () => seededRegions(6, blocks[0], blocks, [36e3, 120e3])),
    ];
    for (const [grid, name] of fieldsOf(reader)) {
      const [whole] = regions.map((region, turn) =>
        expectSameAsToolkit(toolkit, reader, grid, name(turn), region),
      );
      expect(new Set(whole.slice(0, 1e5)).size).toBeGreaterThan(1);

      // Windows and tiles are cut from the same pixels.
      const variable = reader.variable(grid, name(0));
      const [rows, columns] = variable.shape;
      const window = {
        row: 1,
        column: 3,
        rows: Math.min(rows - 2, 140),
        columns: Math.min(columns - 3, 40),
      };
      const expected = new whole.constructor(window.rows * window.columns).map(
        (_, i) => whole[(1 + Math.floor(i / window.columns)) * columns + 3 + (i % window.columns)],
      );
      expect(variable.read(window).data).toEqual(expected);
      expect(variable.cachedGrid().read(window).data).toEqual(expected);
    }
  });

  it("leaves each product's flags out of physical values", () => {
    const open = (product) =>
      openReader(writeGranule(tempDir(), { product, blocks: [81, 81], grids: PRODUCTS[product] }));
    const check = (variable, isFlag) => {
      const [stored, product, physical] = ["stored", "product", "physical"].map(
        (values) => variable.read(undefined, { values }).data,
      );
      expect(stored.some(isFlag)).toBe(true);
      expect(
        physical.findIndex((value, i) => !Object.is(value, isFlag(stored[i]) ? NaN : product[i])),
      ).toBe(-1);
    };
    const land = open("AS_LAND");
    check(land.variable("LandHDRF[2]"), (stored) => stored >= 65533);
    check(land.variable("Flag LandHDRF[2]"), (stored) => stored >= 65533);
    check(land.variable("Raw NDVI"), (stored) => stored >= 253);
    check(land.variable("LAIDelta1"), (stored) => stored === -9999);
    check(open("TC_CLOUD").variable("Motion"), (stored) => stored === -22222);
    check(open("GRP_TERRAIN_GM").variable("NIR Radiance"), (stored) => stored >= 65511);
    // With no fill value, the toolkit's 0 is data within the swath and nothing beside it.
    expect(land.variable("Count").statistics({ blocks: [81, 81] }).missing).toBe(0);
  });

  it("reads a conventional granule, whose one grid has no blocks", () => {
    const grids = {
      Flat: {
        resolution: 1100,
        extent: [7460750 + 70 * 140800, 527450 - 17600, 64, 96],
        fields: { Albedo: plain("float32", [0, 1], -9999) },
      },
    };
    const reader = openReader(writeGranule(folder, { product: "FLAT", blocks: [71, 71], grids }));
    const variable = reader.variable("Albedo");
    expect(variable.shape).toEqual([64, 96]);
    const ctr = toolkit("the flat centre", () =>
      misr.somXYToLatLon(37, 7460750 + 70 * 140800 + 35200, 527450 + 35200),
    );
    expectSameAsToolkit(toolkit, reader, "Flat", "Albedo", {
      geo: { ctr },
      hextent: { xlat: 9e3, ylon: 20e3 },
    });
    const whole = expectSameAsToolkit(toolkit, reader, "Flat", "Albedo", {
      geo: { ctr },
      hextent: { xlat: 35e3, ylon: 52e3 },
    });
    expect(variable.read().data).toEqual(whole);
  });
});
