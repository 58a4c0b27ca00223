// Holds a granule's placement against its own latitudes and longitudes.
import { ontoMap } from "../../paths/index.js";
import { stitched } from "../layers.js";
import type { Group } from "../netcdf/dataset.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import { span } from "../tiling.js";
import type { MisrGeometry } from "./geometry.js";
import { netcdfSource } from "./netcdf-source.js";

/** Rows are tried evenly along the grid, and more finely while none has had a latitude. */
const ROWS_TO_TRY = [5, 41, 361];
/** As a part of a pixel. */
const TOLERANCE = 0.25;

export const isGridded = ({ dimensions, datatype }: NetcdfVariable): boolean =>
  datatype !== undefined && dimensions[0]?.name === "X_Dim" && dimensions[1]?.name === "Y_Dim";

export interface Comparison {
  /** Whether the grid had a place to compare. */
  readonly checked: boolean;
  /** What disagrees. */
  readonly fault?: string;
}

export function compareWithLatitudes(grid: Group, geometry: MisrGeometry): Comparison {
  const stated = ["latitude", "longitude"].flatMap(
    (wanted) =>
      [...grid.variables.values()].find(
        (each) => each.name.toLowerCase() === wanted && isGridded(each) && each.shape.length === 2,
      ) ?? [],
  );
  if (stated.length < 2) return { checked: false };
  const layers = stated.map((variable) =>
    stitched(netcdfSource(variable, grid, geometry), variable.decoding().physical, NaN),
  );
  const { transform, resolution, shape } = geometry;
  let checked = false;
  for (const count of ROWS_TO_TRY) {
    const rows = span(0, count - 1).map((at) => Math.round((at * (shape[0] - 1)) / (count - 1)));
    for (const row of new Set(rows)) {
      const window = { row, column: 0, rows: 1, columns: shape[1] };
      const [lat, lon] = layers.map((layer) => layer.read(window));
      const known = span(0, shape[1] - 1).filter(
        (at) => Math.abs(lat[at]) <= 90 && Math.abs(lon[at]) <= 360,
      );
      for (const column of known.length
        ? [0, known.length >> 1, -1].map((at) => known.at(at)!)
        : []) {
        const own = ontoMap(transform.projection, { lat: lat[column], lon: lon[column] });
        const { x, y } = transform.toXY(row, column);
        const metres = Math.hypot(own.x - x, own.y - y);
        checked = true;
        if (metres <= TOLERANCE * resolution) continue;
        const fault = `its projection and axes put row ${row}, column ${column} of "${grid.path}" ${(metres / 1000).toFixed(1)} km from its own Latitude and Longitude`;
        return { checked, fault };
      }
    }
    if (checked) break;
  }
  return { checked };
}
