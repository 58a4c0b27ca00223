import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { regrid } from "misr-bindgen/earth";
import { ncgen } from "../../netcdf/ncgen.js";
import { root } from "../../support/paths.js";

/** Runs `misr-earth` with no toolkit. */
export const earth = (...args) =>
  spawnSync(process.execPath, [join(root, "dist/earth/cli/main.js"), ...args], {
    encoding: "utf8",
    env: { ...process.env, MTKHOME: undefined },
    maxBuffer: 2 ** 28,
  });

export const steps = (first, step, length) => Array.from({ length }, (_, i) => first + i * step);

const listed = (values) => values.map((value) => (Number.isNaN(value) ? "_" : value)).join();

/** A synthetic file whose `v` is `value(lat, lon)` on these axes. `more` is further CDL for its header. */
export const latLonFile = (lats, lons, value, more = 'v:units = "K";', type = "double") =>
  ncgen(`dimensions: lat = ${lats.length}; lon = ${lons.length};
    variables: double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east";
      ${type} v(lat, lon); ${more}
    data: lat = ${lats}; lon = ${lons};
      v = ${listed(lats.flatMap((lat) => lons.map((lon) => value(lat, lon))))};`);

/** A synthetic file with a place of its own for each pixel. `v` counts the pixels from 0. */
export function curvedFile(rows, columns, placeOf) {
  const places = steps(0, 1, rows * columns).map((i) =>
    placeOf(Math.floor(i / columns), i % columns),
  );
  return ncgen(`dimensions: y = ${rows}; x = ${columns};
    variables: double lat(y, x); lat:units = "degrees_north"; double lon(y, x); lon:units = "degrees_east";
      float v(y, x); v:coordinates = "lat lon";
    data: lat = ${places.map(({ lat }) => lat)}; lon = ${places.map(({ lon }) => lon)};
      v = ${steps(0, 1, rows * columns)};`);
}

/** A mosaic of `v`, as plain arrays. */
export async function cellsOf(files, options) {
  const mosaic = await regrid([files].flat(), { field: "v", jobs: 1, ...options });
  const { data, count, shape, transform, units } = mosaic.read();
  mosaic.dispose();
  return { data: [...data], count: [...count], shape, transform, units };
}
