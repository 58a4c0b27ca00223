// The helpers that mend and guard the toolkit are plain JavaScript. Here they are given C's recorded
// answers, so that they are tested where there is no toolkit.
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { LEAP_SECONDS, findFileList } from "misr-bindgen/misr";
import * as helpers from "misr-bindgen/misr/helpers";
import * as raw from "misr-bindgen/misr/raw";
import { stringAt } from "misr-bindgen/runtime";
import { describe, expect, it } from "vitest";
import { tempDir } from "../support/paths.js";
import { recordings } from "../support/recorded.js";

const toolkit = recordings("helpers");

const OUTPUTS = {
  int: [() => new Int32Array(1), ([value]) => value],
  double: [() => new Float64Array(1), ([value]) => value],
  pair: [() => new Float64Array(2), (values) => [...values]],
  text: [() => Buffer.alloc(64), (bytes) => bytes.toString().split("\0")[0]],
  allocated: [() => [null], ([address]) => stringAt(address)],
};

/** An unmended function of C, with its outputs by name, or bare if there is one. */
const inC =
  (name, outputs) =>
  (...inputs) =>
    toolkit(`${name}(${inputs})`, () => {
      const kinds = Object.entries(typeof outputs === "string" ? { only: outputs } : outputs);
      const places = kinds.map(([, kind]) => OUTPUTS[kind][0]());
      expect(raw[name](...inputs, ...places)).toBe(0);
      const values = kinds.map(([key, kind], at) => [key, OUTPUTS[kind][1](places[at])]);
      return typeof outputs === "string" ? values[0][1] : Object.fromEntries(values);
    });

const julian = (text) => Date.parse(text) / 86_400_000 + 2440587.5;

describe("angles", () => {
  const toParts = inC("MtkDdToDegMinSec", { deg: "int", min: "int", sec: "double" });

  it.each([
    [-0.5, [0, -30, 0]],
    [-0.515625, [0, -30, -56.25]],
    [0.515625, [0, 30, 56.25]],
    [-101.25, [-101, 15, 0]],
    [0, [0, 0, 0]],
  ])("%d° keeps its sign, in a form that is taken back", (angle, parts) => {
    const found = Object.values(helpers.keepSign(toParts, angle));
    expect(found).toEqual(parts);
    expect(() => helpers.checkDegMinSec(...found)).not.toThrow();
  });

  it.each([
    [10, -5, 0],
    [0, -30, 15],
    [0, -61, 0],
    [-0, 30, 0],
    [-(2 ** 31), 0, 0],
  ])("(%d, %d, %d) is refused", (...parts) => {
    expect(() => helpers.checkDegMinSec(...parts)).toThrow(RangeError);
  });
});

describe("times", () => {
  it.each([
    "2010-07-04T20:30:00+02:00",
    "2010-07-04T23:45:10.75-09:30",
    "2010-01-01T00:00:00+14:00",
    "2010-07-04T18:30:00.900Z",
  ])("%s keeps its zone and its fraction", (text) => {
    const utc = helpers.toTime(text, "time");
    expect([utc.at(-1), Date.parse(utc)]).toEqual(["Z", Date.parse(text)]);
    const found = helpers.julianWithFraction(inC("MtkDateTimeToJulian", "double"), utc);
    expect(found).toBeCloseTo(julian(text), 8);
  });

  it("takes a Date, but not a number or an invalid one", () => {
    expect(helpers.toTime(new Date(1e12), "time")).toBe("2001-09-09T01:46:40.000Z");
    expect(() => helpers.toTime(new Date(NaN), "time")).toThrow(/must be a valid Date/);
    expect(() => helpers.toTime(1e12, "time")).toThrow(TypeError);
  });

  it.each([
    ["2010-13-04T00:00:00Z", /no month 13/],
    ["2010-02-29T00:00:00Z", /month 2 has no day 29/],
    ["2010-07-04T24:00:01Z", /ends at 24:00:00/],
    ["2010-07-04T06:60:00Z", /no minute 60/],
    ["2010-07-04T06:30:61Z", /no second 61/],
    ["2010-07-04T06:30:00 PM", /must be a Date, or a time/],
  ])("%s is refused", (text, cause) => {
    expect(() => helpers.toTime(text, "time")).toThrow(cause);
  });

  it("leaves to C what C reports, except for a start time", () => {
    expect(helpers.toTime("garbage", "time")).toBe("garbage");
    expect(helpers.toUtc("2010-13-04T00:00:00Z", "time")).toBe("2010-13-04T00:00:00Z");
    expect(() => helpers.toUtc("2010-04-31T00:00:00Z", "time")).toThrow(/no day 31/);
    expect(() => helpers.toStartTime("2010-07-04", "start")).toThrow(/start must be/);
  });

  it("knows each month's days, as Date does", () => {
    for (const year of [1900, 2000, 2004, 2005]) {
      for (let month = 1; month <= 12; month++) {
        const days = new Date(Date.UTC(year, month, 0)).getUTCDate();
        expect(() => helpers.checkCalendar(year, month, days, 0, 0, 0)).not.toThrow();
        expect(() => helpers.checkCalendar(year, month, days + 1, 0, 0, 0)).toThrow(/no day/);
      }
    }
    expect(() => helpers.checkJulianParts([julian("9999-12-31"), 0.5])).not.toThrow();
    expect(() => helpers.checkJulianParts([julian("9999-12-31"), 1])).toThrow(/years 1 to 9999/);
  });

  it("rounds the end of a day to the start of the next, where C gives hour 24", () => {
    const jd = julian("2009-12-31T23:59:59.800Z");
    const toText = inC("MtkJulianToDateTime", "text");
    const fields = ["year", "month", "day", "hour", "min", "sec"].map((name) => [name, "int"]);
    const toFields = inC("MtkJulianToCal", Object.fromEntries(fields));
    expect(toText(jd)).toContain("T24");
    expect(helpers.textBeforeMidnight(toText, jd)).toBe("2010-01-01T00:00:00Z");
    expect(Object.values(helpers.calendarBeforeMidnight(toFields, jd))).toEqual([
      2010, 1, 1, 0, 0, 0,
    ]);
    expect(helpers.textBeforeMidnight(toText, jd - 0.25)).toBe("2009-12-31T18:00:00Z");
  });
});

describe("leap seconds", () => {
  const toTai = (text) => helpers.utcToTai(inC("MtkUtcToTai", "double"), text, LEAP_SECONDS);
  const toUtc = (tai) => helpers.taiToUtc(inC("MtkTaiToUtc", "text"), tai, LEAP_SECONDS);

  // The IERS's count of leap seconds since 1993.
  it.each([
    ["2005-12-31", 6],
    ["2012-06-30", 8],
    ["2016-12-31", 10],
  ])("every second is counted at the end of %s", (day, count) => {
    const midnight = (Date.parse(day) - Date.UTC(1993, 0)) / 1000 + 86400 + count;
    for (const second of [0, 20, 24, 27, 30, 58, 59, 60]) {
      const text = `${day}T23:59:${String(second).padStart(2, "0")}.500000Z`;
      expect(toUtc(midnight - 60.5 + second)).toBe(text);
      expect(toTai(text)).toBeCloseTo(midnight - 60.5 + second, 6);
    }
    expect(toUtc(midnight + 0.5)).toMatch(/-01T00:00:00.500000Z$/);
  });

  it("are refused where there was none", () => {
    expect(() => toTai("2006-12-31T23:59:60Z")).toThrow(/not a leap second/);
    expect(() => helpers.utcToTai(() => 0, "1971-12-31T00:00:00Z", LEAP_SECONDS)).toThrow(/1972/);
  });

  it("do not count in a Julian date before they have happened", () => {
    // TAI - UTC was 36 s until 2017 began in UTC.
    const [day, fraction] = helpers.taiJdToUtcJd(
      inC("MtkTaiJdToUtcJd", "pair"),
      Float64Array.of(2457754.5, 0.0001),
      LEAP_SECONDS,
    );
    expect([day, fraction]).toEqual([2457753.5, expect.closeTo(1.0001 - 36 / 86400, 10)]);
  });
});

describe("names", () => {
  it.each(["Red Radiance", "LandBRF[2][8]", "Raw NDVI", "x".repeat(68)])(
    "%s may be a field",
    (name) => {
      expect(() => helpers.checkFieldName(name, "field")).not.toThrow();
      expect(() => helpers.checkDerivedField(name, "field")).not.toThrow();
    },
  );

  it.each(["LandBRF[2,8]", "LandBRF[-1]", "LandBRF[010]", "x".repeat(69)])("%s may not", (name) => {
    expect(() => helpers.checkFieldName(name, "field")).toThrow(RangeError);
  });

  it("tells derived fields from stored ones and from near misses", () => {
    expect(() => helpers.checkStoredField("Red Radiance/RDQI", "field")).not.toThrow();
    for (const name of ["Red Brf", "Flag LandBRF[0][0]"])
      expect(() => helpers.checkStoredField(name, "field")).toThrow(/is derived/);
    expect(() => helpers.checkDerivedField("Red Radiances", "field")).toThrow(/not a field/);
  });

  it.each([
    ["AS_LAND", 68050, "F08_0023", "AS_LAND_P168_O068050_F08_0023.nc"],
    ["as_aerosol_firstlook", 68050, "f13_0023", "AS_AEROSOL_FIRSTLOOK_P168_O068050_F13_0023.nc"],
    ["TC_CLOUD", 121388, "F02_0030", "TC_CLOUD_P168_O121388_F02_0030.nc"],
    ["AS_LAND", 68050, "F07_0022", "AS_LAND_P168_O068050_F07_0022.hdf"],
    ["AS_AEROSOL", 68050, "F12_0022", "AS_AEROSOL_P168_O068050_F12_0022.hdf"],
    ["AGP", 0, "F01_24", "AGP_P168_F01_24.hdf"],
  ])("%s %d %s ends as its format does", (product, orbit, version, expected) => {
    const make = inC("MtkMakeFilename", "allocated");
    const args = ["data", product, null, 168, orbit, version];
    expect(() => helpers.checkFilenameParts(...args)).not.toThrow();
    expect(helpers.withExtension(make, args)).toBe(`data/MISR_AM1_${expected}`);
  });

  it("cuts the version out of a granule's id", () => {
    const versionOf = (id) => helpers.granuleVersion("file", () => id);
    expect(versionOf("MISR_AM1_AS_LAND_P037_O029058_F08_0023.nc")).toBe("F08_0023");
    expect(versionOf("MISR_AM1_AGP_P177_F01_24.b054-070.hdf")).toBe("F01_24");
    expect(() => versionOf("mine.hdf")).toThrow(/no version/);
  });

  describe("findFileList", () => {
    const folder = join(tempDir(), "granules");
    const [NC, HDF, AGP, PP] = [
      "AS_LAND_P168_O068050_F08_0023.nc",
      "AS_LAND_P168_O068050_F07_0022.hdf",
      "AGP_P168_F01_24.hdf",
      "PP_P168_AN_22.hdf",
    ];
    mkdirSync(folder);
    for (const name of [NC, `${NC}.xml`, HDF, AGP, PP, "AGP_P169_F01_24.hdf"])
      writeFileSync(join(folder, `MISR_AM1_${name}`), "");

    it.each([
      ["AS_LAND", null, ".*", ".*", [HDF, NC]],
      ["AS_LAND", null, "068050", "F08_0023", [NC]],
      ["AS_LAND", null, "068051", ".*", []],
      ["AGP", null, ".*", ".*", [AGP]],
      ["AGP", ".*", "", "F01_24", [AGP]],
      ["AGP", "AN", ".*", ".*", []],
      ["PP", "AN", ".*", ".*", [PP]],
      ["AS_LAND", null, "0", ".*", []],
      [".*", null, "068050", ".*", [HDF, NC]],
      [".*", null, ".*", ".*", [AGP, HDF, NC, PP]],
    ])("finds %s, camera %s, orbit %j, version %s", (product, camera, orbit, version, names) => {
      const found = findFileList(folder, product, camera, "168", orbit, version);
      expect(found.map((file) => basename(file))).toEqual(names.map((name) => `MISR_AM1_${name}`));
    });
  });
});
