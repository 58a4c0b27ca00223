import {
  GridTransform,
  blocksToGeometry,
  createProjection,
  greatCircleDistance,
  toGeoJSON,
} from "misr-bindgen/earth";
import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { isLongRun } from "../support/effort.js";
import { gap } from "../support/gctp.js";
import { recordings, rounded } from "../support/recorded.js";
import { hasToolkit } from "../support/toolkit.js";

const toolkit = recordings("paths");

const BLOCKS = Array.from({ length: 180 }, (_, at) => at + 1);
const metresFrom = (place, [lat, lon]) => greatCircleDistance(place, { lat, lon });
const mapOf = (path, resolution, ...blocks) =>
  toolkit(`map ${[path, resolution, blocks]}`, () =>
    misr.snapToGrid(path, resolution, misr.setRegionByPathBlockRange(path, ...blocks)),
  );

describe("beside the MISR Toolkit", () => {
  it.for([1, 37, 117, 199, 233])("SOM agrees with it in every block of path %i", (path) => {
    const projection = createProjection({ system: "spaceObliqueMercator", misrPath: path });
    expect(projection.toProjString()).toBe(`+proj=misrsom +ellps=WGS84 +path=${path}`);
    const pixels = [
      [0, 0],
      [64, 256],
      [127, 511],
    ];
    const answers = toolkit(`points on ${path}`, () =>
      BLOCKS.flatMap((block) =>
        pixels.map(([line, sample]) => {
          const place = misr.blsToLatLon(path, 1100, block, line, sample);
          const { somX, somY } = misr.latLonToSomXY(path, place.lat, place.lon);
          const [x, y] = rounded([somX, somY], 3);
          const back = misr.somXYToLatLon(path, x, y);
          return [x, y, ...rounded([place.lat, place.lon, back.lat, back.lon], 9)];
        }),
      ),
    );
    expect(answers).toHaveLength(540);
    for (const [x, y, lat, lon, ...back] of answers) {
      expect(gap(projection.forward({ lat, lon }), [x, y]), `x ${x}`).toBeLessThan(0.01);
      expect(metresFrom(projection.inverse({ x, y }), back)).toBeLessThan(0.001);
    }
  });

  it("the corners of blocks on all 233 paths are within 1 cm of its own", () => {
    const cornersOf = (path, block) => {
      const { somX, somY } = misr.blsToSomXY(path, 1100, block, 0, 0);
      return [0, 140800].flatMap((along) =>
        [0, 563200].map((across) => {
          const { lat, lon } = misr.somXYToLatLon(path, somX - 550 + along, somY - 550 + across);
          return rounded([lat, lon], 9);
        }),
      );
    };
    for (let path = 1; path <= 233; path++) {
      // Paths differ only by a turn of the globe, so each takes the next block. A long run takes all.
      const own = ((path - 1) % 180) + 1;
      const cases = [[own, toolkit(`corners of ${path}, ${own}`, () => cornersOf(path, own))]];
      if (isLongRun && hasToolkit) cases.push(...BLOCKS.map((at) => [at, cornersOf(path, at)]));
      for (const [block, corners] of cases) {
        const [{ geometry }] = toGeoJSON(blocksToGeometry(path, block)).features;
        const points = geometry.coordinates.flat(geometry.type === "Polygon" ? 1 : 2);
        const misses = corners.map((corner) =>
          Math.min(...points.map(([lon, lat]) => metresFrom({ lat, lon }, corner))),
        );
        expect(Math.max(...misses), `path ${path}, block ${block}`).toBeLessThan(0.01);
      }
    }
  });

  it.for([1, 37, 150])("a whole orbit of path %i holds both poles and every meridian", (path) => {
    const mapinfo = mapOf(path, 1100, 1, 180);
    const world = { south: -90, north: 90, west: -180, east: 180 };
    expect(GridTransform.fromMapInfo(mapinfo).bounds()).toEqual(world);
  });

  it.for([
    [37, 1100, 32, 40],
    [37, 275, 1, 25],
    [200, 17600, 1, 180],
  ])(
    "a grid places the pixels of path %i at %i m as it does",
    ([path, resolution, first, last]) => {
      const mapinfo = mapOf(path, resolution, first, last);
      const grid = GridTransform.fromMapInfo(mapinfo);
      expect(grid.shape).toEqual([mapinfo.nline, mapinfo.nsample]);
      const { south, north } = grid.bounds();
      for (let part = 0; part <= 20; part++) {
        const [row, column] = grid.shape.map((size) => Math.round(((size - 1) * part) / 20));
        const place = toolkit(`pixel ${[path, resolution, row, column]}`, () =>
          misr.lsToLatLon(mapinfo, row, column),
        );
        expect(greatCircleDistance(grid.toLatLon(row, column), place)).toBeLessThan(0.001);
        expect(grid.closest(place)).toEqual({ row, column });
        expect(place.lat > south && place.lat < north).toBe(true);
      }
    },
  );
});
