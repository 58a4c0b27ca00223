import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as hdf from "misr-bindgen/hdfeos";
import { describe, expect, it } from "vitest";
import { RADIANCE } from "../earth/support/reading.js";
import { root, tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";

const PACKED = "Blue Radiance/RDQI";
const as = (Type, bytes) => [...new Type(bytes.buffer, 0, bytes.length / Type.BYTES_PER_ELEMENT)];
/** The formula that the synthetic granule was written from, for block 66. */
const packed = (line, sample) => 4 * (1500 + 3 * line + sample) + ((line + sample) % 3);

function using(handle, work) {
  try {
    return work(handle);
  } finally {
    handle.dispose();
  }
}
const withBlue = (work) =>
  using(hdf.openGridFile(RADIANCE), (file) => work(hdf.attachGrid(file, "BlueBand")));

describe("grids", () => {
  it("describes a grid and its fields", () => {
    expect(hdf.gridNames(RADIANCE).slice(0, 3)).toEqual(["BlueBand", "GreenBand", "RedBand"]);
    withBlue((grid) => {
      expect(hdf.gridExtent(grid)).toEqual({
        xSize: 128,
        ySize: 512,
        upperLeft: [7460750, 1090650],
        lowerRight: [7601550, 527450],
      });
      expect(hdf.gridProjection(grid)).toMatchObject({ system: hdf.GCTP_SOM, spheroid: 12 });
      expect([hdf.gridOrigin(grid), hdf.gridPixelRegistration(grid)]).toEqual([0, 0]);
      expect([...hdf.gridDimensions(grid)]).toEqual([["SOMBlockDim", 180]]);
      expect(hdf.dimensionSize(grid, "SOMBlockDim")).toBe(180);
      expect(hdf.blockOffsets(grid, "r").slice(0, 4)).toEqual([0, 16, 0, 16]);
      expect(hdf.fieldNames(grid)).toEqual([PACKED]);
      expect(hdf.fieldInfo(grid, PACKED)).toEqual({
        type: hdf.DFNT_UINT16,
        shape: [180, 128, 512],
        dimensions: ["SOMBlockDim", "XDim", "YDim"],
      });
      expect(hdf.fieldTiling(grid, PACKED)).toEqual([1, 128, 512]);
      expect(hdf.fieldCompression(grid, PACKED).method).toBe(hdf.HDFE_COMP_DEFLATE);
      expect(as(Uint16Array, hdf.fieldFill(grid, PACKED))).toEqual([65515]);
      expect(hdf.gridAttributeNames(grid)).toContain("Scale factor");
      expect(as(Float64Array, hdf.readGridAttribute(grid, "Scale factor"))).toEqual([0.047]);
    });
  });

  it("reads parts, strides and tiles", () => {
    withBlue((grid) => {
      const bytes = hdf.readField(grid, PACKED, [65, 10, 100], [1, 5, 7], [1, 2, 2]);
      expect(as(Uint16Array, bytes)).toEqual(
        [10, 15].flatMap((line) => [100, 107].map((sample) => packed(line, sample))),
      );
      expect(as(Uint16Array, hdf.readTile(grid, PACKED, [65, 0, 0]))[5220]).toBe(packed(10, 100));
    });
  });

  it("refuses what would overrun memory, and names what is missing", () => {
    withBlue((grid) => {
      const read = (...slab) => hdf.readField(grid, PACKED, ...slab);
      expect(() => read([0, 0], [1, 1], [1, 1])).toThrow(/start .*3/);
      expect(() => read([0, 127, 0], [1, 1, 1], [1, 2, 1])).toThrow(
        /dimension 1, whose size is 128/,
      );
      expect(() => read([0, 0, -1], [1, 1, 1], [1, 1, 1])).toThrow(RangeError);
      expect(() => read([0, 0, 0], [1, 0, 1], [1, 1, 1])).toThrow(RangeError);
      expect(() => hdf.readTile(grid, PACKED, [0, 1, 0])).toThrow(RangeError);
      expect(() => hdf.fieldInfo(grid, "x".repeat(500))).toThrow(/at most 75 bytes/);
      expect(() => hdf.fieldInfo(grid, "Nope")).toThrow(/"Nope".*no such/);
      expect(() => hdf.dimensionSize(grid, "Nope")).toThrow(/Nope/);
      expect(() => hdf.blockOffsets(grid, "w")).toThrow(/only reads/);
    });
    const text = join(tempDir(), "text.hdf");
    writeFileSync(text, "not HDF");
    expect(() => hdf.openGridFile(text)).toThrow(/not an HDF4 file/);
    expect(() => hdf.openSdFile(`${text}.absent`)).toThrow(/ENOENT|no such file/i);
  });
});

it("reads attributes and datasets", () => {
  using(hdf.openSdFile(RADIANCE), (file) => {
    expect(hdf.sdFileInfo(file)).toEqual({ datasets: 10, attributes: 19 });
    expect(hdf.attributeInfo(file, 2)).toEqual({ name: "Path_number", type: 24, count: 1 });
    expect(as(Int32Array, hdf.readAttribute(file, 2))).toEqual([37]);
    expect(() => hdf.readAttribute(file, 19)).toThrow(/SDattrinfo/);
    const dataset = hdf.selectDataset(file, hdf.findDataset(file, "SolarZenith"));
    expect(hdf.datasetInfo(dataset)).toMatchObject({ shape: [180, 8, 32], attributes: 3 });
    expect(hdf.dimensionInfo(hdf.dimensionId(dataset, 1)).name).toBe("XDim:GeometricParameters");
    expect(Buffer.from(hdf.readAttribute(dataset, 1)).toString()).toBe("degrees");
    const bytes = hdf.readDataset(dataset, [65, 4, 16], [1, 1, 1], [1, 1, 1]);
    expect(as(Float64Array, bytes)).toEqual([20 + 1 + 4 / 8 + 16 / 256]);
  });
});

it("reads tables", () => {
  using(hdf.openTableFile(RADIANCE), (file) => {
    expect(hdf.findTable(file, "Nope")).toBe(0);
    const table = hdf.attachTable(file, hdf.findTable(file, "PerBlockMetadataCommon"), "r");
    expect([hdf.countRecords(table), hdf.countColumns(table)]).toEqual([68, 7]);
    expect([hdf.columnName, hdf.columnType, hdf.columnWidth].map((ask) => ask(table, 0))).toEqual([
      "Block_number",
      hdf.DFNT_INT32,
      1,
    ]);
    expect(() => hdf.columnName(table, 7)).toThrow(/7 columns/);
    expect(() => hdf.readRecords(table, 1)).toThrow(/selectColumns/);
    hdf.selectColumns(table, "Block_number");
    hdf.seekRecord(table, 65);
    expect(as(Int32Array, hdf.readRecords(table, 2))).toEqual([66, 67]);
    expect(() => hdf.readRecords(table, 2)).toThrow(/2 more records/);
  });
});

it("closes what was opened in a file with the file, and leaks neither ids nor descriptors", () => {
  const descriptors = () => readdirSync("/dev/fd").length;
  const grid = withBlue((open) => open);
  expect(() => hdf.fieldNames(grid)).toThrow(/disposed/);
  const before = descriptors();
  // HDF-EOS has room for 800 grids.
  for (let turn = 0; turn < 150; turn++) {
    using(hdf.openGridFile(RADIANCE), (file) => {
      for (let each = 0; each < 6; each++) hdf.attachGrid(file, "RedBand");
    });
  }
  expect(descriptors()).toBe(before);
});

describeToolkit("beside the toolkit", () => {
  const STEPS = {
    hdfeos: `const file = hdf.openGridFile(path);
      const bytes = hdf.readField(hdf.attachGrid(file, "BlueBand"), field, [65, 10, 100], [1, 1, 1], [1, 1, 1]);
      return new Uint16Array(bytes.buffer)[0];`,
    toolkit: `return [misr.readBlock(path, "BlueBand", field, 66).get(10, 100), misr.blsToLatLon(37, 1100, 5, 0, 0).lat];`,
    earth: `return earth.createProjection({ system: "spaceObliqueMercator", misrPath: 37 }).inverse({ x: 8024500, y: 563200 }).lat;`,
  };

  it.each(["hdfeos toolkit earth", "toolkit hdfeos earth", "earth hdfeos toolkit"])(
    "each is right in the order %s",
    (order) => {
      const calls = `${order} ${order}`
        .split(" ")
        .map((name) => `${name}: (() => { ${STEPS[name]} })()`);
      const script = `import * as hdf from "misr-bindgen/hdfeos"; import * as misr from "misr-bindgen/misr";
        import * as earth from "misr-bindgen/earth";
        const [path, field] = ${JSON.stringify([RADIANCE, PACKED])};
        console.log(JSON.stringify({ ${calls} }));`;
      const args = ["--input-type=module", "-e", script];
      const found = JSON.parse(execFileSync(process.execPath, args, { cwd: root }));
      // The latitude is PROJ's.
      const lat = expect.closeTo(71.0102803, 6);
      expect(found).toEqual({
        hdfeos: packed(10, 100),
        toolkit: [packed(10, 100), lat],
        earth: lat,
      });
    },
  );
});
