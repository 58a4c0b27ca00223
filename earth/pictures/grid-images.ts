import type { Shoreline } from "../shoreline/index.js";
import { checkOptions, checkWithin } from "../support/checks.js";
import type { ColorScale } from "./color-scale.js";
import { checkGrid, valuesOf, type GridView, type PlacedGrid } from "./grid-view.js";
import { faded, parseColor, type Color, type ImageMark } from "./scene.js";
import { HIGHLIGHTS, type Style } from "./style.js";
import type { BitmaskOverlay } from "./types.js";

export function blank({ width, height }: GridView): ImageMark {
  return {
    type: "image",
    x: 0,
    y: 0,
    width,
    height,
    rgba: new Uint8ClampedArray(4 * width * height),
  };
}

function put({ rgba, width }: ImageMark, x: number, y: number, color: Color): void {
  const at = 4 * (y * width + x);
  rgba[at] = color.r;
  rgba[at + 1] = color.g;
  rgba[at + 2] = color.b;
  rgba[at + 3] = 255 * color.opacity;
}

/** Each pixel shows the one cell under its centre: averaging would invent values and flags. */
function paint(
  view: GridView,
  grid: PlacedGrid,
  colorOf: (index: number) => Color | undefined,
): ImageMark {
  const image = blank(view);
  for (let y = 0; y < view.height; y++) {
    view.sample(grid.locator, y).forEach((index, x) => {
      const color = index < 0 ? undefined : colorOf(index);
      if (color) put(image, x, y, color);
    });
  }
  return image;
}

export function dataImage(view: GridView, grid: PlacedGrid, scale: ColorScale): ImageMark {
  const valueAt = valuesOf(grid);
  return paint(view, grid, (index) => {
    const value = valueAt(index);
    return Number.isNaN(value) ? undefined : scale.colorAt(scale.fraction(value));
  });
}

/** Land and water, wherever the data lets them show. */
export function baseImage(
  view: GridView,
  data: ImageMark,
  shoreline: Shoreline,
  { colors }: Style,
): ImageMark {
  const image = blank(view);
  const all = Array.from({ length: view.width }, (_, x) => x);
  for (let y = 0; y < view.height; y++) {
    const xs = all.filter((x) => data.rgba[4 * (y * view.width + x) + 3] < 255);
    const { lat, lon } = view.places(xs, y);
    xs.forEach((x, i) => {
      if (Number.isNaN(lat[i])) return;
      put(
        image,
        x,
        y,
        shoreline.levelAt({ lat: lat[i], lon: lon[i] }) % 2 ? colors.land : colors.ocean,
      );
    });
  }
  return image;
}

export interface OverlayLayer {
  readonly image: ImageMark;
  readonly color: Color;
  readonly label?: string;
}

export function overlayLayer(view: GridView, overlay: BitmaskOverlay, n: number): OverlayLayer {
  const name = `overlays[${n}]`;
  checkOptions(overlay, ["grid", "mask", "color", "opacity", "inverse", "label"]);
  const grid = checkGrid(overlay.grid, `${name}.grid`);
  const { mask, inverse = false, label } = overlay;
  if (!(typeof mask === "bigint" || Number.isSafeInteger(mask)) || mask <= 0) {
    throw new RangeError(`${name}.mask must be a whole number above zero, not ${String(mask)}`);
  }
  const color = faded(
    parseColor(overlay.color ?? HIGHLIGHTS[n % HIGHLIGHTS.length], `${name}.color`),
    checkWithin(overlay.opacity ?? 0.6, `${name}.opacity`, 0, 1),
  );
  const valueAt = valuesOf(grid);
  // BigInt, because JavaScript's own bit operators stop at 32 bits.
  const bits = BigInt(mask);
  const image = paint(view, grid, (index) => {
    const value = valueAt(index);
    if (Number.isNaN(value)) return undefined;
    if (!Number.isInteger(value)) {
      throw new RangeError(
        `${name}.grid holds ${value}, but a bitmask needs the stored whole numbers`,
      );
    }
    return ((BigInt(grid.data[index]) & bits) !== 0n) !== inverse ? color : undefined;
  });
  return { image, color, label };
}
