// The map on which a grid is drawn, and the ground that it covers.
import { Geometry } from "../geometry/index.js";
import { GridTransform, type Bounds, type GridLocator } from "../grid/index.js";
import { outlineOf } from "../grid/outline.js";
import { createProjection, type LatLon, type Projection } from "../projection/index.js";
import { widthOf } from "./grid-lines.js";
import type { PictureArea } from "./types.js";

export interface Frame {
  readonly transform: GridTransform;
  /** For the small globe. */
  readonly area: PictureArea;
}

/** The frame's own cells only measure out the picture, so any number will do. */
const CELLS = 1000;

/** A grid with a transform is its own map. Another gets north up, or is seen from above its pole. */
export function frameOf(grid: GridLocator): Frame {
  const bounds = grid.bounds();
  if (Number.isNaN(bounds.south))
    throw new RangeError("the grid is wholly off its projection's map");
  if (grid instanceof GridTransform) return { transform: grid, area: grid };

  const { south, north, west } = bounds;
  const width = widthOf(bounds);
  const ring = outlineOf(grid, [128, 128]);
  const pole = south > 0 && north > 75 ? 1 : north < 0 && south < -75 ? -1 : 0;
  const area = areaWithin(ring, bounds);
  if (!pole || width < 90) {
    const projection = createProjection({ system: "geographic" });
    return { area, transform: spanning(projection, [west, west + width], [south, north]) };
  }
  const centerLon = width < 360 ? west + width / 2 : 0;
  const projection = createProjection({
    system: "polarStereographic",
    trueScaleLat: 90 * pole,
    centerLon,
  });
  const points = ring.map((place) => projection.forward(place));
  const [x, y] = (["x", "y"] as const).map((axis) => {
    const values = points.map((point) => point[axis]).filter(Number.isFinite);
    return [Math.min(...values), Math.max(...values)];
  });
  return { area, transform: spanning(projection, x, y) };
}

function areaWithin(ring: readonly LatLon[], bounds: Bounds): PictureArea {
  // The edge of a grid that goes round the globe doubles back along its seam.
  if (widthOf(bounds) === 360) return bounds;
  try {
    return Geometry.polygon(ring);
  } catch (error) {
    if (error instanceof RangeError) return bounds;
    throw error;
  }
}

function spanning(
  projection: Projection,
  [left, right]: number[],
  [bottom, top]: number[],
): GridTransform {
  const [xPerColumn, yPerRow] = [(right - left) / CELLS, (bottom - top) / CELLS];
  const [x0, y0] = [left + xPerColumn / 2, top + yPerRow / 2];
  const affine = { x0, y0, xPerColumn, yPerRow, xPerRow: 0, yPerColumn: 0 };
  return new GridTransform({ projection, shape: [CELLS, CELLS], affine });
}
