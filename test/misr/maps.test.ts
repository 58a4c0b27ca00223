import * as misr from "misr-bindgen/misr";
import { expect, it } from "vitest";
import { describeToolkit } from "../support/toolkit.js";
import { thrown } from "../support/thrown.js";
import { hdf } from "./support/granules.js";

const region = { geo: { ctr: { lat: 30.5, lon: -113.5 } }, hextent: { xlat: 55000, ylon: 55000 } };
const sized = (xlat, ylon) => ({ ...region, hextent: { xlat, ylon } });
const mapAt = (resolution) => misr.snapToGrid(37, resolution, region);

describeToolkit("coordinates", () => {
  it.each([-275, 1000])("refuses the resolution %d", (resolution) => {
    expect(() => mapAt(resolution)).toThrow(/resolution must divide/);
    expect(() => misr.blsToSomXY(37, resolution, 1, 0, 0)).toThrow(/must divide/);
  });

  it("refuses to divide by a resolution of 0", () => {
    expect(() => mapAt(0)).toThrow(/resolution must divide/);
  });

  it("refuses NaN and swapped coordinates, naming the element", () => {
    expect(() => misr.latLonToSomXY(37, -113.5, 30.5)).toThrow(/lat must be from -90 to 90/);
    expect(() => misr.latLonToSomXYAry(37, [0, NaN], [0, 0])).toThrow(/lat\[1\]/);
    expect(() => misr.blsToSomXY(37, 275, 1, NaN, 0)).toThrow(/line must be finite/);
    expect(() => misr.somXYToLS(mapAt(1100), NaN, 0)).toThrow(/somX must be finite/);
    expect(() => misr.setRegionByUlcLrc(NaN, 0, 0, 1)).toThrow(/ulcLat must be finite/);
    expect(() => misr.somXYToLatLon(37, 1e7, 5e7)).toThrow(/somY/);
  });

  it("fills the caller's arrays, and refuses arrays of unequal length", () => {
    const [somX, somY] = [new Float64Array(1), new Float64Array(1)];
    expect(misr.latLonToSomXYAry(37, [30], [-113], { somX, somY }).somX).toBe(somX);
    expect({ somX: somX[0], somY: somY[0] }).toEqual(misr.latLonToSomXY(37, 30, -113));
    expect(() => misr.latLonToSomXYAry(37, [30, 31], [-113])).toThrow(RangeError);
  });

  it("marks pixels off the map in a partial result, even in reused arrays", () => {
    const [map, lat, lon] = [mapAt(1100), Float64Array.of(7, 7), Float64Array.of(7, 7)];
    const error = thrown(() => misr.lsToLatLonAry(map, [1, -5], [1, 1], { lat, lon }));
    expect(error.code).toBe("MTK_OUTBOUNDS");
    expect([...error.partial.lat]).toEqual([misr.lsToLatLon(map, 1, 1).lat, NaN]);
  });

  it("refuses a map with wild fields", () => {
    const map = mapAt(17600);
    expect(() => misr.somXYToLS(map.with({ resolution: 0 }), 0, 0)).toThrow(/positive resolution/);
    for (const wild of [
      { endBlock: 2 ** 31 - 1 },
      { startBlock: 67 },
      { nline: 0 },
      { nline: 65536, nsample: 65537 },
      { path: 0 },
      { pp: map.pp.with({ nline: 2 ** 30 }) },
    ]) {
      expect(() => misr.createLatLon(map.with(wild))).toThrow(RangeError);
    }
    expect(() => misr.changeMapResolution(map.with({ nline: 2 ** 20 }), 275)).toThrow(/span/);
  });

  it("refuses to locate pixels that straddle the blocks' own", () => {
    expect(() => misr.createLatLon(mapAt(35200))).toThrow(/lsToLatLonAry/);
  });
});

describeToolkit("regions", () => {
  it.each(["", "-275m", "nan m", "inf km", "1.1", "1e999m"])("refuses the units %j", (units) => {
    expect(() => misr.setRegionByLatLonExtent(0, 0, 1, 1, units)).toThrow(/extentUnits must be/);
  });

  it.each([
    ["kilometers", 500],
    ["M", 0.5],
    ["275 meters", 137.5],
    ["1.1km", 550],
  ])("takes the units %j", (units, half) => {
    expect(misr.setRegionByLatLonExtent(0, 0, 1, 1, units).hextent.xlat).toBeCloseTo(half, 9);
  });

  it.each([NaN, -1, 1e10])("refuses the half extent %d", (half) => {
    expect(() => misr.snapToGrid(37, 275, sized(half, 1))).toThrow(/region.hextent/);
  });

  it("refuses a read whose size overflows, but only at a resolution where it does", () => {
    const world = sized(1e7, 1e7);
    expect(() => misr.readData(hdf, "RedBand", "Red DN", world)).toThrow(/overflows/);
    const { databuf } = misr.readData(hdf, "GeometricParameters", "SolarZenith", world);
    expect(databuf.shape).toEqual([1137, 1138]);
  });

  it("finds the last block when the swath leaves the region and returns", () => {
    // The swath's left edge moves right from block 3 on, and comes back at block 35.
    const first = misr.blsToSomXY(37, 275, 1, 0, 0);
    const last = misr.blsToSomXY(37, 275, 40, 500, 0);
    const strip = misr.setRegionByPathSomUlcLrc(37, first.somX, 500_000, last.somX, 530_000);
    expect(misr.regionPathToBlockRange(strip, 37)).toEqual({ startBlock: 1, endBlock: 40 });
  });
});

describeToolkit("maps in other projections", () => {
  const grid = (half) => misr.genericMapInfo(-half, -half, half / 2, half / 2, 4, 4, 0, 0);
  const projection = (code, sphere = 19, zone = 11) =>
    misr.gctpProjInfo(code, sphere, zone, Array(15).fill(0));

  it.each([-1, 0, 2, 32, 100, 5000])("refuses the projection code %d", (code) => {
    expect(() => misr.gctpCreateLatLon(grid(1e3), projection(code))).toThrow(/projCode/);
    expect(() => misr.setRegionByGenericMapInfo(grid(1e3), projection(code), 1)).toThrow(
      /projCode/,
    );
  });

  it("refuses an unknown spheroid or zone, and wild coordinates", () => {
    expect(() => misr.gctpCreateLatLon(grid(1e3), projection(1, 23))).toThrow(/sphereCode/);
    expect(() => misr.gctpCreateLatLon(grid(1e3), projection(1, 12, 99))).toThrow(/zone/);
    expect(() => misr.gctpCreateLatLon(grid(1e8), projection(21))).toThrow(/Robinson/);
    const flat = grid(1e3).with({ tline: [0, 0, 0, 0] });
    expect(() => misr.gctpCreateLatLon(flat, projection(1))).toThrow(/finite coordinates/);
  });

  it("survives a bad Integerized Sinusoidal between two good ones", () => {
    const locate = (zones) => {
      const params = Array(15).fill(0).with(8, zones);
      return misr.gctpCreateLatLon(grid(4e6), misr.gctpProjInfo(31, 19, 0, params)).latitude;
    };
    const before = locate(21600);
    expect(() => locate(3)).toThrow(/even number of zones/);
    expect(locate(21600).equals(before)).toBe(true);
    expect(before.get(0, 0)).toBeCloseTo((3e6 / 6370997) * (180 / Math.PI), 9);
  });

  it("gives NaN off the Earth", () => {
    const [orthographic, radius] = [projection(14), 6370997];
    const { latitude } = misr.gctpCreateLatLon(grid(8e6), orthographic);
    expect([latitude.get(0, 0), latitude.get(3, 3)]).toEqual([NaN, NaN]);
    expect(latitude.get(1, 1)).toBeCloseTo((Math.asin(2e6 / radius) * 180) / Math.PI, 9);
    expect(() => misr.setRegionByGenericMapInfo(grid(8e6), orthographic, 1)).toThrow(
      /off the Earth/,
    );
  });
});
