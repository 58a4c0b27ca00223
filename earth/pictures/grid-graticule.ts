import { range } from "d3-array";
import { wrapped } from "../geometry/antimeridian.js";
import { Geometry } from "../geometry/index.js";
import { segmentsOf, type Path } from "../geometry/path.js";
import { pathData, widthOf, type LineTracer } from "./grid-lines.js";
import { textWidth, type Mark, type TextMark } from "./scene.js";
import { graticuleStep, type Style } from "./style.js";
import type { PictureOptions } from "./types.js";

interface GridLine {
  readonly text: string;
  readonly paths: Path[];
}

export interface Graticule {
  readonly lines: Mark;
  /** Outside the frame: to its left, and beneath it. */
  readonly labels: TextMark[];
}

function angleText(degrees: number, positive: string, negative: string): string {
  const size = Number(Math.abs(degrees).toFixed(6));
  return `${size}°${size === 0 || size === 180 ? "" : degrees > 0 ? positive : negative}`;
}

export function graticuleOf(tracer: LineTracer, style: Style, options: PictureOptions): Graticule {
  const { west, south, north } = tracer.bounds;
  const width = Math.min(360, widthOf(tracer.bounds));
  const multiples = (from: number, span: number): number[] => {
    const step = graticuleStep(options, span);
    return step ? range(Math.ceil(from / step), (from + span) / step).map((k) => k * step) : [];
  };
  const trace = (ends: number[]): Path[] => tracer.trace(new Geometry("line", [[ends]]));
  const parallels = multiples(south, north - south)
    .filter((lat) => Math.abs(lat) < 90)
    .map((lat) => ({
      text: angleText(lat, "N", "S"),
      paths: trace([west, lat, west + width, lat]),
    }));
  const meridians = multiples(west, width)
    .map(wrapped)
    .map((lon) => ({ text: angleText(lon, "E", "W"), paths: trace([lon, south, lon, north]) }));

  // On a map that is turned far enough, each edge is crossed by the other family of lines.
  const best = (edge: "left" | "bottom", usual: GridLine[], other: GridLine[]): TextMark[] => {
    const [first, second] = [usual, other].map((lines) => edgeLabels(lines, edge, tracer, style));
    return first.length < 2 && new Set(second.map(({ text }) => text)).size > 1 ? second : first;
  };
  const d = pathData([...parallels, ...meridians].flatMap(({ paths }) => paths));
  return {
    lines: { type: "path", d, stroke: style.colors.graticule, width: 0.8 },
    labels: [...best("left", parallels, meridians), ...best("bottom", meridians, parallels)],
  };
}

function edgeLabels(
  lines: readonly GridLine[],
  edge: "left" | "bottom",
  { view }: LineTracer,
  { fontSize, colors }: Style,
): TextMark[] {
  const left = edge === "left";
  const size = 0.9 * fontSize;
  const placed: { text: string; at: number; half: number }[] = [];
  for (const { text, paths } of lines) {
    const half = left ? 0.7 * size : textWidth(text, size) / 2 + 4;
    // Just inside the frame, where a line that ends on it still counts as crossing.
    for (const at of crossings(paths, left ? 0 : 1, left ? INSET : view.height - INSET)) {
      const clear = placed.every((other) => Math.abs(other.at - at) > half + other.half);
      if (clear && at >= 0 && at <= (left ? view.height : view.width))
        placed.push({ text, at, half });
    }
  }
  return placed.map(({ text, at }) => ({
    type: "text",
    text,
    size,
    color: colors.foreground,
    ...(left
      ? { x: -6, y: at, anchor: "end" }
      : { x: at, y: view.height + size, anchor: "middle" }),
  }));
}

const INSET = 2.5;

/** Where lines pass `value` in one coordinate, as values of the other. */
function crossings(paths: readonly Path[], axis: 0 | 1, value: number): number[] {
  return paths.flatMap((path) =>
    [...segmentsOf(path)].flatMap((s) => {
      const t = (value - s[axis]) / (s[axis + 2] - s[axis]);
      return t >= 0 && t < 1 ? [s[1 - axis] + t * (s[3 - axis] - s[1 - axis])] : [];
    }),
  );
}
