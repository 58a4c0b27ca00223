import { GridTransform } from "../grid/index.js";
import { Geometry } from "./geometry.js";
import type { GeometryLabel } from "./label.js";

/** The ground that a grid's pixels cover, in longitude and latitude. */
export function gridToGeometry(transform: GridTransform, label: GeometryLabel = {}): Geometry {
  if (!(transform instanceof GridTransform)) throw new TypeError("expected a GridTransform");
  const { projection, affine, shape } = transform;
  const upright =
    (affine.xPerRow === 0 && affine.yPerColumn === 0) ||
    (affine.xPerColumn === 0 && affine.yPerRow === 0);
  // A rotated map repeats sideways too, but its edges are no meridians or parallels.
  const cylindrical = projection.period !== undefined && projection.cuts.length > 0;
  if (!cylindrical) {
    const [top, left, bottom, right] = [-0.5, -0.5, shape[0] - 0.5, shape[1] - 0.5];
    const corners = [
      [top, left],
      [top, right],
      [bottom, right],
      [bottom, left],
    ].map(([row, column]) => transform.toXY(row, column));
    try {
      return Geometry.polygon(corners, { ...label, projection }).reproject(undefined);
    } catch (error) {
      // The grid overhangs the map, whose own edge its outline then follows.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  const bounds = transform.bounds();
  if (Number.isNaN(bounds.south)) return new Geometry("polygon", [], label);
  const wholeWorld = bounds.north - bounds.south > 179 && bounds.east - bounds.west === 360;
  if ((upright && cylindrical) || (wholeWorld && projection.cuts.length > 0)) {
    return Geometry.box(bounds, label);
  }
  return Geometry.polygon(transform.outline(256), label);
}
