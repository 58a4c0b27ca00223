import { openReader, unitConverter } from "misr-bindgen/earth";
import { expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { failure } from "./support/reading.js";

it.each([
  [1, "mile", 5280, "ft"],
  [36, "km/h", 10, "m s-1"],
  [1, "knots", 1.852, "kilometres per hour"],
  [1, "atm", 1013.25, "hPa"],
  [1, "mbar", 100, "N/m^2"],
  [212, "degF", 100, "degree_Celsius"],
  [-40, "°C", -40, "fahrenheit"],
  [0, "degrees C", 273.15, "Kelvin"],
  [10, "W m-2 sr-1 um-1", 1, "mW/cm2/sr/µm"],
  [1, "kg m**-2 s**-1", 8640, "g.cm-2.day-1"],
  [180, "degrees", Math.PI, "rad"],
  [0.5, "1", 50, "%"],
  [35, "1e-3", 3.5, "percent"],
  [1, "mg/L", 1, "g m-3"],
  [2, "ms", 0.002, "seconds"],
])("%d %s is %d %s", (from, fromUnits, to, toUnits) => {
  expect(unitConverter(fromUnits, toUnits)(from)).toBeCloseTo(to, 9);
  expect(unitConverter(toUnits, fromUnits)(to)).toBeCloseTo(from, 9);
});

it.each([
  ["m", "s", /different things/],
  ["degrees", "1", /different things/],
  ["furlong/s", "m/s", /"furlong" is not known/],
  ["degC/km", "K/m", /"degC" is not known/],
  ["m^1.5", "m", /Cannot understand/],
  ["m^", "m", /Cannot understand/],
  ["(m", "m", /Cannot understand/],
  ["0 m", "m", /Cannot understand/],
  ["0.1 degC", "K", /"degC" is not known/],
  ["(K @ 273.15)/10", "K", /Cannot understand/],
  ["days since 2000-01-01", "s", /"since" is not known/],
  ["m/", "m", /Cannot understand/],
  ["", "m", /Cannot understand/],
])("refuses %j to %j", (from, to, message) => {
  expect(() => unitConverter(from, to)).toThrow(failure("BAD_UNITS", message));
});

// The factors are from ut_parse, of UDUNITS 2.2.28.
it.each([
  ["10-3", "1", 1e-3],
  ["10^3 m", "m", 1e3],
  ["10**-3 kg", "g", 1],
  ["10³ m", "km", 1],
  ["1E-3 m", "m", 1e-3],
  ["1.e-3 m", "m", 1e-3],
  [".5 m", "m", 0.5],
  ["5. m", "m", 5],
  ["0.1mm", "m", 1e-4],
  ["m .5", "m", 0.5],
  ["m.5", "m", 5],
  ["m2.5", "m2", 0.5],
  ["-1 m", "m", -1],
  ["m/1e3", "mm", 1],
  ["m/10 10", "m", 1],
  ["kg/(100 m2)", "g m-2", 10],
  ["(10 m)^2", "m²", 100],
  ["mm/(3 hr)", "mm/day", 8],
  ["N-m", "J", 1],
])("reads the numbers in %j as UDUNITS does", (from, to, factor) => {
  expect(unitConverter(from, to)(7) / factor).toBeCloseTo(7, 12);
});

it("reads a shifted zero as UDUNITS does", () => {
  expect(unitConverter("K @ 273.15", "degC")(7)).toBeCloseTo(7, 12);
  expect(unitConverter("0.1 K @ 10", "K")(7)).toBeCloseTo(1.7, 12);
});

const warmth = (attributes) =>
  openReader(
    ncgen(`dimensions: y = 1; x = 1; variables: double v(y, x); v:units = "K"; ${attributes}
      data: v = 5;`),
  ).variable("v");

it.each([
  ['v:units_metadata = "temperature: difference";', 9],
  ['v:standard_name = "sea_surface_temperature standard_error";', 9],
  ['v:standard_name = "air_temperature_anomaly";', 9],
  ['v:standard_name = "dew_point_depression";', 9],
  ['v:cell_methods = "area: mean time: standard_deviation";', 9],
  ['v:cell_methods = "time: mean (comment: range checked)";', -450.67],
  ['v:units_metadata = "temperature: on_scale";', -450.67],
  ['v:standard_name = "air_temperature";', -450.67],
])("converts 5 K with %s to %d degF", (attributes, expected) => {
  expect(warmth(attributes).inUnits("degF").read().data[0]).toBeCloseTo(expected, 9);
});

it("will not guess whether a temperature is a difference, where that matters", () => {
  const variable = warmth('v:units_metadata = "temperature: unknown";');
  expect(() => variable.inUnits("degC")).toThrow(failure("BAD_UNITS", /leaves open/));
  expect(variable.inUnits("mK").read().data[0]).toBeCloseTo(5000, 9);
});

const timed = (units, calendar, value) =>
  openReader(
    ncgen(
      `dimensions: a = 2; variables: double t; t:units = "${units}"; t:calendar = "${calendar}"; int v(a, a); v:coordinates = "t"; data: t = ${value};`,
    ),
  ).variable("v");

// The first three are as `ncdump -i` prints them.
it.each([
  ["hours since 1-1-1 00:00:0.0", "standard", 17067072, "1948-01-01T00:00Z"],
  ["days since 1500-03-01", "gregorian", 200000, "2047-10-09T00:00Z"],
  ["days since 1500-03-01", "proleptic_gregorian", 200000, "2047-09-29T00:00Z"],
  ["seconds since 1992-10-8 15:15:42.5 -6:00", "standard", 100, "1992-10-08T21:17:22.5Z"],
])("reads times in %s, %s", (units, calendar, value, expected) => {
  expect(timed(units, calendar, value).timeAt()).toEqual(new Date(expected));
});

it("gives no date that would be untrue", () => {
  expect(() => timed("days since 2000-01-01", "360_day", 59).timeAt()).toThrow(
    failure("NO_TIME", /360_day/),
  );
  expect(() => timed("days since 2001-02-29", "standard", 1).timeAt()).toThrow(
    failure("NO_TIME", /2001-02-29/),
  );
  expect(() => timed("days since 2000-01-01 1210", "standard", 1).timeAt()).toThrow(
    failure("NO_TIME", /1210/),
  );
  expect(() => timed("months since 2000-01-01", "standard", 1).timeAt()).toThrow(
    failure("BAD_UNITS", /months/),
  );
  expect(timed("days since 2000-01-01", "standard", "_").timeAt()).toBeUndefined();
});
