import {
  openShoreline,
  SHORELINE_RESOLUTIONS,
  installedShorelineResolutions,
} from "../shoreline/index.js";
import type { Shoreline } from "../shoreline/index.js";
import { checkOptions, checkWithin } from "../support/checks.js";
import { parseColor, type Color } from "./scene.js";
import type { PictureColors, PictureOptions } from "./types.js";

export const PICTURE_OPTIONS = [
  "size",
  "title",
  "subtitle",
  "graticule",
  "coasts",
  "borders",
  "colors",
  "font",
] as const;

/** For areas and overlays that name no colour. */
export const HIGHLIGHTS = ["#d62839", "#6a3d9a", "#e07b00", "#00798c"];

const DEFAULT_COLORS: Required<PictureColors> = {
  background: "white",
  foreground: "#22282e",
  ocean: "#d3e5f2",
  land: "#efe9da",
  coast: "#4d5a65",
  border: "rgba(90, 70, 70, 0.55)",
  graticule: "rgba(60, 80, 100, 0.25)",
  day: "transparent",
  night: "rgba(12, 22, 60, 0.35)",
};

export interface Style {
  readonly size: number;
  readonly fontFamily: string;
  readonly fontSize: number;
  readonly colors: Record<keyof PictureColors, Color>;
}

export function styleOf({ size = 640, font = {}, colors = {} }: PictureOptions): Style {
  const names = Object.keys(DEFAULT_COLORS) as (keyof PictureColors)[];
  checkOptions(colors, names);
  checkOptions(font, ["family", "size"]);
  const family = font.family === undefined ? [] : [`'${font.family.replace(/['\\]/g, "")}'`];
  const parsed = names.map((n) => [n, parseColor(colors[n] ?? DEFAULT_COLORS[n], `colors.${n}`)]);
  return {
    size: Math.round(checkWithin(size, "size", 32, 8192)),
    fontFamily: [...family, "'DejaVu Sans'", "Helvetica", "Arial", "sans-serif"].join(", "),
    fontSize: checkWithin(font.size ?? 12, "font.size", 4, 200),
    colors: Object.fromEntries(parsed) as Style["colors"],
  };
}

const ROUND_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30];

/** The degrees between graticule lines over a span of degrees, or undefined for no graticule. */
export function graticuleStep({ graticule }: PictureOptions, span: number): number | undefined {
  if (graticule === false) return undefined;
  if (graticule === undefined) return ROUND_STEPS.find((step) => span / step <= 7) ?? 30;
  // Any finer, and the lines would only fill the picture.
  return checkWithin(graticule, "graticule", span / 500, 180);
}

/** Lends the coarsest installed shoreline that is still finer than a pixel. */
export function withCoasts<T>(
  { coasts = {} }: PictureOptions,
  metresPerPixel: number,
  use: (shoreline: Shoreline) => T,
): T | undefined {
  if (coasts === false) return undefined;
  const installed = installedShorelineResolutions(coasts.folder);
  const enough = installed.find((name) => SHORELINE_RESOLUTIONS[name] <= metresPerPixel / 2);
  const shoreline = openShoreline({
    ...coasts,
    resolution: coasts.resolution ?? enough ?? installed.at(-1),
    minArea: coasts.minArea ?? 3 * (metresPerPixel / 1000) ** 2,
    // On a small scale, wide rivers would read as coasts.
    riverLakes: coasts.riverLakes ?? metresPerPixel < 5000,
  });
  try {
    return use(shoreline);
  } finally {
    shoreline.dispose();
  }
}
