import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as gctp from "misr-bindgen/gctp";
import * as raw from "misr-bindgen/gctp/raw";
import { afterEach, describe, expect, it } from "vitest";
import { DEGREE, needTables, params, realTables, reference, thrownBy } from "../support/gctp.js";
import { root, tempDir } from "../support/paths.js";

const camel = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

it("has a wrapper and a raw function for everything that the header declares", () => {
  const { functions } = JSON.parse(readFileSync(join(root, "headers/gctp/abi.json"), "utf8"));
  expect(functions.length).toBeGreaterThan(150);
  for (const { name } of functions) {
    expect(gctp[camel(name)], name).toBeTypeOf("function");
    expect(raw[name], name).toBeTypeOf("function");
  }
});

it("says so when a declared function is not in the library", () => {
  const error = thrownBy(() => gctp.closeFile());
  expect(error.code).toBe("SYMBOL_NOT_FOUND");
  expect(error.message).toContain("close_file");
});

it("gives the small functions' answers as C gets them", () => {
  const calls = [
    ["asinz", 1.5],
    ["msfnz", 0.08, 0.6, 0.8],
    ["qsfnz", 0.08, 0.6, 0.8],
    ["tsfnz", 0.08, 0.6435, 0.6],
    ["mlfn", 0.998, 0.0025, 2.6e-6, 3e-9, 0.7],
    ...["e0fn", "e1fn", "e2fn", "e3fn", "e4fn"].map((name) => [name, 0.0067]),
    ["pakcz", -1115530.5],
    ["pakr2dm", 0.7],
    ["adjust_lon", 7],
    ["sign", -2],
    ["calc_utm_zone", -111],
    ["paksz", 29030015.5, "&flag"],
    ["phi1z", 0.08, 1.1, "&flag"],
    ["phi2z", 0.08, 0.4, "&flag"],
    ["phi3z", 0.7, 0.998, 0.0025, 2.6e-6, 3e-9, "&flag"],
  ];
  const lines = calls.map(([name, ...args]) => `printf("%.17g\\n", (double) ${name}(${args}));`);
  const source = `#include <stdio.h>\n#include <proj.h>\nint main(void) { long flag; ${lines.join("")} }`;
  const flags = execFileSync("pkg-config", ["--cflags", "--libs", "gctp"], { encoding: "utf8" });
  const program = join(tempDir(), "answers");
  const compile = ["-w", "-xc", "-", "-o", program, ...flags.trim().split(/\s+/), "-lm"];
  execFileSync(process.env.CC ?? "cc", compile, { input: source });
  const answers = execFileSync(program, { encoding: "utf8" }).trim().split("\n").map(Number);
  expect(
    calls.map(([name, ...args]) => gctp[camel(name)](...args.filter((arg) => arg !== "&flag"))),
  ).toEqual(answers);
});

it("gives several outputs as an object", () => {
  expect(gctp.sphdz(12, params())).toEqual({
    rMajor: 6378137,
    rMinor: 6356752.314245,
    radius: 6370997,
  });
  // On a sphere's central meridian, the latitude is the distance from the equator.
  expect(gctp.phi4z(0, 1, 0, 0, 0, 0.5, 0.25).phi).toBeCloseTo(0.5, 12);
  expect(gctp.sincos(0)).toEqual({ sinVal: 0, cosVal: 1 });
  expect(gctp.untfz(gctp.INT_FEET, gctp.METER)).toBe(0.3048);
});

it.for([
  [() => gctp.untfz(gctp.METER, gctp.DEGREE), 1101, /angle cannot be converted/],
  [() => gctp.paksz(29_099_000), 1116, /DDDMMMSSS/],
  [() => gctp.forInit(gctp.HAMMER, 0, params({ 4: 400e6 }), 19, null, null), 1116, /DDDMMMSSS/],
  [() => gctp.forInit(gctp.UTM, 61, params(), 12, null, null), 11, /1 to 60/],
  [() => gctp.forInit(gctp.UTM, 61, params(), 19, null, null), 11, /1 to 60/],
  [() => gctp.alberforint(6378137, 6356752, 0.5, -0.5, 0, 0, 0, 0), 31, /no cone/],
  [() => gctp.forInit(gctp.ORTHO, 0, params(), 19, null, null)(3, 0), 143, /far side/],
  [() => gctp.invInit(gctp.GOOD, 0, params(), 19, null, null)(-4.4e6, 8e6), -2, /interruption/],
  [() => gctp.phi2z(0.08, NaN), 2, /converge/],
  [() => gctp.phi4z(0, 1, 0, 0, 0, NaN, 0), 4, /converge/],
])("passes on GCTP's own errors: %#", ([call, status, message]) => {
  const error = thrownBy(call);
  expect(error).toBeInstanceOf(gctp.GctpError);
  expect(error.status).toBe(status);
  expect(error.message).toMatch(message);
});

describe("gctp", () => {
  const degrees = [gctp.GEO, 0, params(), gctp.DEGREE, 12];
  const convert = (point, from, to) =>
    gctp.gctp(point, ...from, 3, null, 3, null, ...to, realTables.nad27, realTables.nad83);

  it("finds each point's own UTM zone", () => {
    for (const name of ["UTM", "UTM south"]) {
      const { lon, lat, gctp: expected } = reference(name).points[1];
      const [x, y] = convert([lon, lat], degrees, [gctp.UTM, 0, params(), gctp.METER, 12]);
      expect(Math.hypot(x - expected[0], y - expected[1])).toBeLessThan(1e-6);
    }
  });

  it("fails the same way twice", () => {
    const call = () => convert([0, 0], degrees, [gctp.UTM, 99, params(), gctp.METER, 12]);
    expect([thrownBy(call).status, thrownBy(call).status]).toEqual([11, 11]);
  });

  it.for([
    ["SPCS NAD83 Arizona Central", 0.3048],
    ["SPCS NAD83 California 6", 1200 / 3937],
    ["SPCS NAD27 Arizona Central", 1200 / 3937],
  ])("uses the legal unit of %s", ([name, metres], context) => {
    needTables(context);
    const { zone, spheroid, points } = reference(name);
    const plane = [gctp.SPCS, zone, params(), gctp.STPLN_TABLE, spheroid];
    const point = convert([points[1].lon, points[1].lat], degrees, plane);
    expect(point[1] * metres).toBeCloseTo(points[1].gctp[1], 5);
    expect(convert(point, plane, degrees)[1]).toBeCloseTo(points[1].lat, 8);
  });
});

describe("reports", () => {
  afterEach(() => gctp.init(3, 3, null, null));

  it("go to the files that init names", () => {
    const [errors, report] = ["errors", "report"].map((name) => join(tempDir(), name));
    gctp.init(1, 1, errors, report);
    gctp.hamforint(6370997, 10 * DEGREE, 0, 0);
    gctp.genrpt(1.5, "100%s sure");
    gctp.pError("what", "where");
    expect(readFileSync(report, "utf8")).toMatch(/HAMMER[^]*10\.0+ degrees[^]*100%s sure 1\.50*/);
    expect(readFileSync(errors, "utf8")).toBe("[where] what\n");
  });

  it("are refused a file on which GCTP would crash", () => {
    const folder = tempDir();
    expect(thrownBy(() => gctp.init(1, 3, join(folder, "no", "log"), null)).code).toBe("ENOENT");
    expect(thrownBy(() => gctp.init(3, 2, null, folder)).code).toBe("EISDIR");
    expect(() => gctp.init(1, 3, join(folder, "é".repeat(125)), null)).toThrow(/255 bytes/);
    expect(thrownBy(() => gctp.init(1, 3, null, null)).status).toBe(6);
  });
});
