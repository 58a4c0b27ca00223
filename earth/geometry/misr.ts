import { blsToSomXY, pathToProjParam, snapToGrid, type RegionInit } from "misr-bindgen/misr";
import { GridTransform } from "../grid/index.js";
import { createProjection, type XY } from "../projection/index.js";
import { GeometryCollection } from "./collection.js";
import { gridToGeometry } from "./footprint.js";
import { Geometry } from "./geometry.js";

/**
 * The outer edges of a path's blocks, from `first` to `last`, each with its number as its value.
 * Needs the MISR Toolkit.
 */
export function blocksToGeometry(path: number, first: number, last = first): GeometryCollection {
  const pp = pathToProjParam(path, 1100);
  if (![first, last].every(Number.isInteger) || first < 1 || first > last || last > pp.nblock) {
    throw new RangeError(
      `blocks must run upward within 1 to ${pp.nblock}, not ${first} to ${last}`,
    );
  }
  const projection = createProjection({
    system: Number(pp.projcode),
    spheroid: Number(pp.spherecode),
    params: pp.projparam,
  });
  const [height, width] = [pp.nline * pp.resolution, pp.nsample * pp.resolution];
  const cornerOf = (block: number): XY => {
    const { somX, somY } = blsToSomXY(path, pp.resolution, block, 0, 0);
    return { x: somX - pp.resolution / 2, y: somY - pp.resolution / 2 };
  };
  const blocks = Array.from({ length: last - first + 1 }, (_, i) => {
    const block = first + i;
    const { x, y } = cornerOf(block);
    // With its neighbour's corner as a point, a shared edge bends alike in both, and leaves no gap.
    const edge = (at: number, neighbour: number): XY[] => {
      const other = cornerOf(Math.max(1, Math.min(pp.nblock, neighbour))).y;
      const between = [other, other + width].filter((point) => point > y && point < y + width);
      return [y, ...between, y + width].map((point) => ({ x: at, y: point }));
    };
    const ring = [...edge(x, block - 1), ...edge(x + height, block + 1).reverse()];
    const label = { name: `Block ${block}`, value: block, properties: { path }, projection };
    return Geometry.polygon(ring, label).reproject(undefined);
  });
  return new GeometryCollection(blocks, { name: `Path ${path}` });
}

/**
 * The ground that reading a region covers, which the toolkit rounds outward to 17.6 km cells.
 * A region is a rectangle on a path's own map, so its
 * shape depends on the path. Needs the MISR Toolkit.
 */
export function regionToGeometry(path: number, region: RegionInit): Geometry {
  const transform = GridTransform.fromMapInfo(snapToGrid(path, 1100, region));
  return gridToGeometry(transform, { properties: { path } });
}
