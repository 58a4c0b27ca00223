import { geoArea, geoCircle, geoGraticule, geoPath, type GeoPermissibleObjects } from "d3-geo";
import type { Geometry } from "../geometry/index.js";
import type { Shoreline } from "../shoreline/index.js";
import { checkOptions } from "../support/checks.js";
import { labelMarks, type AreaLabel } from "./globe-labels.js";
import { GlobeView } from "./globe-view.js";
import { compose } from "./picture.js";
import { box, faded, parseColor, type Color, type Mark } from "./scene.js";
import { fillOf, geometriesOf, pointsOf, strokeOf } from "./sphere.js";
import {
  graticuleStep,
  HIGHLIGHTS,
  PICTURE_OPTIONS,
  styleOf,
  withCoasts,
  type Style,
} from "./style.js";
import { subsolarPoint } from "./sun.js";
import type { GlobeOptions, Picture } from "./types.js";

type Trace = (shape: GeoPermissibleObjects) => string;

interface MarkedArea {
  readonly geometries: Geometry[];
  readonly color: Color;
  readonly label?: string;
}

export function globePicture(options: GlobeOptions): Picture {
  const { view, marks, style } = globeMarks(options);
  return compose({ view, marks, left: 0, right: style.size, bottom: style.size }, style, options);
}

export function globeMarks(options: GlobeOptions): {
  view: GlobeView;
  marks: Mark[];
  style: Style;
} {
  const own = ["boxes", "center", "zoomTo", "zoomFraction", "limitZoom", "time", "edge"] as const;
  checkOptions(options, [...PICTURE_OPTIONS, ...own]);
  const style = styleOf(options);
  const { size, colors } = style;
  const areas = (options.boxes ?? []).map((given, i): MarkedArea => {
    checkOptions(given, ["area", "label", "color"]);
    const color = parseColor(given.color ?? HIGHLIGHTS[i % HIGHLIGHTS.length], `boxes[${i}].color`);
    return { geometries: geometriesOf(given.area), color, label: given.label };
  });
  const view = new GlobeView(
    options,
    areas.flatMap((area) => area.geometries),
    size,
  );
  const path = geoPath(view.projection).digits(1).pointRadius(3);
  const trace: Trace = (shape) => path(shape) ?? "";
  const earth = trace({ type: "Sphere" });
  const frame = box(0.5, 0.5, size - 1, size - 1);

  const map: Mark[] = [
    { type: "path", d: earth, fill: colors.ocean },
    ...(withCoasts(options, view.metresPerPixel, (s) =>
      landMarks(s, view, trace, style, options),
    ) ?? []),
    ...graticuleMarks(view, trace, style, options),
    ...(options.time === undefined ? [] : nightMarks(options.time, trace, style)),
    ...areas.flatMap((area) => areaMarks(area, view, trace)),
  ];
  if (options.edge !== false) map.push({ type: "path", d: earth, stroke: colors.coast });
  const marks: Mark[] = [{ type: "group", x: 0, y: 0, clip: box(0, 0, size, size), marks: map }];
  if (view.zoomed) marks.push({ type: "path", d: frame, stroke: colors.foreground });
  marks.push(
    ...labelMarks(
      areas.flatMap((area) => labelOf(area, view)),
      style,
    ),
  );
  return { view, marks, style };
}

function landMarks(
  shoreline: Shoreline,
  view: GlobeView,
  trace: Trace,
  { colors, size }: Style,
  options: GlobeOptions,
): Mark[] {
  const polygons = shoreline.polygons(view.bounds).geometries();
  const fills = [1, 2, 3, 4].map((level): Mark => {
    const shapes = polygons.filter(({ value }) => value === level).map((shape) => fillOf([shape]));
    // A sliver can change its winding on the sphere, and would then cover all but itself.
    const d = shapes
      .filter((shape) => geoArea(shape) < 2 * Math.PI)
      .map(trace)
      .join("");
    return { type: "path", d, fill: level % 2 ? colors.land : colors.ocean };
  });
  const coasts = trace(strokeOf(shoreline.lines(view.bounds).geometries()));
  const borders = options.borders
    ? shoreline.borders(view.bounds, { maxLevel: 1 }).geometries()
    : [];
  return [
    ...fills,
    { type: "path", d: trace(strokeOf(borders)), stroke: colors.border, width: 0.6 },
    {
      type: "path",
      d: coasts,
      stroke: colors.coast,
      width: size < 300 ? 0.35 : view.zoomed ? 0.6 : 0.5,
    },
  ];
}

function graticuleMarks(
  view: GlobeView,
  trace: Trace,
  style: Style,
  options: GlobeOptions,
): Mark[] {
  const step = graticuleStep(options, 1.4 * view.reach);
  if (step === undefined) return [];
  const { west, east, south, north } = view.bounds;
  // Near a pole every meridian is in view, and they would crowd.
  const across = options.graticule ? step : graticuleStep({}, (east - west) / 1.5)!;
  const lines = geoGraticule()
    .extent([
      [west, Math.max(south, -89.999)],
      [east, Math.min(north, 89.999)],
    ])
    .stepMinor([Math.max(across, (east - west) / 720), step])
    .stepMajor([across * 3, 360])
    .precision(Math.min(2, step));
  return [{ type: "path", d: trace(lines()), stroke: style.colors.graticule, width: 0.7 }];
}

function nightMarks(time: Date, trace: Trace, { colors }: Style): Mark[] {
  const { lat, lon } = subsolarPoint(time);
  // A hair under 90°, since the edge of an exact hemisphere can coincide with the horizon.
  const around = (centre: [number, number]): string =>
    trace(geoCircle().center(centre).radius(89.99).precision(1)());
  return [
    { type: "path", d: around([lon, lat]), fill: colors.day },
    { type: "path", d: around([lon + 180, -lat]), fill: colors.night },
  ];
}

function areaMarks({ geometries, color }: MarkedArea, view: GlobeView, trace: Trace): Mark[] {
  const fill = faded(color.darker(0.3), 0.28);
  const width = geometries.length > 1 ? 1 : 1.6;
  const marks: Mark[] = [
    ...geometries.map((shape): Mark => ({ type: "path", d: trace(fillOf([shape])), fill })),
    { type: "path", d: trace(strokeOf(geometries)), stroke: color, width },
    { type: "path", d: trace(pointsOf(geometries)), fill: color },
  ];
  const extent = pixelsOf(geometries, view);
  if (extent && Math.max(extent.maxX - extent.minX, extent.maxY - extent.minY) < 4) {
    // Too small to notice, so it gets a ring.
    const d = `M${(extent.minX + extent.maxX) / 2 - 6},${(extent.minY + extent.maxY) / 2}`;
    marks.push({ type: "path", d: `${d}a6,6 0 0 0 12,0a6,6 0 0 0 -12,0`, stroke: color, width });
  }
  return marks;
}

function pixelsOf(
  geometries: readonly Geometry[],
  view: GlobeView,
): AreaLabel["extent"] | undefined {
  const shapes = [fillOf(geometries), strokeOf(geometries), pointsOf(geometries)];
  const [[minX, minY], [maxX, maxY]] = geoPath(view.projection).bounds({
    type: "GeometryCollection",
    geometries: shapes,
  });
  return Number.isFinite(minX) ? { minX, minY, maxX, maxY } : undefined;
}

/** An area that is out of view has no label. */
function labelOf({ geometries, color, label }: MarkedArea, view: GlobeView): AreaLabel[] {
  const extent = label ? pixelsOf(geometries, view) : undefined;
  return extent ? [{ text: String(label), color: color.darker(0.5), extent }] : [];
}
