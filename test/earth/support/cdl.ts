import { openReader } from "misr-bindgen/earth";
import { ncgen } from "../../netcdf/ncgen.js";

/** Attributes in CDL. Numbers are doubles. */
export const attributesOf = (owner, attributes) =>
  Object.entries(attributes)
    .map(([key, value]) =>
      typeof value === "string"
        ? `${owner}:${key} = ${JSON.stringify(value)};`
        : `double ${owner}:${key} = ${value};`,
    )
    .join(" ");

export const steps = (first, step, length) => Array.from({ length }, (_, i) => first + i * step);

const listed = (values) => values.map((value) => (Number.isNaN(value) ? "_" : value)).join();

/** A file whose `v` counts its pixels from 0, along the axes `x` and `y`. */
export function axesFile({ x, y, xs = {}, ys = xs, crs, v = {}, global = {} }) {
  return ncgen(`dimensions: y = ${y.length}; x = ${x.length};
    variables: double x(x); ${attributesOf("x", xs)} double y(y); ${attributesOf("y", ys)}
      ${crs ? `int crs; ${attributesOf("crs", crs)}` : ""}
      int v(y, x); ${attributesOf("v", { ...(crs && { grid_mapping: "crs" }), ...v })}
      ${attributesOf("", global)}
    data: x = ${x}; y = ${y}; v = ${steps(0, 1, x.length * y.length)};`);
}

export const openAxes = (file, options) => openReader(axesFile(file), options).variable("v");

export const DEGREES = { xs: { units: "degrees_east" }, ys: { units: "degrees_north" } };

/** The same, with a latitude and a longitude for each pixel. */
export function meshFile([rows, columns], placeOf) {
  const places = steps(0, 1, rows * columns).map((i) =>
    placeOf(Math.floor(i / columns), i % columns),
  );
  return ncgen(`dimensions: j = ${rows}; i = ${columns};
    variables: double lat(j, i), lon(j, i); int v(j, i); v:coordinates = "lat lon";
    data: lat = ${listed(places.map(({ lat }) => lat))}; lon = ${listed(places.map(({ lon }) => lon))};
      v = ${steps(0, 1, places.length)};`);
}
