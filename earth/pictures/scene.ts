// What a picture is made of. The SVG and PNG writers draw the same marks.
import { rgb, type RGBColor } from "d3-color";

export type Color = RGBColor;

export interface PathMark {
  readonly type: "path";
  /** SVG path data. */
  readonly d: string;
  readonly fill?: Color;
  readonly stroke?: Color;
  readonly width?: number;
}

export interface TextMark {
  readonly type: "text";
  readonly text: string;
  readonly x: number;
  /** The middle of the line's height. */
  readonly y: number;
  readonly size: number;
  readonly color: Color;
  readonly anchor?: "start" | "middle" | "end";
  readonly bold?: boolean;
  /** Runs upward. */
  readonly upright?: boolean;
}

export interface ImageMark {
  readonly type: "image";
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8ClampedArray;
}

export interface GroupMark {
  readonly type: "group";
  readonly x: number;
  readonly y: number;
  /** Path data, in the group's own coordinates. */
  readonly clip?: string;
  readonly marks: readonly Mark[];
}

export type Mark = PathMark | TextMark | ImageMark | GroupMark;

export interface Scene {
  readonly width: number;
  readonly height: number;
  readonly title?: string;
  readonly fontFamily: string;
  readonly marks: readonly Mark[];
}

export function parseColor(css: string, name: string): Color {
  if (css === "transparent" || css === "none") return rgb(0, 0, 0, 0);
  const color = typeof css === "string" ? rgb(css) : undefined;
  if (color?.opacity === 0) return rgb(0, 0, 0, 0);
  if (color && !Number.isNaN(color.r)) return color.clamp();
  throw new RangeError(`${name} must be a CSS colour such as "red" or "#d1495b", not "${css}"`);
}

export const faded = (color: Color, by: number): Color =>
  color.copy({ opacity: color.opacity * by });

export const round = (value: number): number => Math.round(value * 100) / 100;

export const box = (x: number, y: number, width: number, height: number): string =>
  `M${round(x)},${round(y)}h${round(width)}v${round(height)}h${round(-width)}Z`;

/** From the middle of a line of text to its baseline. */
export const baselineOf = ({ size }: TextMark): number => 0.35 * size;

/** A generous estimate for DejaVu Sans, since an SVG's viewer picks the font in the end. */
export function textWidth(text: string, size: number, bold = false): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ .,:;'|!()/ijltfr-]/.test(letter)) ems += 0.38;
    else if (/[mwMW%@]/.test(letter) || letter > "\u2e7f") ems += 1;
    else ems += /[A-Z]/.test(letter) ? 0.74 : 0.64;
  }
  return ems * size * (bold ? 1.13 : 1);
}
