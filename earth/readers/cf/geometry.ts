import type { Bounds, GridTransform, Pair } from "../../grid/index.js";
import { EARTH_RADIUS, normalizeLongitude, type LatLonArrays } from "../../projection/index.js";
import type { Geometry, Selection } from "../backend.js";
import { ReaderError } from "../errors.js";
import type { NetcdfDimension, NetcdfVariable } from "../netcdf/variable.js";
import {
  checkBounds,
  checkWindow,
  eastward,
  holdsLat,
  holdsLon,
  outside,
  selectionOf,
  widthOf,
  windowByEdges,
  windowByScan,
} from "../regions.js";
import type { CenteredRegion, PixelWindow, ReadRegion } from "../types.js";
import { checkFinite } from "../../support/checks.js";
import type { Axes } from "./axes.js";
import { transformOf } from "./transform.js";

const RADIAN = 180 / Math.PI;

/** The half extents are taken as metres north and east of the centre. */
function boundsOf({ geo: { ctr }, hextent }: CenteredRegion): Bounds {
  const [lat, lon] = [checkFinite(ctr.lat, "geo.ctr.lat"), checkFinite(ctr.lon, "geo.ctr.lon")];
  const height = (checkFinite(hextent.xlat, "hextent.xlat") / EARTH_RADIUS) * RADIAN;
  const width =
    ((checkFinite(hextent.ylon, "hextent.ylon") / EARTH_RADIUS) * RADIAN) / Math.cos(lat / RADIAN);
  if (height < 0 || width < 0) throw new RangeError("A region's half extents cannot be negative");
  return {
    south: Math.max(-90, lat - height),
    north: Math.min(90, lat + height),
    west: lon - width,
    east: lon + width,
  };
}

const turn = (from: number, to: number): number => eastward(from, to + 180) - 180;

/** The first index and the count along one axis. On a longitude that closes, they may run past its end. */
function runAlong(values: Float64Array, bounds: Bounds, isLon: boolean): number[] {
  const { length } = values;
  const inside = Array.from(values, (value) => (isLon ? holdsLon : holdsLat)(bounds, value));
  const gap = (from: number, to: number): number => Math.abs(isLon ? turn(from, to) : to - from);
  const first = inside.indexOf(true);
  if (first < 0) {
    // The box falls between two centres, or off the grid.
    const middle = isLon ? bounds.west + widthOf(bounds) / 2 : (bounds.south + bounds.north) / 2;
    const nearest = values.reduce(
      (best, value, i) => (gap(value, middle) < gap(values[best], middle) ? i : best),
      0,
    );
    const reach = isLon ? widthOf(bounds) : bounds.north - bounds.south;
    const spacings = [nearest - 1, nearest + 1]
      .filter((i) => i in values)
      .map((i) => gap(values[i], values[nearest]));
    if (!(2 * gap(values[nearest], middle) <= Math.max(0, ...spacings) + reach))
      throw outside(bounds);
    return [nearest, 1];
  }
  const step = turn(values[0], values[1]);
  const closes = isLon && Math.abs(Math.abs(step) * length - 360) < Math.abs(step) / 2;
  const resumes = inside.lastIndexOf(false) + 1;
  if (closes && first === 0 && resumes > 0 && resumes < length)
    return [resumes, length - resumes + inside.indexOf(false)];
  return [first, inside.lastIndexOf(true) - first + 1];
}

export class CfGeometry implements Geometry {
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  readonly problem: string | undefined;
  readonly #rowId: number;
  readonly #stated: Axes["geographic"];

  constructor(axes: Axes, rows: NetcdfDimension, columns: NetcdfDimension) {
    this.shape = [rows.size, columns.size];
    this.#rowId = rows.id;
    this.#stated = axes.geographic;
    const stated = axes.geographic && ((window: PixelWindow) => this.#statedCoordinates(window));
    ({ transform: this.transform, problem: this.problem } = transformOf(axes, rows.id, stated));
  }

  select(region: ReadRegion): Selection {
    if ("blocks" in region) throw new ReaderError("BAD_REGION", "Only MISR granules have blocks");
    if ("row" in region) return selectionOf(checkWindow(region, this.shape), this.transform);
    return selectionOf(
      this.#windowOf(checkBounds("hextent" in region ? boundsOf(region) : region)),
      this.transform,
    );
  }

  coordinates({ window, transform }: Selection): LatLonArrays {
    return this.#stated || !transform ? this.#statedCoordinates(window) : transform.coordinates();
  }

  #windowOf(bounds: Bounds): PixelWindow {
    if (this.#stated?.lat.dimensions.length !== 1) {
      if (this.transform) return windowByEdges(bounds, this.transform);
      return windowByScan(bounds, this.shape, (window) => this.#statedCoordinates(window));
    }
    const { lat, lon } = this.#stated;
    const runs = [
      runAlong(lat.readPhysical(), bounds, false),
      runAlong(lon.readPhysical(), bounds, true),
    ];
    const [[row, rows], [column, columns]] =
      lat.dimensions[0].id === this.#rowId ? runs : runs.reverse();
    return { row, column, rows, columns };
  }

  #statedCoordinates(window: PixelWindow): LatLonArrays {
    if (!this.#stated)
      throw new ReaderError("NO_COORDINATES", `${this.problem}. Only pixel windows can be read`);
    const lon = this.#spread(this.#stated.lon, window).map((value) => normalizeLongitude(value));
    return { lat: this.#spread(this.#stated.lat, window), lon };
  }

  /** A coordinate's value at each pixel of a window. */
  #spread(coordinate: NetcdfVariable, { row, column, rows, columns }: PixelWindow): Float64Array {
    const byRows = coordinate.dimensions[0].id === this.#rowId;
    let at: (down: number, across: number) => number;
    if (coordinate.dimensions.length === 1) {
      const values = coordinate.readPhysical();
      at = (down, across) => values[(byRows ? row + down : column + across) % values.length];
    } else if (byRows) {
      return coordinate.readPhysical([row, column], [rows, columns]);
    } else {
      const values = coordinate.readPhysical([column, row], [columns, rows]);
      at = (down, across) => values[across * rows + down];
    }
    return new Float64Array(rows * columns).map((_, i) => at(Math.floor(i / columns), i % columns));
  }
}
