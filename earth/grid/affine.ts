import type { XY } from "../projection/index.js";
import { checkFinite, checkList, checkObject, checkPositive, show } from "../support/checks.js";
import { nearlyEqual } from "../support/compare.js";
import type { Affine, Pair, PixelSize, RowColumn } from "./types.js";

const STEPS = ["xPerRow", "xPerColumn", "yPerRow", "yPerColumn"] as const;

const determinant = (a: Affine): number => a.xPerRow * a.yPerColumn - a.xPerColumn * a.yPerRow;

/** A frozen copy of an affine that can be inverted. */
export function checkAffine(given: Affine): Affine {
  checkObject(given, "affine");
  const affine = Object.fromEntries(
    (["x0", "y0", ...STEPS] as const).map((key) => [
      key,
      checkFinite(given[key], `affine.${key}`) + 0,
    ]),
  ) as Record<keyof Affine, number>;
  const { height, width } = pixelSizeOf(affine);
  if (Math.abs(determinant(affine)) > 1e-12 * height * width) return Object.freeze(affine);
  throw new RangeError(`The affine puts all pixels on one line: ${show(affine)}`);
}

export function checkPair(
  given: unknown,
  name: string,
  check: (value: unknown, name: string) => number,
): Pair {
  const list = checkList(given, name);
  if (list.length !== 2)
    throw new RangeError(`${name} must be [rows, columns], not ${show(given)}`);
  return Object.freeze([check(list[0], `${name}[0]`), check(list[1], `${name}[1]`)] as const);
}

export function checkPixelSize(size: number | PixelSize): PixelSize {
  if (typeof size !== "object" || size === null) {
    return { height: checkPositive(size, "pixelSize"), width: size };
  }
  return {
    height: checkPositive(size.height, "pixelSize.height"),
    width: checkPositive(size.width, "pixelSize.width"),
  };
}

export const applyAffine = (a: Affine, row: number, column: number): XY => ({
  x: a.x0 + row * a.xPerRow + column * a.xPerColumn,
  y: a.y0 + row * a.yPerRow + column * a.yPerColumn,
});

export function invertAffine(a: Affine, x: number, y: number): RowColumn {
  const [east, north, scale] = [x - a.x0, y - a.y0, determinant(a)];
  // Adding 0 turns -0 into 0.
  return {
    row: (east * a.yPerColumn - north * a.xPerColumn) / scale + 0,
    column: (north * a.xPerRow - east * a.yPerRow) / scale + 0,
  };
}

export const pixelSizeOf = (a: Affine): PixelSize => ({
  height: Math.hypot(a.xPerRow, a.yPerRow),
  width: Math.hypot(a.xPerColumn, a.yPerColumn),
});

export const scaleAffine = (a: Affine, rows: number, columns: number): Affine => ({
  ...a,
  xPerRow: a.xPerRow * rows,
  yPerRow: a.yPerRow * rows,
  xPerColumn: a.xPerColumn * columns,
  yPerColumn: a.yPerColumn * columns,
});

/** The same steps, moved so that (row, column) is at `point`. */
export function anchorAffine(a: Affine, row: number, column: number, point: XY): Affine {
  const { x, y } = applyAffine({ ...a, x0: point.x, y0: point.y }, -row, -column);
  return { ...a, x0: x, y0: y };
}

/** Equal to a relative 1e-10. On a map that repeats, origins a whole `period` apart are equal. */
export function sameAffine(a: Affine, b: Affine, period: number | undefined): boolean {
  const pixel = Math.max(...Object.values(pixelSizeOf(a)));
  const turns = period ? period * Math.round((a.x0 - b.x0) / period) : 0;
  return (
    nearlyEqual(a.x0, b.x0 + turns, pixel) &&
    nearlyEqual(a.y0, b.y0, pixel) &&
    STEPS.every((key) => nearlyEqual(a[key], b[key], pixel))
  );
}
