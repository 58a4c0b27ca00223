import { readFileSync, writeFileSync } from "node:fs";
import { openReader } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { GLOBE, writeGrids } from "../hdfeos/grids.js";
import { tempDir } from "../support/paths.js";
import { failure } from "./support/reading.js";

const folder = tempDir();
const open = (grids, more) => openReader(writeGrids(folder, grids, more));
const physical = (variable) => [...variable.read(undefined, { values: "physical" }).data];
const core = (id) => ({
  text: { "CoreMetadata.0": `OBJECT = LOCALGRANULEID VALUE = "${id}" END_OBJECT = LOCALGRANULEID` },
});

describe("an HDF-EOS grid that is not on a MISR path", () => {
  it("is read whichever way round its dimensions are, merged or not", () => {
    const fields = {
      Plain: { fill: 2 },
      Turned: { dimensions: "XDim,YDim" },
      Before: { dimensions: "Band,YDim,XDim" },
      After: { dimensions: "YDim,XDim,Band" },
      Bands: { dimensions: "Band", first: 7 },
      MergedA: { merge: 1, first: 100 },
      MergedB: { merge: 1, first: 200 },
    };
    const reader = open({ Globe: { ...GLOBE, dimensions: { Band: 3 }, fields } });
    expect(reader.info.format).toBe("hdf-eos");
    const at = (name) => reader.variable(name).cachedGrid().at({ lat: -45, lon: -45 });
    const names = ["Plain", "Turned", "Before[2]", "After[2]", "MergedA", "MergedB"];
    expect(names.map(at)).toEqual([6, 4, 22, 18, 105, 205]);
    expect([...reader.array("Bands")]).toEqual([7, 8, 9]);
    const plain = reader.variable("Plain");
    expect(physical(plain)).toEqual([1, NaN, 3, 4, 5, 6, 7, 8]);
    expect([...plain.read({ south: 10, north: 80, west: 0, east: 170 }).data]).toEqual([3, 4]);
    expect(() => plain.read({ blocks: [1, 1] })).toThrow(failure("BAD_REGION", /no MISR blocks/));
  });

  it("is MISR's Level 3 by its id, with each grid's own attributes and packing", () => {
    const average = (valid) => ({ Average: { attributes: { valid_range: valid } } });
    const attributes = { "Scale Average": 0.5, "Overflow Average": 8 };
    const reader = open(
      {
        A: { ...GLOBE, fields: average([1, 3]) },
        B: { ...GLOBE, attributes, fields: average([6, 9]) },
      },
      core("MISR_AM1_CGCL_SEP_18_2007_F02_9999.hdf"),
    );
    expect(reader.info).toMatchObject({ format: "misr-hdf", product: "CGCL" });
    expect(reader.variable("A", "Average").statistics()).toMatchObject({ count: 3, max: 3 });
    expect(reader.variable("B", "Average").statistics()).toMatchObject({ count: 2, max: 3.5 });
  });

  // The places are PROJ's. Angles are packed, and the stereographic eccentricity is cut to six decimals.
  it.each([
    ["UTM", [1, 11, 12], 500_000, [36.14021011, -116.99444246]],
    ["southern UTM", [1, -11, 0], 500_000, [-54.15454161, -116.99234407]],
    ["MODIS's sinusoidal", [16, -1, -1, 6371007.181], 1e6, [35.96832709, 11.11730861]],
    ["HDF-EOS's sphere 21", [16, -1, 21], 1e6, [35.96832709, 11.11730861]],
    ["a radius with no code", [16, -1, 0, 6371007.181], 1e6, [35.96832709, 11.11730861]],
    ["EASE", [11, -1, -1, 6371228, 0, 0, 0, 0, 90e6], 1e6, [52.24525756, 165.95532994]],
    [
      "stereographic",
      [6, -1, -1, 6378137, -0.00669438, 0, 0, -45e6, 70e6],
      1e6,
      [53.20926556, 120.95532994],
    ],
  ])("is placed in %s", (_, projection, left, [lat, lon]) => {
    const corners = [left, 4e6, left + 4000, 4e6 - 2000];
    const { transform } = open({ Map: { ...GLOBE, corners, projection } }).variable("Value");
    expect(transform.toLatLon(0, 0)).toEqual({
      lat: expect.closeTo(lat, 7),
      lon: expect.closeTo(lon, 7),
    });
  });

  it("unpacks the minutes of its corners, and crosses the antimeridian", () => {
    const corners = [178_030_000, 1_030_000, -179_030_000, 30_000];
    const { lat, lon } = open({ Pacific: { ...GLOBE, corners } })
      .variable("Value")
      .coordinates();
    expect([lat[0], lat[4], ...lon.slice(0, 4)]).toEqual([
      1.25, 0.75, 178.75, 179.25, 179.75, -179.75,
    ]);
  });

  it.each([
    [{ projection: [99, -1, -1, 6371007.181] }, /Integerized Sinusoidal/],
    [{ origin: 2 }, /origin is not the upper left/],
    [{ corners: [-20, 50, 20, 10] }, /not packed degrees/],
  ])("gives values but no places for %j", (change, cause) => {
    const variable = open({ Odd: { ...GLOBE, ...change } }).variable("Value");
    expect([variable.transform, variable.read().data[7]]).toEqual([undefined, 8]);
    expect(variable.info.problem).toMatch(cause);
    expect(() => variable.coordinates()).toThrow(failure("NO_COORDINATES", cause));
  });

  it("has physical values only where its scaling is certain", () => {
    const doubtful = {
      Large: { scale_factor: 10000, add_offset: 0 },
      Offset: { scale_factor: 0.002, add_offset: 0.49 },
      Calibrated: { scale_factor: 0.01, add_offset: -15000, calibrated_nt: 22 },
      Other: { "SCALE FACTOR": 0.1 },
    };
    const all = { ...doubtful, Small: { scale_factor: 0.25, add_offset: 0 }, One: { Slope: 1 } };
    const fields = Object.entries(all).map(([name, attributes]) => [name, { attributes }]);
    const reader = open({ Globe: { ...GLOBE, fields: Object.fromEntries(fields) } });
    expect(["Small", "One"].map((name) => physical(reader.variable(name))[1])).toEqual([0.5, 2]);
    for (const name of Object.keys(doubtful)) {
      const variable = reader.variable(name);
      expect([variable.read().data[1], variable.info.scale]).toEqual([2, undefined]);
      expect(variable.info.problem).toMatch(/not certain/);
      expect(() => physical(variable)).toThrow(
        failure("UNSUPPORTED", /not certain.*stored values/),
      );
      expect(() => variable.statistics()).toThrow(failure("UNSUPPORTED", /not certain/));
    }
  });

  it("is refused where its description does not fit its array", () => {
    const file = writeGrids(folder, { Globe: GLOBE });
    const bytes = readFileSync(file);
    bytes.write("DFNT_INT8 ", bytes.indexOf("DFNT_INT16"));
    writeFileSync(file, bytes);
    expect(openReader(file).variables).toMatchObject([{ kind: "unreadable" }]);
  });
});

it("a swath is refused by name, unless there is a grid beside it", () => {
  expect(() => open({}, { swath: "mod04" })).toThrow(
    failure("UNSUPPORTED", /swath "mod04" and no grid/),
  );
  expect(open({ Globe: GLOBE }, { swath: "mod04" }).grids).toEqual(["Globe"]);
  expect(() => open({})).toThrow(failure("UNKNOWN_FORMAT", /no HDF-EOS grid/));
});
