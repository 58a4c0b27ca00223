import type { ColorScale } from "./color-scale.js";
import type { OverlayLayer } from "./grid-images.js";
import { box, round, textWidth, type Mark, type TextMark } from "./scene.js";
import type { Style } from "./style.js";

/** Marks from (0, 0), and the room that they take. */
export interface Panel {
  readonly marks: readonly Mark[];
  readonly width: number;
  readonly height: number;
}

/** Drops the noise of binary fractions, and uses exponents for the very large or small. */
function tickTexts(values: readonly number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const extreme = largest >= 1e7 || (largest > 0 && largest < 1e-4);
  return values.map((value) => {
    const tidy = Number(value.toPrecision(values.length === 1 ? 7 : 15));
    return (extreme && tidy !== 0 ? tidy.toExponential() : String(tidy)).replace(/^-/, "−");
  });
}

/** An upright bar. An end is pointed when some values lie beyond it. */
export function colorBar(scale: ColorScale, label: string, room: number, style: Style): Panel {
  const { fontSize, colors } = style;
  const text = { type: "text", size: 0.9 * fontSize, color: colors.foreground } as const;
  if (Number.isNaN(scale.high)) {
    const note = "No valid values";
    const marks = [{ ...text, text: note, x: 0, y: fontSize }];
    return { marks, width: textWidth(note, fontSize), height: 2 * fontSize };
  }
  const width = Math.round(1.4 * fontSize);
  const height = Math.max(room, Math.ceil(textWidth(label, fontSize)));
  const [top, bottom] = [scale.over ? width : 0, height - (scale.under ? width : 0)];
  const length = bottom - top;
  const rgba = new Uint8ClampedArray(4 * width * length);
  for (let at = 0; at < width * length; at++) {
    const fraction = scale.low === scale.high ? 0.5 : 1 - (Math.floor(at / width) + 0.5) / length;
    const { r, g, b, opacity } = scale.colorAt(fraction);
    rgba.set([r, g, b, 255 * opacity], 4 * at);
  }
  const values = scale.ticks(Math.max(4, length / (3.5 * fontSize)));
  const ys = values.map((value) => bottom - scale.fraction(value) * length);
  const labels = tickTexts(values).map((t, i): TextMark => ({
    ...text,
    text: t,
    x: width + 7,
    y: ys[i],
  }));
  const x = width + 7 + Math.max(0, ...labels.map((l) => textWidth(l.text, l.size))) + fontSize;
  const point = (base: number, tip: number): string =>
    `M0,${base}L${width / 2},${tip}L${width},${base}`;
  const [upper, lower] = [point(top, 0), point(bottom, height)];
  const frame = `${upper}V${bottom}L${width / 2},${height}L0,${bottom}Z`;
  const marks: Mark[] = [
    { type: "image", x: 0, y: top, width, height: length, rgba },
    { type: "path", d: upper, fill: scale.colorAt(1) },
    { type: "path", d: lower, fill: scale.colorAt(0) },
    {
      type: "path",
      d: frame + ys.map((y) => `M${width},${round(y)}h4`).join(""),
      stroke: colors.foreground,
      width: 0.8,
    },
    ...labels,
  ];
  if (label)
    marks.push({
      ...text,
      size: fontSize,
      text: label,
      x,
      y: height / 2,
      anchor: "middle",
      upright: true,
    });
  return { marks, width: x + fontSize / 2, height };
}

export type KeyEntry = Pick<OverlayLayer, "color" | "label">;

/** A swatch and a name for each overlay that has one. */
export function overlayKey(layers: readonly KeyEntry[], { fontSize, colors }: Style): Panel {
  const named = layers.filter(({ label }) => label);
  const line = Math.round(1.5 * fontSize);
  const marks = named.flatMap(({ label, color }, i): Mark[] => [
    {
      type: "path",
      d: box(0.5, i * line + 0.5, fontSize, fontSize),
      fill: color,
      stroke: colors.foreground,
      width: 0.8,
    },
    {
      type: "text",
      text: String(label),
      x: line,
      y: i * line + fontSize / 2,
      size: fontSize,
      color: colors.foreground,
    },
  ]);
  const width = Math.max(0, ...named.map(({ label }) => line + textWidth(String(label), fontSize)));
  return { marks, width, height: named.length * line };
}
