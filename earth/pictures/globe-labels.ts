import type { Extent } from "../geometry/index.js";
import { box, faded, textWidth, type Color, type Mark } from "./scene.js";
import type { Style } from "./style.js";

export interface AreaLabel {
  readonly text: string;
  readonly color: Color;
  /** The pixels that the area spans. */
  readonly extent: Extent;
}

const GAP = 8;

const overlap = (a: Extent, b: Extent): boolean =>
  a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY;

/** Each label goes on its area if there is room, else beside it, and clear of the ones before. */
export function labelMarks(
  labels: readonly AreaLabel[],
  { size, fontSize, colors }: Style,
): Mark[] {
  const taken: Extent[] = [];
  return labels.flatMap(({ text, color, extent }): Mark[] => {
    const [width, height] = [textWidth(text, fontSize, true) + fontSize / 2, 1.5 * fontSize];
    const [x, y] = [
      (extent.minX + extent.maxX - width) / 2,
      (extent.minY + extent.maxY - height) / 2,
    ];
    const roomy = extent.maxX - extent.minX > 1.5 * width && extent.maxY - extent.minY > 2 * height;
    const spots = [
      ...(roomy ? [[x, y]] : []),
      [extent.maxX + GAP, y],
      [extent.minX - GAP - width, y],
      [x, extent.minY - GAP - height],
      ...[0, 1, 2, 3].map((row) => [x, extent.maxY + GAP + row * (height + 2)]),
      [Math.max(0, Math.min(size - width, x)), Math.max(0, Math.min(size - height, y))],
    ].map(([minX, minY]) => ({ minX, minY, maxX: minX + width, maxY: minY + height }));
    const free = (spot: Extent): boolean =>
      Math.min(spot.minX, spot.minY, size - spot.maxX, size - spot.maxY) >= 0 &&
      !taken.some((other) => overlap(spot, other));
    const hidesNothing = (spot: Extent): boolean =>
      labels.every((other) => other.extent === extent || !overlap(spot, other.extent));
    const spot =
      spots.filter(free).find(hidesNothing) ?? spots.find(free) ?? spots[spots.length - 1];
    taken.push(spot);
    const middle = { x: spot.minX + width / 2, y: spot.minY + height / 2 };
    return [
      {
        type: "path",
        d: box(spot.minX, spot.minY, width, height),
        fill: faded(colors.background, 0.85),
      },
      { type: "text", text, ...middle, size: fontSize, color, bold: true, anchor: "middle" },
    ];
  });
}
