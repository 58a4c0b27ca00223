import { once } from "node:events";
import { Worker } from "node:worker_threads";
import * as gctp from "misr-bindgen/gctp";
import { createProjection } from "misr-bindgen/earth";
import { expect, it } from "vitest";
import { DEGREE, gap, params, reference, thrownBy, writeTable } from "../support/gctp.js";

const R = 6370997;
// On Sinusoidal's equator, x is the distance from the central meridian.
const sinusoidal = (degrees, init = gctp.forInit) =>
  init(gctp.SNSOID, 0, params({ 4: degrees * 1e6 }), 19, null, null);
const meridianOf = (forward) => Math.round(-forward(0, 0).x / R / DEGREE);

it("refuses a point before any parameters, where C would answer 0", () => {
  const error = thrownBy(() => gctp.millfor(1, 1));
  expect(error.code).toBe("GCTP_NOT_INITIALIZED");
  expect(error.message).toContain("millforint");
  expect(() => gctp.millinv(1, 1)).toThrow("millinvint");
});

it("keeps each function's parameters, whoever sets the projection up next", () => {
  const [ten, twenty, back] = [sinusoidal(10), sinusoidal(20), sinusoidal(30, gctp.invInit)];
  gctp.sinforint(R, 40 * DEGREE, 0, 0);
  gctp.sininvint(R, 50 * DEGREE, 0, 0);
  for (let round = 0; round < 2; round++) {
    expect([ten, gctp.sinfor, twenty].map(meridianOf)).toEqual([10, 40, 20]);
    expect([back, gctp.sininv].map((inverse) => Math.round(inverse(0, 0).lon / DEGREE))).toEqual([
      30, 50,
    ]);
  }
});

it("lets a projection's own function follow forInit, as in C", () => {
  gctp.sinforint(R, 40 * DEGREE, 0, 0);
  sinusoidal(10);
  expect(meridianOf(gctp.sinfor)).toBe(10);
});

it("does not let earth or gctp change what a projection's own function uses", () => {
  gctp.sinforint(R, 40 * DEGREE, 0, 0);
  createProjection({ system: "sinusoidal", centerLon: 5 }).inverse({ x: 0, y: 0 });
  gctp.gctp([0, 0], 0, 0, params(), 0, 19, 3, "", 3, "", gctp.SNSOID, 0, params(), 2, 19, "", "");
  expect(meridianOf(gctp.sinfor)).toBe(40);
});

it("keeps its own copy of the parameters", () => {
  const given = Float64Array.from(params({ 4: 10e6 }));
  const ten = gctp.forInit(gctp.SNSOID, 0, given, 19, null, null);
  given[4] = 70e6;
  sinusoidal(20);
  expect(meridianOf(ten)).toBe(10);
});

it("survives a set-up that fails halfway", () => {
  const { params: given, points } = reference("ALBERS");
  const albers = gctp.forInit(gctp.ALBERS, 0, given, 12, null, null);
  expect(() => gctp.alberforint(R, R, 0.5, -0.5, 2, 0, 7, 7)).toThrow(gctp.GctpError);
  for (const forward of [albers, gctp.alberfor]) {
    expect(
      gap(forward(points[1].lon * DEGREE, points[1].lat * DEGREE), points[1].gctp),
    ).toBeLessThan(1e-6);
  }
});

it("keeps State Plane apart from the projections that it borrows", () => {
  const file = writeTable();
  const maps = ["SPCS NAD83 Arizona Central", "TM", "SPCS NAD83 California 6", "LAMCC"]
    .map(reference)
    .map((entry) => [
      gctp.forInit(entry.code, entry.zone, entry.params, entry.spheroid, null, file),
      entry.points[1],
    ]);
  for (const [forward, { lon, lat, gctp: expected }] of [...maps, ...maps.toReversed()]) {
    expect(gap(forward(lon * DEGREE, lat * DEGREE), expected)).toBeLessThan(1e-4);
  }
});

it("gives every thread its own answers", async () => {
  const ready = new Int32Array(new SharedArrayBuffer(4));
  const results = [10, 20, 30].map((meridian) =>
    once(
      new Worker(new URL("./thread.js", import.meta.url), { workerData: { meridian, ready } }),
      "message",
    ),
  );
  expect((await Promise.all(results)).flat()).toEqual(Array(3).fill({ done: 40_000, wrong: 0 }));
});
