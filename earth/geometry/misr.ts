import { blsToSomXY, pathToProjParam, snapToGrid, type RegionInit } from "misr-bindgen/misr";
import { GridTransform } from "../grid/index.js";
import { createProjection } from "../projection/index.js";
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
      `blocks must run upward within 1 to ${pp.nblock}, got ${first} to ${last}`,
    );
  }
  const projection = createProjection({
    system: Number(pp.projcode),
    spheroid: Number(pp.spherecode),
    params: pp.projparam,
  });
  const blocks = Array.from({ length: last - first + 1 }, (_, i) => {
    const block = first + i;
    const centre = blsToSomXY(path, pp.resolution, block, 0, 0);
    const [minX, minY] = [centre.somX - pp.resolution / 2, centre.somY - pp.resolution / 2];
    const [maxX, maxY] = [minX + pp.nline * pp.resolution, minY + pp.nsample * pp.resolution];
    const label = { name: `Block ${block}`, value: block, properties: { path }, projection };
    return Geometry.box({ minX, minY, maxX, maxY }, label).reproject(undefined);
  });
  return new GeometryCollection(blocks, { name: `Path ${path}` });
}

/**
 * The ground that reading a region covers, which the toolkit rounds outward to 17.6 km cells.
 * A region is a rectangle on a path's own map, so its
 * shape depends on the path. Needs the MISR Toolkit.
 */
export function regionToGeometry(region: RegionInit, path: number): Geometry {
  const transform = GridTransform.fromMapInfo(snapToGrid(path, 1100, region));
  return gridToGeometry(transform, { properties: { path } });
}
