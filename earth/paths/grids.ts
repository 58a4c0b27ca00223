// A path's map, and the grids and regions on it.
import { GridTransform } from "../grid/index.js";
import { Projection, type LatLon } from "../projection/index.js";
import { checkFinite, checkInteger, checkObject, show } from "../support/checks.js";
import { CELL, ORIGIN, PATHS, type Range, type SomBox } from "./blocks.js";
import { ontoMap } from "./onto-map.js";

/** A centre, and how far the region reaches from it along the track and across, in metres. */
interface Region {
  readonly geo: { readonly ctr: LatLon };
  readonly hextent: { readonly xlat: number; readonly ylon: number };
}

const MOST_METRES = 1e9;

const projections = new Map<number, Projection>();

/** It is on WGS 84 by code, since granules round the eccentricity enough to move a pixel 3.5 m. */
export function pathProjection(path: number): Projection {
  if (!projections.has(path)) {
    const misrPath = checkInteger(path, "path", 1, PATHS);
    projections.set(path, new Projection({ system: "spaceObliqueMercator", misrPath }));
  }
  return projections.get(path)!;
}

/** The pixels that fill a box. Rows run along the track. */
export function pathGrid(projection: Projection, resolution: number, box: SomBox): GridTransform {
  const pixels = ([min, max]: Range): number => Math.round((max - min) / resolution);
  const [x0, y0] = [box.x[0] + resolution / 2, box.y[0] + resolution / 2];
  return new GridTransform({
    projection,
    shape: [pixels(box.x), pixels(box.y)],
    affine: { x0, y0, xPerRow: resolution, xPerColumn: 0, yPerRow: 0, yPerColumn: resolution },
  });
}

function checkReach(metres: unknown, name: string): number {
  const reach = checkFinite(metres, name);
  if (reach >= 0 && reach <= MOST_METRES) return reach;
  throw new RangeError(`${name} must be from 0 to ${MOST_METRES} m, not ${reach}`);
}

/** The whole cells that a region touches, which is the ground that the MISR Toolkit reads for it. */
export function snapRegion(projection: Projection, region: Region): SomBox {
  checkObject(region, "region");
  checkObject(region.geo?.ctr, "region.geo.ctr");
  checkObject(region.hextent, "region.hextent");
  const { geo, hextent } = region;
  const lat = checkFinite(geo.ctr.lat, "region.geo.ctr.lat");
  const lon = checkFinite(geo.ctr.lon, "region.geo.ctr.lon");
  if (Math.abs(lat) > 90)
    throw new RangeError(`region.geo.ctr.lat must be from -90 to 90, not ${lat}`);
  const centre = ontoMap(projection, { lat, lon });
  if (Number.isNaN(centre.x + centre.y))
    throw new RangeError(`The region's centre ${show({ lat, lon })} is off this path's map`);

  const cells = (axis: "x" | "y", reach: number): Range => {
    const first = Math.floor((centre[axis] - reach - ORIGIN[axis]) / CELL);
    const end = Math.max(first + 1, Math.ceil((centre[axis] + reach - ORIGIN[axis]) / CELL));
    return [ORIGIN[axis] + first * CELL, ORIGIN[axis] + end * CELL];
  };
  return {
    x: cells("x", checkReach(hextent.xlat, "region.hextent.xlat")),
    y: cells("y", checkReach(hextent.ylon, "region.hextent.ylon")),
  };
}
