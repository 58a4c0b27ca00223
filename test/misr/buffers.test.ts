import { execFileSync } from "node:child_process";
import { inspect } from "node:util";
import * as misr from "misr-bindgen/misr";
import { expect, it } from "vitest";
import { isLongRun } from "../support/effort.js";
import { root } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";
import { hdf } from "./support/granules.js";

const { DataBuffer, DataType } = misr;
const region = { geo: { ctr: { lat: 30.5, lon: -113.5 } }, hextent: { xlat: 55000, ylon: 55000 } };
const row = (Kind, ...values) => DataBuffer.from(Kind.from(values), [1, values.length]);
const ones = (Kind, { nline, nsample }) =>
  DataBuffer.from(new Kind(nline * nsample).fill(1), [nline, nsample]);

describeToolkit("buffers", () => {
  it.each(
    Object.entries({
      char8: Int8Array,
      uchar8: Uint8Array,
      int8: Int8Array,
      uint8: Uint8Array,
      int16: Int16Array,
      uint16: Uint16Array,
      int32: Int32Array,
      uint32: Uint32Array,
      int64: BigInt64Array,
      uint64: BigUint64Array,
      float: Float32Array,
      double: Float64Array,
    }),
  )("carries %s both ways", (name, Kind) => {
    expect(misr.dataBufferAllocate3D(2, 3, 4, DataType[name]).data).toEqual(new Kind(24));
    const of = (...values) => Kind.from(values, Kind.name.startsWith("Big") ? BigInt : Number);
    const source = misr.dataBufferImport(2, 2, DataType[name], of(1, 2, 3, 4));
    const picked = misr.resampleNearestNeighbor(
      source,
      row(Float32Array, 1, 0),
      row(Float32Array, 0, 1),
    );
    expect([picked.datatype, picked.data]).toEqual([DataType[name], of(3, 2)]);
  });

  it("detaches a view when it is disposed", () => {
    const block = misr.readBlock(hdf, "BlueBand", "Blue Radiance/RDQI", 65, { zeroCopy: true });
    const line = block.row(2);
    expect(line[100]).toBe(4 * (1000 + 3 * 2 + 100));
    expect(inspect(block).length).toBeLessThan(100);
    block.dispose();
    block.dispose();
    expect(line.length).toBe(0);
    expect(() => block.get(0, 0)).toThrow(/disposed/);
    expect(() => misr.upsampleMask(block, 1)).toThrow(/disposed/);
  });

  it("refuses empty, overflowing and typeless buffers", () => {
    const { uint8, double } = DataType;
    expect(() => misr.dataBufferAllocate(0, 3, uint8)).toThrow(/empty/);
    expect(() => misr.dataBufferAllocate3D(1, 0, 3, uint8)).toThrow(/empty/);
    expect(() => misr.dataBufferImport(0, 3, uint8, new Uint8Array())).toThrow(/empty/);
    expect(() => misr.dataBufferImport(2, 3, uint8, new Uint8Array(5))).toThrow(RangeError);
    expect(() => misr.dataBufferImport(1, 1, double, new Uint8Array(1))).toThrow(/for this array/);
    for (const datatype of [-1, 0, 13]) {
      expect(() => misr.dataBufferAllocate(1, 1, datatype)).toThrow(/datatype/);
    }
    for (const overflow of [
      () => misr.dataBufferAllocate(65536, 65537, uint8),
      () => misr.dataBufferAllocate(2, 2 ** 28, double),
      () => misr.dataBufferAllocate3D(2048, 2048, 1025, uint8),
      () => misr.regressionCoeffAllocate(65536, 65537),
      () => misr.createGeoGrid(90, -180, -90, 180, 1e-3, 1e-3),
      () => misr.createGeoGrid(1, 0, 0, 1, 1e-300, 1),
      () => misr.upsampleMask(row(Uint8Array, 1), 65537),
    ]) {
      expect(overflow).toThrow(/overflows/);
    }
  });

  // Copying 2,000 takes a minute, and 150 already make four times the limit.
  const count = isLongRun ? 2000 : 150;
  it.each([false, true])(`keeps ${count} buffers of 8 MB under 300 MB, zeroCopy %s`, (zeroCopy) => {
    const program = `
      import { dataBufferAllocate, DataType } from "misr-bindgen/misr";
      for (let i = 0; i < ${count}; i++) {
        const buffer = dataBufferAllocate(1024, 1024, DataType.double, { zeroCopy: ${zeroCopy} });
        // Untouched pages would not count.
        for (let at = 0, { data } = buffer; at < data.length; at += 512) data[at] = 1;
        ${zeroCopy ? "buffer.dispose();" : ""}
      }
      console.log(process.resourceUsage().maxRSS);`;
    const kilobytes = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: root,
    });
    expect(Number(kilobytes)).toBeGreaterThan(8_000);
    expect(Number(kilobytes) * 1024).toBeLessThan(300e6);
  });
});

describeToolkit("resampling and regression", () => {
  it("gives 0, not the next row, for a sample past the edge", () => {
    const source = DataBuffer.from(Uint8Array.of(1, 2, 3, 4), [2, 2]);
    const lines = row(Float32Array, 1, 0, 1, NaN, 2 ** 31, 1.4);
    const samples = row(Float32Array, -1, 2, -0.5, 0, 1, 1.4);
    const resampled = misr.resampleNearestNeighbor(source, lines, samples);
    expect(resampled.toArray()).toEqual([[0, 0, 3, 0, 0, 4]]);
    expect(samples.get(0, 1)).toBe(2);
  });

  it.each([
    [NaN, 0],
    [-13, -36.5],
  ])("goes on past the point (%d, %d), which it cannot project", (lat, lon) => {
    const map = misr.snapToGrid(37, 1100, region);
    const { line, sample } = misr.latLonToLS(map, 30.5, -113.5);
    const lats = row(Float64Array, 30.5, lat, 30.5, 0);
    const lons = row(Float64Array, -113.5, lon, -113.5, 0);
    const { linebuf, samplebuf } = misr.transformCoordinates(map, lats, lons);
    expect(linebuf.toArray()).toEqual([[line, -1, line, -1]]);
    expect(samplebuf.toArray()).toEqual([[sample, -1, sample, -1]]);
    expect(() => misr.transformCoordinates(map.with({ path: 0 }), lats, lons)).toThrow(/path/);
  });

  it("fits and applies a line, and refuses buffers that do not match their maps", () => {
    const map = misr.snapToGrid(37, 8800, region);
    const [x, y, sigma] = [1, 2, 3].map(() => ones(Float32Array, map));
    x.data.forEach((_, i) => ([x.data[i], y.data[i]] = [i, 2 * i + 3]));
    const mask = ones(Uint8Array, map);
    const fit = (factor) => misr.regressionCoeffCalc(x, mask, y, sigma, mask, map, factor);
    const { regressionCoeff: line, regressionMapInfo: coarse } = fit(2);
    const { regressed } = misr.applyRegression(x, mask, map, line, coarse);
    expect(regressed.equals(y, { tolerance: 1e-3 })).toBe(true);

    expect(() => fit(0)).toThrow(/regressionSizeFactor/);
    expect(() => misr.applyRegression(x, mask, coarse, line, coarse)).toThrow(/source is 14 by 16/);
    expect(() => misr.resampleRegressionCoeff(line, map, map)).toThrow(/validMask is 7 by 8/);
    const bytes = line.with({ intercept: line.validMask });
    expect(() => misr.resampleRegressionCoeff(bytes, coarse, map)).toThrow(/intercept .* float/);
    const negative = map.with({ nline: -1 });
    expect(() => misr.resampleRegressionCoeff(line, coarse, negative)).toThrow(/targetMapInfo/);
  });
});
