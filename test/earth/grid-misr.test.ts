import { GridTransform, createProjection, greatCircleDistance } from "misr-bindgen/earth";
import * as misr from "misr-bindgen/misr";
import { expect, it } from "vitest";
import { gap } from "../support/gctp.js";
import { describeToolkit } from "../support/toolkit.js";

describeToolkit("beside the MISR Toolkit", () => {
  it.for([1, 37, 117, 199, 233])("SOM agrees with it in every block of path %i", (path) => {
    const projection = createProjection({ system: "spaceObliqueMercator", misrPath: path });
    expect(projection.toProjString()).toBe(`+proj=misrsom +ellps=WGS84 +path=${path}`);
    for (let block = 1; block <= 180; block++) {
      for (const [line, sample] of [
        [0, 0],
        [64, 256],
        [127, 511],
      ]) {
        const place = misr.blsToLatLon(path, 1100, block, line, sample);
        const { somX, somY } = misr.latLonToSomXY(path, place.lat, place.lon);
        expect(gap(projection.forward(place), [somX, somY]), `block ${block}`).toBeLessThan(0.01);
        const back = misr.somXYToLatLon(path, somX, somY);
        expect(greatCircleDistance(projection.inverse({ x: somX, y: somY }), back)).toBeLessThan(
          0.001,
        );
      }
    }
  });

  it.for([1, 37, 150])("a whole orbit of path %i holds both poles and every meridian", (path) => {
    const mapinfo = misr.snapToGrid(path, 1100, misr.setRegionByPathBlockRange(path, 1, 180));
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
      const mapinfo = misr.snapToGrid(
        path,
        resolution,
        misr.setRegionByPathBlockRange(path, first, last),
      );
      const grid = GridTransform.fromMapInfo(mapinfo);
      expect(grid.shape).toEqual([mapinfo.nline, mapinfo.nsample]);
      const { south, north } = grid.bounds();
      for (let part = 0; part <= 20; part++) {
        const [row, column] = grid.shape.map((size) => Math.round(((size - 1) * part) / 20));
        const place = misr.lsToLatLon(mapinfo, row, column);
        expect(greatCircleDistance(grid.toLatLon(row, column), place)).toBeLessThan(0.001);
        expect(grid.closest(place)).toEqual({ row, column });
        expect(place.lat > south && place.lat < north).toBe(true);
      }
    },
  );
});
