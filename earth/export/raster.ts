import { GridTransform } from "../grid/index.js";
import { datatypeOf } from "../readers/arrays.js";
import type { Raster } from "../readers/index.js";
import { checkObject, show } from "../support/checks.js";

/** A raster that a program has put together may disagree with itself. */
export function checkRaster(raster: Raster): Raster {
  checkObject(raster, "raster");
  const { data, shape, transform, datatype } = raster;
  if (datatypeOf(data) === undefined || datatypeOf(data) !== datatype)
    throw new TypeError(
      `raster.data must be a typed array of ${show(datatype)}, not ${show(data)}`,
    );
  if (data.length !== shape[0] * shape[1] || String(transform?.shape ?? shape) !== String(shape))
    throw new RangeError(`raster.data and raster.transform must have the shape ${show(shape)}`);
  return raster;
}

/** The same grid with its middle within ±180°, where other tools look for it. */
export function nearGreenwich(transform: GridTransform): GridTransform {
  const { projection, shape, affine } = transform;
  const { x } = transform.toXY((shape[0] - 1) / 2, (shape[1] - 1) / 2);
  if (projection.units !== "degrees" || Math.abs(x) <= 180) return transform;
  const x0 = affine.x0 - 360 * Math.round(x / 360);
  return new GridTransform({ projection, shape, affine: { ...affine, x0 } });
}
