import { BLOCKS, blockBox, pathGrid, pathProjection, snapRegion } from "../paths/index.js";
import type { XY } from "../projection/index.js";
import type { CenteredRegion as RegionInit } from "../readers/types.js";
import { GeometryCollection } from "./collection.js";
import { gridToGeometry } from "./footprint.js";
import { Geometry } from "./geometry.js";

/**
 * The outer edges of a path's blocks, from `first` to `last`, each with its number as its value.
 * Terra left the 233 fixed paths at orbit 121388, on 14 October 2022.
 */
export function blocksToGeometry(path: number, first: number, last = first): GeometryCollection {
  const projection = pathProjection(path);
  if (![first, last].every(Number.isInteger) || first < 1 || first > last || last > BLOCKS)
    throw new RangeError(`blocks must run upward within 1 to ${BLOCKS}, not ${first} to ${last}`);
  const blocks = Array.from({ length: last - first + 1 }, (_, i) => {
    const block = first + i;
    const { x, y } = blockBox(block);
    // With its neighbour's corner as a point, a shared edge bends alike in both, and leaves no gap.
    const edge = (at: number, neighbour: number): XY[] => {
      const other = blockBox(Math.max(1, Math.min(BLOCKS, neighbour))).y;
      const between = other.filter((point) => point > y[0] && point < y[1]);
      return [y[0], ...between, y[1]].map((point) => ({ x: at, y: point }));
    };
    const ring = [...edge(x[0], block - 1), ...edge(x[1], block + 1).reverse()];
    const label = { name: `Block ${block}`, value: block, properties: { path }, projection };
    return Geometry.polygon(ring, label).reproject(undefined);
  });
  return new GeometryCollection(blocks, { name: `Path ${path}` });
}

/**
 * The ground that reading a region covers, which is rounded outward to 17.6 km cells. A region is
 * a rectangle on a path's own map, so its shape depends on the path. Terra left the 233 fixed paths
 * at orbit 121388, on 14 October 2022.
 */
export function regionToGeometry(path: number, region: RegionInit): Geometry {
  const projection = pathProjection(path);
  const transform = pathGrid(projection, 1100, snapRegion(projection, region));
  return gridToGeometry(transform, { properties: { path } });
}
