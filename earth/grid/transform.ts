import { inspect } from "node:util";
import {
  type GctpProjectionOptions,
  type LatLon,
  type LatLonArrays,
  Projection,
  type XY,
  createProjection,
  greatCircleDistance,
} from "../projection/index.js";
import {
  checkFinite,
  checkInteger,
  checkNumber,
  checkObject,
  checkOptions,
  outputs,
  pairedLength,
  show,
} from "../support/checks.js";
import {
  anchorAffine,
  applyAffine,
  checkAffine,
  checkPair,
  checkPixelSize,
  invertAffine,
  pixelSizeOf,
  sameAffine,
  scaleAffine,
} from "./affine.js";
import { readAxis } from "./axes.js";
import { geographicBounds, projectedBounds } from "./bounds.js";
import { coordinatesOf } from "./coordinates.js";
import { pixelAt } from "./locator.js";
import { outlineOf } from "./outline.js";
import type {
  Affine,
  Bounds,
  CenteredGridOptions,
  GridOptions,
  MapInfoLike,
  Pair,
  PixelSize,
  RowColumn,
  RowColumnArrays,
  SubsetOptions,
} from "./types.js";

const count = (value: unknown, name: string): number => checkInteger(value, name, 1);

/** Ties the rows and columns of a grid to places on the Earth. It is immutable. */
export class GridTransform {
  readonly projection: Projection;
  /** `[rows, columns]`. */
  readonly shape: Pair;
  readonly affine: Affine;

  constructor(options: GridOptions) {
    checkObject(options, "The grid's options");
    this.projection = checkProjection(options.projection);
    this.shape = checkPair(options.shape, "shape", count);
    this.affine = checkAffine(options.affine);
    Object.freeze(this);
  }

  /** The grid of a MISR `MapInfo`: rows are its lines, and columns its samples. */
  static fromMapInfo(mapinfo: MapInfoLike): GridTransform {
    checkObject(mapinfo, "mapinfo");
    const { nline, nsample, resolution, som, pp } = mapinfo;
    checkObject(som?.ulc, "mapinfo.som.ulc");
    checkObject(pp, "mapinfo.pp");
    const { projcode: system, zonecode: zone, spherecode: spheroid, projparam: params } = pp;
    const steps = { xPerRow: resolution, xPerColumn: 0, yPerRow: 0, yPerColumn: resolution };
    return new GridTransform({
      projection: new Projection({ system, zone, spheroid, params }),
      shape: [nline, nsample],
      affine: { x0: som.ulc.x, y0: som.ulc.y, ...steps },
    });
  }

  /** From evenly spaced coordinates of the pixel centres. Rows run along y unless `rows` is "x". */
  static fromAxes(
    projection: Projection,
    axes: {
      readonly x: ArrayLike<number>;
      readonly y: ArrayLike<number>;
      readonly rows?: "x" | "y";
    },
  ): GridTransform {
    checkObject(axes, "axes");
    const { rows = "y" } = axes;
    if (rows !== "x" && rows !== "y")
      throw new RangeError(`rows must be "x" or "y", not ${show(rows)}`);
    const degrees = checkProjection(projection).units === "degrees";
    const x = readAxis(axes.x, degrees ? "lon" : "x", degrees ? 360 : undefined);
    const y = readAxis(axes.y, degrees ? "lat" : "y");
    const steps =
      rows === "y"
        ? { xPerRow: 0, xPerColumn: x.step, yPerRow: y.step, yPerColumn: 0 }
        : { xPerRow: x.step, xPerColumn: 0, yPerRow: 0, yPerColumn: y.step };
    const shape: Pair = rows === "y" ? [y.length, x.length] : [x.length, y.length];
    return new GridTransform({ projection, shape, affine: { x0: x.first, y0: y.first, ...steps } });
  }

  /** A geographic grid from its rows' latitudes and columns' longitudes, in any range. */
  static geographic(lat: ArrayLike<number>, lon: ArrayLike<number>): GridTransform {
    return GridTransform.fromAxes(createProjection({ system: "geographic" }), { x: lon, y: lat });
  }

  /** A grid with north up, round a centre. */
  static centered(options: CenteredGridOptions): GridTransform {
    checkObject(options, "The grid's options");
    const { projection, shape, center, pixelSize } = options;
    const affine = { x0: 0, y0: 0, xPerRow: 0, xPerColumn: 1, yPerRow: -1, yPerColumn: 0 };
    return new GridTransform({ projection, shape, affine }).recenter(
      center,
      checkPixelSize(pixelSize),
    );
  }

  /** The grid that {@link toJSON} described. */
  static fromJSON(json: ReturnType<GridTransform["toJSON"]>): GridTransform {
    checkObject(json, "The grid's description");
    return new GridTransform({ ...json, projection: createProjection(json.projection) });
  }

  /** The size of a pixel on the map, in the projection's units. */
  get pixelSize(): PixelSize {
    return pixelSizeOf(this.affine);
  }

  /** The place at the middle of the grid. */
  get center(): LatLon {
    return this.toLatLon((this.shape[0] - 1) / 2, (this.shape[1] - 1) / 2);
  }

  /** The map coordinates of a position. */
  toXY(row: number, column: number): XY {
    return applyAffine(this.affine, checkNumber(row, "row"), checkNumber(column, "column"));
  }

  /** The position of a point on the map. */
  fromXY(point: XY): RowColumn {
    checkObject(point, "The point");
    return invertAffine(this.affine, checkNumber(point.x, "x"), checkNumber(point.y, "y"));
  }

  /** The place at a position, which may be fractional or outside the grid. NaN off the map. */
  toLatLon(row: number, column: number): LatLon {
    const { x, y } = this.toXY(row, column);
    return this.projection.inverse({ x: this.#ontoMap(x), y });
  }

  /** The fractional position of a place, which may be outside the grid. NaN off the map. */
  toRowColumn(place: LatLon): RowColumn {
    const { x, y } = this.projection.forward(place);
    return invertAffine(this.affine, this.#ontoGrid(x), y);
  }

  /** {@link toLatLon} for many positions. `into` supplies arrays to reuse. */
  toLatLonArray(
    row: ArrayLike<number>,
    column: ArrayLike<number>,
    into?: Partial<LatLonArrays>,
  ): LatLonArrays {
    const [lat, lon] = outputs(into, ["lat", "lon"], pairedLength({ row, column }));
    for (let i = 0; i < lat.length; i++) {
      const { x, y } = applyAffine(this.affine, row[i], column[i]);
      lon[i] = this.#ontoMap(x);
      lat[i] = y;
    }
    return this.projection.inverseArray(lon, lat, { lat, lon });
  }

  /** {@link toRowColumn} for many places. `into` supplies arrays to reuse. */
  toRowColumnArray(
    lat: ArrayLike<number>,
    lon: ArrayLike<number>,
    into?: Partial<RowColumnArrays>,
  ): RowColumnArrays {
    const [row, column] = outputs(into, ["row", "column"], pairedLength({ lat, lon }));
    const { x, y } = this.projection.forwardArray(lat, lon, { x: column, y: row });
    for (let i = 0; i < row.length; i++) {
      ({ row: row[i], column: column[i] } = invertAffine(this.affine, this.#ontoGrid(x[i]), y[i]));
    }
    return { row, column };
  }

  /** The place at the centre of every pixel, row by row, within 1 cm of {@link toLatLon}'s. */
  coordinates(): LatLonArrays {
    return coordinatesOf(this, this.projection);
  }

  /** The pixel that holds a place, or undefined if none does. */
  closest(place: LatLon): RowColumn | undefined {
    return pixelAt(this, place);
  }

  /** Whether some pixel holds this place. */
  contains(place: LatLon): boolean {
    return this.closest(place) !== undefined;
  }

  /** The great-circle distance between two positions, in metres. */
  distance(from: RowColumn, to: RowColumn): number {
    checkObject(from, "from");
    checkObject(to, "to");
    return greatCircleDistance(
      this.toLatLon(from.row, from.column),
      this.toLatLon(to.row, to.column),
    );
  }

  /** The size of a pixel on the ground, in metres. The middle one by default. */
  resolution(row = (this.shape[0] - 1) / 2, column = (this.shape[1] - 1) / 2): PixelSize {
    checkNumber(row, "row");
    checkNumber(column, "column");
    return {
      height: this.distance({ row: row - 0.5, column }, { row: row + 0.5, column }),
      width: this.distance({ row, column: column - 0.5 }, { row, column: column + 0.5 }),
    };
  }

  /** The grid whose pixel (r, c) is at this one's `start + stride * (r, c)`. */
  subset(options: SubsetOptions): GridTransform {
    checkOptions(options, ["start", "stride", "shape"]);
    const start = checkPair(options.start ?? [0, 0], "start", checkFinite);
    const stride = checkPair(options.stride ?? [1, 1], "stride", count);
    const left = (axis: 0 | 1): number => {
      if (start[axis] < this.shape[axis])
        return Math.ceil((this.shape[axis] - start[axis]) / stride[axis]);
      throw new RangeError(`start ${show(start)} is beyond the grid's shape ${show(this.shape)}`);
    };
    return new GridTransform({
      projection: this.projection,
      shape: options.shape ?? [left(0), left(1)],
      affine: anchorAffine(scaleAffine(this.affine, ...stride), 0, 0, this.toXY(...start)),
    });
  }

  /** A grid of the same shape and orientation round another centre, and perhaps at another scale. */
  recenter(center: LatLon, pixelSize: number | PixelSize = this.pixelSize): GridTransform {
    const { projection, shape } = this;
    const point = projection.forward(center);
    if (Number.isNaN(point.x)) {
      throw new RangeError(`The centre ${show(center)} is off the map of ${projection.describe()}`);
    }
    const [now, wanted] = [this.pixelSize, checkPixelSize(pixelSize)];
    const steps = scaleAffine(this.affine, wanted.height / now.height, wanted.width / now.width);
    const affine = anchorAffine(steps, (shape[0] - 1) / 2, (shape[1] - 1) / 2, point);
    return new GridTransform({ projection, shape, affine });
  }

  /**
   * A closed ring round the outer edge of the pixels, from the corner of (0, 0) along the first
   * row. Where the grid overhangs the map, it follows the map's edge; wholly off it, it is empty.
   */
  outline(pointsPerSide = 64): LatLon[] {
    const steps = checkInteger(pointsPerSide, "pointsPerSide", 1, 100_000);
    const geographic = {
      shape: this.shape,
      toLatLon: (row: number, column: number) => {
        const { x, y } = this.toXY(row, column);
        return this.projection.inverse({ x, y: Math.max(-90, Math.min(90, y)) });
      },
    };
    const clamp = this.projection.units === "degrees" && !Number.isNaN(this.bounds().south);
    return outlineOf(clamp ? geographic : this, [steps, steps]);
  }

  /** The smallest box round the pixels. NaN if the grid is wholly off the map. */
  bounds(): Bounds {
    if (this.projection.units !== "degrees") return projectedBounds(this);
    const [rows, columns] = this.shape.map((size) => [-0.5, size - 0.5]);
    return geographicBounds(rows.flatMap((row) => columns.map((column) => this.toXY(row, column))));
  }

  /** The same shape, projection and affine, to a relative 1e-10. */
  equals(other: unknown): boolean {
    return (
      other instanceof GridTransform &&
      this.shape.every((size, axis) => size === other.shape[axis]) &&
      this.projection.equals(other.projection) &&
      sameAffine(this.affine, other.affine, this.projection.period)
    );
  }

  /** One line for people. */
  describe(): string {
    const [height, width] = Object.values(this.pixelSize).map((size) =>
      Number(size.toPrecision(9)),
    );
    const pixels = `${this.shape.join(" x ")} pixels of ${height} x ${width} ${this.projection.units}`;
    return `${pixels}, ${this.projection.describe()}`;
  }

  /** Plain data for {@link GridTransform.fromJSON}, which can go to a file or another thread. */
  toJSON(): { projection: GctpProjectionOptions; shape: Pair; affine: Affine } {
    return { projection: this.projection.toJSON(), shape: this.shape, affine: this.affine };
  }

  /** @internal Declaring it would make users install `@types/node`. */
  [inspect.custom](): string {
    return `GridTransform(${this.describe()})`;
  }

  /** A grid may run past the edge of a cylindrical map, which then repeats. */
  #ontoMap(x: number): number {
    const { period, parameters } = this.projection;
    if (!period) return x;
    const turns = (x - (parameters.falseEasting ?? 0)) / period;
    return Math.abs(turns) > 0.5 ? x - period * Math.round(turns) : x;
  }

  /** Of the repeats of a point, the one nearest the middle of the grid. */
  #ontoGrid(x: number): number {
    const { period } = this.projection;
    if (!period) return x;
    const middle = applyAffine(this.affine, (this.shape[0] - 1) / 2, (this.shape[1] - 1) / 2).x;
    return x - period * Math.round((x - middle) / period);
  }
}

function checkProjection(projection: unknown): Projection {
  if (projection instanceof Projection) return projection;
  throw new TypeError(`projection must come from createProjection, not be ${show(projection)}`);
}
