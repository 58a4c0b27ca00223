import type { Shoreline } from "../shoreline/index.js";
import { checkOptions } from "../support/checks.js";
import { ColorScale } from "./color-scale.js";
import { globeMarks } from "./globe.js";
import { frameOf, type Frame } from "./grid-frame.js";
import { graticuleOf } from "./grid-graticule.js";
import { baseImage, dataImage, overlayLayer } from "./grid-images.js";
import { LineTracer, pathData } from "./grid-lines.js";
import { checkGrid, GridView } from "./grid-view.js";
import { colorBar, overlayKey, type KeyEntry, type Panel } from "./legend.js";
import { compose } from "./picture.js";
import { box, faded, textWidth, type ImageMark, type Mark } from "./scene.js";
import { PICTURE_OPTIONS, styleOf, withCoasts, type Style } from "./style.js";
import type { GridPictureOptions, Picture, PictureGrid } from "./types.js";

export const MAP_OPTIONS = [...PICTURE_OPTIONS, "basemap", "overlays", "inset"] as const;
const SCALE_OPTIONS = ["colorMap", "reverse", "range", "scale", "label", "colorBar"] as const;

/** Data that has been coloured, and what explains its colours. */
export interface Painting {
  readonly frame: Frame;
  readonly view: GridView;
  readonly image: ImageMark;
  readonly bar?: { readonly scale: ColorScale; readonly label: string };
  readonly key?: readonly KeyEntry[];
}

export function gridPicture(given: PictureGrid, options: GridPictureOptions): Picture {
  checkOptions(options, [...MAP_OPTIONS, ...SCALE_OPTIONS]);
  const grid = checkGrid(given, "the grid");
  const scale = new ColorScale(grid, options);
  const frame = frameOf(grid.locator);
  const view = new GridView(frame.transform, styleOf(options).size);
  const units = grid.units && options.label ? `(${grid.units})` : grid.units;
  const label = [options.label, units].filter(Boolean).join(" ");
  const bar = options.colorBar === false ? undefined : { scale, label };
  return mapPicture({ frame, view, image: dataImage(view, grid, scale), bar }, options);
}

/** Adds the coasts, the graticule, the overlays and the legends. */
export function mapPicture(painting: Painting, options: GridPictureOptions): Picture {
  const { view, image: data } = painting;
  const style = styleOf(options);
  const tracer = new LineTracer(view, view.transform.bounds());
  const overlays = (options.overlays ?? []).map((overlay, n) => overlayLayer(view, overlay, n));
  const graticule = graticuleOf(tracer, style, options);
  const shores = withCoasts(options, view.metresPerPixel, (shoreline) => ({
    under: options.basemap === false ? [] : [baseImage(view, data, shoreline, style)],
    over: shoreMarks(shoreline, tracer, style, options),
  }));

  const { width, height } = view;
  const layers = [
    ...(shores?.under ?? []),
    data,
    ...overlays.map(({ image }) => image),
    graticule.lines,
    ...(shores?.over ?? []),
  ];
  const gap = Math.round(1.5 * style.fontSize);
  const side = sidePanel(painting, height, style, options);
  const key = overlayKey([...(painting.key ?? []), ...overlays], style);
  const keyTop = height + (graticule.labels.length > 0 ? gap : 0) + (key.height > 0 ? gap / 2 : 0);
  const marks: Mark[] = [
    { type: "group", x: 0, y: 0, clip: box(0, 0, width, height), marks: layers },
    { type: "path", d: box(-0.5, -0.5, width + 1, height + 1), stroke: style.colors.foreground },
    ...graticule.labels,
    { type: "group", x: width + gap, y: 0, marks: side.marks },
    { type: "group", x: 0, y: Math.round(keyTop), marks: key.marks },
  ];
  const beside = graticule.labels.filter(({ x }) => x < 0);
  const left = Math.max(0, ...beside.map(({ text, size, x }) => textWidth(text, size) - x));
  const right = Math.max(width + (side.width > 0 ? gap + side.width : 0), key.width);
  const bottom = Math.max(keyTop + key.height, side.height);
  return compose({ view, marks, left, right, bottom }, style, options);
}

function shoreMarks(
  shoreline: Shoreline,
  tracer: LineTracer,
  { colors }: Style,
  options: GridPictureOptions,
): Mark[] {
  const coasts = pathData(tracer.trace(shoreline.lines(tracer.bounds)));
  const borders = options.borders
    ? tracer.trace(shoreline.borders(tracer.bounds, { maxLevel: 1 }))
    : [];
  // A pale edge keeps each line visible on the dark end of a colour map.
  const halo = faded(colors.background.opacity > 0 ? colors.background : colors.land, 0.4);
  return [
    { type: "path", d: pathData(borders), stroke: halo, width: 2 },
    { type: "path", d: pathData(borders), stroke: colors.border, width: 1 },
    { type: "path", d: coasts, stroke: halo, width: 2.8 },
    { type: "path", d: coasts, stroke: colors.coast.darker(2), width: 1.1 },
  ];
}

/** The globe, with the colour bar beneath it. */
function sidePanel(
  { frame, bar: legend }: Painting,
  mapHeight: number,
  style: Style,
  options: GridPictureOptions,
): Panel {
  const { inset = true, colors, font, coasts } = options;
  const marks: Mark[] = [];
  let [width, height] = [0, 0];
  if (inset !== false) {
    const globe = globeMarks({
      size: Math.max(64, Math.round(style.size / 4.5)),
      boxes: [{ area: frame.area }],
      coasts: coasts && { folder: coasts.folder, antarctica: coasts.antarctica },
      colors,
      font,
      ...(inset === true ? {} : inset),
    });
    marks.push(...globe.marks);
    width = height = globe.style.size;
  }
  if (legend) {
    const y = height > 0 ? height + Math.round(1.5 * style.fontSize) : 0;
    const bar = colorBar(
      legend.scale,
      legend.label,
      Math.round(Math.max(mapHeight - y, 10 * style.fontSize)),
      style,
    );
    marks.push({
      type: "group",
      x: Math.max(0, Math.round((width - bar.width) / 2)),
      y,
      marks: bar.marks,
    });
    [width, height] = [Math.max(width, bar.width), y + bar.height];
  }
  return { marks, width, height };
}
