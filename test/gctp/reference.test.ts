import * as gctp from "misr-bindgen/gctp";
import { describe, expect, it } from "vitest";
import { DEGREE, gap, needTables, realTables, reference, references } from "../support/gctp.js";

const { nad27, nad83 } = realTables;
const projected = references.filter(({ code }) => code !== 0);

function expectReference({ points }, forward, inverse) {
  for (const point of points) {
    expect(gap(forward(point.lon * DEGREE, point.lat * DEGREE), point.gctp)).toBeLessThan(1e-6);
    if (!inverse) continue;
    const { lon, lat } = inverse(...point.gctp);
    expect(lon / DEGREE).toBeCloseTo(point.gctpInverse[0], 10);
    expect(lat / DEGREE).toBeCloseTo(point.gctpInverse[1], 10);
  }
}

describe("the values that libgctp gives to C", () => {
  it.for(projected)("$name through forInit and invInit", (entry, context) => {
    needTables(context, entry);
    const args = [entry.code, entry.zone, entry.params, entry.spheroid, nad27, nad83];
    expectReference(entry, gctp.forInit(...args), gctp.invInit(...args));
  });

  it.for(projected)("$name through gctp", (entry, context) => {
    needTables(context, entry);
    const map = [entry.code, entry.zone, entry.params, gctp.METER, entry.spheroid];
    const globe = [gctp.GEO, 0, entry.params, gctp.RADIAN, entry.spheroid];
    const convert = (from, to, point) =>
      gctp.gctp(point, ...from, 3, null, 3, null, ...to, nad27, nad83);
    expectReference(
      entry,
      (...place) => (([x, y]) => ({ x, y }))(convert(globe, map, place)),
      (...point) => (([lon, lat]) => ({ lon, lat }))(convert(map, globe, point)),
    );
  });

  const wgs84 = [6378137, 6356752.314245];
  const R = 6370997;
  const radians = (...degrees) => degrees.map((angle) => angle * DEGREE);
  const conic = [...wgs84, ...radians(29.5, 45.5, -96, 23), 1000, 2000];
  const centered = [...radians(-100, 40), 1000, 2000];
  const world = [R, 10 * DEGREE, 1000, 2000];

  it.for([
    ["UTM", "utm", [...wgs84, 0.9996, 12]],
    ["SPCS NAD83 Alaska 1", "stpln", [5001, 8, nad27, nad83]],
    ["ALBERS", "alber", conic],
    ["LAMCC", "lamcc", conic],
    ["MERCAT", "mer", [...wgs84, ...radians(10, 20), 0, 0]],
    ["PS", "ps", [...wgs84, ...radians(-45, 70), 0, 0]],
    ["POLYC", "poly", [...wgs84, ...centered]],
    ["EQUIDC", "eqcon", [...conic, 1]],
    ["TM", "tm", [...wgs84, 0.9996, ...centered]],
    ["STEREO", "ster", [R, ...centered]],
    ["LAMAZ", "lamaz", [R, ...centered]],
    ["AZMEQD", "azim", [R, ...centered]],
    ["GNOMON", "gnom", [R, ...centered]],
    ["ORTHO", "orth", [R, ...centered]],
    ["GVNSP", "gvnsp", [R, 35786000, ...centered]],
    ["SNSOID", "sin", world],
    ["EQRECT", "equi", [R, ...radians(10, 30), 1000, 2000]],
    ["MILLER", "mill", world],
    ["VGRINT", "vandg", world],
    ["HOM azimuth", "omer", [...wgs84, 0.9996, 30 * DEGREE, ...centered, 0, 0, 0, 0, 1]],
    ["ROBIN", "rob", world],
    ["SOM Landsat 5 path 37", "som", [...wgs84, 5, 37, 0, 0, 0, 0, 0, 0, 0]],
    ["ALASKA", "alcon", [6378206.4, 6356583.8, 0, 0]],
    ["GOOD", "good", [R]],
    ["MOLL", "molw", world],
    ["IMOLL", "imolw", [R]],
    ["HAMMER", "ham", world],
    ["WAGIV", "wiv", world],
    ["WAGVII", "wvii", world],
    ["OBEQA", "obleq", [R, ...radians(-100, 40), 2, 1.5, 20 * DEGREE, 1000, 2000]],
  ])("%s through its own functions", ([name, stem, args], context) => {
    needTables(context, reference(name));
    gctp[`${stem}forint`](...args);
    gctp[`${stem}invint`](...args);
    expect(`${stem}inv` in gctp).toBe(!["utm", "obleq"].includes(stem));
    expectReference(reference(name), gctp[`${stem}for`], gctp[`${stem}inv`]);
  });
});
