import fc from "fast-check";
import * as misr from "misr-bindgen/misr";
import { expect, it } from "vitest";
import { describeToolkit } from "../support/toolkit.js";
import { hdf } from "./support/granules.js";

const julian = (text) => Date.parse(text) / 86_400_000 + 2440587.5;

describeToolkit("angles", () => {
  it("keeps the sign between -1 and 0 degrees", () => {
    expect(misr.ddToDegMinSec(-0.5)).toEqual({ deg: 0, min: -30, sec: 0 });
    expect(misr.dmsToDegMinSec(-30015)).toEqual({ deg: 0, min: -30, sec: -15 });
    expect(misr.radToDegMinSec(-0.001).min).toBe(-3);
    expect(misr.degMinSecToDms(0, -30, -15)).toBe(-30015);
  });

  it("takes back the parts that it gives", () => {
    const angles = fc.oneof(...[1, 359].map((max) => fc.double({ min: -max, max, noNaN: true })));
    const roundTrip = fc.property(angles, (angle) => {
      const { deg, min, sec } = misr.ddToDegMinSec(angle);
      expect(misr.degMinSecToDd(deg, min, sec)).toBeCloseTo(angle, 9);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 300 });
  });

  it.each([
    [10, -5, 0],
    [0, -30, 15],
    [-0, 30, 0],
    [-(2 ** 31), 0, 0],
  ])("refuses the misplaced sign or overflow in (%d, %d, %d)", (...parts) => {
    expect(() => misr.degMinSecToDd(...parts)).toThrow(RangeError);
  });

  it("refuses NaN where it would become a number, and passes it on elsewhere", () => {
    expect(() => misr.ddToDegMinSec(NaN)).toThrow(/dd must be finite/);
    expect(misr.ddToRad(NaN)).toBeNaN();
  });
});

describeToolkit("times", () => {
  const end = "2010-07-04T12:00:00Z";

  it("takes a Date wherever it takes text", () => {
    const [text, date] = ["2010-07-04T08:30:00.250Z", new Date("2010-07-04T08:30:00.250Z")];
    for (const convert of ["timeToOrbitPath", "dateTimeToJulian", "utcToTai", "utcToUtcJd"]) {
      expect(misr[convert](date)).toEqual(misr[convert](text));
    }
    expect(misr.timeRangeToOrbitList(date, new Date(end))).toEqual([56080, 56081, 56082]);
    expect(() => misr.utcToTai(new Date(NaN))).toThrow(/must be a valid Date/);
    expect(() => misr.utcToTai(Date.now())).toThrow(TypeError);
  });

  it.each(["garbage", "2010-07-04", ""])("refuses the start time %j", (start) => {
    expect(() => misr.timeRangeToOrbitList(start, end)).toThrow(/startTime must be/);
    expect(() => misr.pathTimeRangeToOrbitList(37, start, end)).toThrow(/startTime must be/);
  });

  it("starts at the mission's start for an earlier time", () => {
    const orbits = misr.timeRangeToOrbitList("1999-01-01T00:00:00Z", "2000-02-25T05:00:00Z");
    expect(orbits).toEqual([1000, 1001, 1002]);
  });

  it.each([
    "2010-07-04T20:30:00+02:00",
    "2010-07-04T23:45:10.75-09:30",
    "2010-01-01T00:00:00+14:00",
    "2010-07-04T18:30:00.900Z",
  ])("honours the zone and the fraction in %s", (text) => {
    expect(misr.dateTimeToJulian(text)).toBeCloseTo(julian(text), 8);
    expect(misr.utcToTai(text)).toBe(misr.utcToTai(new Date(text)));
  });

  it.each([
    "2010-13-04T00:00:00Z",
    "2010-02-29T00:00:00Z",
    "2010-07-04T25:00:00Z",
    "2010-07-04T06:30:00 PM",
    "2010-07-04T06:30:00 EST",
  ])("refuses %s", (text) => {
    expect(() => misr.dateTimeToJulian(text)).toThrow(RangeError);
    expect(() => misr.timeToOrbitPath(text)).toThrow(RangeError);
  });

  it("refuses a day that the month lacks", () => {
    expect(() => misr.calToJulian(2100, 2, 29, 0, 0, 0)).toThrow(/month 2 has no day 29/);
    expect(misr.calToJulian(2000, 2, 29, 0, 0, 0)).toBe(julian("2000-02-29T00:00:00Z"));
    expect(() => misr.utcToUtcJd("2010-04-31T00:00:00Z")).toThrow(/no day 31/);
  });

  it.each([NaN, Infinity, 1.7e12])("refuses %d where the date would overrun its text", (value) => {
    expect(() => misr.julianToDateTime(value)).toThrow(RangeError);
    expect(() => misr.taiToUtc(value)).toThrow(RangeError);
    expect(() => misr.utcJdToUtc([value, 0])).toThrow(RangeError);
  });

  it("knows TAI from 1972 and no earlier", () => {
    const start = misr.utcToTai("1972-01-01T00:00:00Z");
    expect(start).toBeCloseTo((Date.UTC(1972, 0) - Date.UTC(1993, 0)) / 1000 - 17, 6);
    expect(misr.taiToUtc(start + 0.5)).toBe("1972-01-01T00:00:00.500000Z");
    expect(() => misr.taiToUtc(start - 100)).toThrow(/1972/);
    expect(() => misr.utcToTai("1971-12-31T00:00:00Z")).toThrow(/1972/);
  });

  it("counts every second around a leap second", () => {
    // 2005 ended with the sixth leap second since 1993.
    const midnight = (Date.UTC(2006, 0) - Date.UTC(1993, 0)) / 1000 + 6;
    for (let second = 0; second <= 60; second++) {
      const text = `2005-12-31T23:59:${String(second).padStart(2, "0")}.500000Z`;
      expect(misr.taiToUtc(midnight - 60.5 + second)).toBe(text);
      expect(misr.utcToTai(text)).toBeCloseTo(midnight - 60.5 + second, 6);
    }
    expect(misr.taiToUtc(midnight + 0.5)).toBe("2006-01-01T00:00:00.500000Z");
    expect(() => misr.utcToTai("2006-12-31T23:59:60Z")).toThrow(/not a leap second/);
  });

  it("rounds the end of a day to the start of the next", () => {
    const jd = julian("2009-12-31T23:59:59.800Z");
    expect(misr.julianToDateTime(jd)).toBe("2010-01-01T00:00:00Z");
    expect(Object.values(misr.julianToCal(jd))).toEqual([2010, 1, 1, 0, 0, 0]);
  });

  it("refuses orbit numbers that overflow", () => {
    const last = 134217716;
    expect(misr.orbitToPath(last)).toBe(((176 + last * 16) % 233) + 1);
    expect(() => misr.orbitToPath(last + 1)).toThrow(RangeError);
    expect(() => misr.orbitToTimeRange(2 ** 31 - 1)).toThrow(RangeError);
  });

  it("refuses time metadata that would overrun or garble the time", () => {
    const meta = misr.timeMetaRead(hdf);
    const { somX, somY } = misr.blsToSomXY(37, 275, 66, 10, 1024);
    // The synthetic camera takes 40.8 ms a line from 18:00:00.
    expect(misr.pixelTime(meta, somX, somY)).toBe("2005-06-04T18:22:38.232000Z");
    for (const wild of [NaN, 1e300]) {
      const coeffLine = meta.coeffLine.with(66, meta.coeffLine[66].with(1, [wild, 1]));
      expect(() => misr.pixelTime(meta.with({ coeffLine }), somX, somY)).toThrow(/block 66/);
    }
    const refTime = meta.refTime.with(66, ["1960-01-01T00:00:00Z", ""]);
    expect(() => misr.pixelTime(meta.with({ refTime }), somX, somY)).toThrow(/refTime\[66\]\[0\]/);
  });
});
