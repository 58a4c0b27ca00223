import { writeAtomically } from "../support/write.js";
import { checkLatLon } from "../geometry/inputs.js";
import type { LatLon } from "../projection/index.js";
import { checkFinite } from "../support/checks.js";
import { formatOf } from "./format.js";
import { box, textWidth, type Mark, type Scene, type TextMark } from "./scene.js";
import type { Style } from "./style.js";
import { toSvg } from "./svg.js";
import type { Picture, PictureOptions, PicturePoint } from "./types.js";

/** A map's own pixels, from (0, 0) at its top left. Both conversions give NaN off the Earth. */
export interface View {
  readonly width: number;
  readonly height: number;
  toPixel(place: LatLon): PicturePoint;
  toLatLon(point: PicturePoint): LatLon;
}

/** What goes beneath the titles. The map's corner is at the origin, and the rest may surround it. */
export interface Body {
  readonly view: View;
  readonly marks: readonly Mark[];
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
}

/** Adds the background, the margins and the titles. */
export function compose(body: Body, style: Style, { title, subtitle }: PictureOptions): Picture {
  const { fontSize, colors } = style;
  const margin = Math.round(1.3 * fontSize);
  const x = margin + Math.ceil(body.left);
  let y = margin;
  const headings: TextMark[] = [];
  for (const [text, size, bold] of [
    [title, 1.35 * fontSize, true],
    ...String(subtitle ?? "")
      .split("\n")
      .map((line) => [line, fontSize, false] as const),
  ] as const) {
    if (!text) continue;
    const color = colors.foreground;
    headings.push({ type: "text", text: String(text), x, y: y + size / 2, size, bold, color });
    y += Math.round(1.5 * size);
  }
  if (headings.length > 0) y += Math.round(fontSize / 3);
  const widest = Math.max(body.right, ...headings.map((h) => textWidth(h.text, h.size, h.bold)));
  const [width, height] = [Math.ceil(x + widest) + margin, Math.ceil(y + body.bottom) + margin];
  const marks: Mark[] = [
    { type: "path", d: box(0, 0, width, height), fill: colors.background },
    ...headings,
    { type: "group", x, y, marks: body.marks },
  ];
  const scene = {
    width,
    height,
    title: title && String(title),
    fontFamily: style.fontFamily,
    marks,
  };
  return pictureOf(scene, body.view, { x, y });
}

function pictureOf(scene: Scene, view: View, origin: PicturePoint): Picture {
  const inView = ({ x, y }: PicturePoint): boolean =>
    x >= 0 && y >= 0 && x <= view.width && y <= view.height;
  const toPNG = async (): Promise<Uint8Array> => (await import("./png.js")).toPng(scene);
  return Object.freeze({
    width: scene.width,
    height: scene.height,
    toPixel(place: LatLon) {
      const point = view.toPixel(checkLatLon(place, "place"));
      return inView(point) ? { x: point.x + origin.x, y: point.y + origin.y } : undefined;
    },
    toLatLon({ x, y }: PicturePoint) {
      const point = {
        x: checkFinite(x, "x") - origin.x,
        y: checkFinite(y, "y") - origin.y,
      };
      const place = inView(point) ? view.toLatLon(point) : undefined;
      return place && !Number.isNaN(place.lat) ? place : undefined;
    },
    toPNG,
    toSVG: () => toSvg(scene),
    async save(file: string) {
      writeAtomically(file, await (formatOf(file) === "png" ? toPNG() : toSvg(scene)));
    },
  });
}
