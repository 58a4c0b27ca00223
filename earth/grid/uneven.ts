// Grids whose rows and columns follow a map's axes at uneven steps, as Gaussian latitudes do.
import type { LatLon, Projection } from "../projection/index.js";
import { checkFinite } from "../support/checks.js";
import { cycleOf, unwrapped } from "./axes.js";
import { geographicBounds } from "./bounds.js";
import { PointLocator } from "./locator.js";
import type { Bounds, RowColumn } from "./types.js";

/** Pixels meet halfway between their centres. */
class UnevenAxis {
  readonly length: number;
  /** The centres times `#sign`, so that they rise, with one more beyond each end. */
  readonly #knots: Float64Array;
  readonly #sign: number;

  /** The axis repeats after `period`, or ends at plus and minus `limit`. */
  constructor(
    given: ArrayLike<number>,
    name: string,
    readonly period?: number,
    limit = Infinity,
  ) {
    const checked = Array.from(given, (value, i) => checkFinite(value, `${name}[${i}]`));
    if (checked.length < 2) throw new RangeError(`${name} needs two values to give a pixel's size`);
    const centres = unwrapped(checked, period);
    this.length = centres.length;
    this.#sign = Math.sign(centres[1] - centres[0]);
    const values = centres.map((value) => value * this.#sign);
    const turn = values.findIndex((value, i) => i > 0 && !(value > values[i - 1]));
    if (turn > 0) throw new RangeError(`${name} neither rises nor falls throughout: see [${turn}]`);

    const [first, last] = [values[0], values[this.length - 1]];
    const closes = period && cycleOf(checked, period) === this.length;
    const beyond = (end: number, step: number): number => {
      if (closes) return first + period - last;
      // The last row of a global grid reaches the pole.
      return end < limit && limit - end < step ? 2 * (limit - end) : step;
    };
    this.#knots = Float64Array.from([
      first - beyond(-first, values[1] - first),
      ...values,
      last + beyond(last, last - values[this.length - 2]),
    ]);
  }

  valueAt(position: number): number {
    const knots = this.#knots;
    const at = Math.max(0, Math.min(this.length, Math.floor(position + 1)));
    return this.#sign * (knots[at] + (position + 1 - at) * (knots[at + 1] - knots[at]));
  }

  positionOf(coordinate: number): number {
    const { period, length } = this;
    const knots = this.#knots;
    let value = coordinate * this.#sign;
    if (period) {
      const middle = (knots[0] + knots[1] + knots[length] + knots[length + 1]) / 4;
      value -= period * Math.round((value - middle) / period);
    }
    let [low, high] = [0, length + 1];
    while (high - low > 1) {
      const half = (low + high) >> 1;
      if (knots[half] <= value) low = half;
      else high = half;
    }
    return low - 1 + (value - knots[low]) / (knots[high] - knots[low]);
  }
}

/** The coordinates of the pixel centres, and which of them the rows run along. */
export interface MapAxes {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly rows: "x" | "y";
}

export class UnevenLocator extends PointLocator {
  readonly #projection: Projection;
  readonly #x: UnevenAxis;
  readonly #y: UnevenAxis;
  readonly #upright: boolean;

  constructor(projection: Projection, { x, y, rows }: MapAxes) {
    super(rows === "y" ? [y.length, x.length] : [x.length, y.length]);
    const degrees = projection.units === "degrees";
    this.#projection = projection;
    this.#x = new UnevenAxis(x, degrees ? "lon" : "x", projection.period);
    this.#y = new UnevenAxis(y, degrees ? "lat" : "y", undefined, degrees ? 90 : Infinity);
    this.#upright = rows === "y";
  }

  toLatLon(row: number, column: number): LatLon {
    let x = this.#x.valueAt(this.#upright ? column : row);
    let y = this.#y.valueAt(this.#upright ? row : column);
    const { period, parameters, units } = this.#projection;
    if (period) x -= period * Math.round((x - (parameters.falseEasting ?? 0)) / period);
    if (units === "degrees") y = Math.max(-90, Math.min(90, y));
    return this.#projection.inverse({ x, y });
  }

  toRowColumn(place: LatLon): RowColumn {
    const { x, y } = this.#projection.forward(place);
    const [across, down] = [this.#x.positionOf(x), this.#y.positionOf(y)];
    return this.#upright ? { row: down, column: across } : { row: across, column: down };
  }

  override bounds(): Bounds {
    if (this.#projection.units !== "degrees") return super.bounds();
    const [x, y] = [this.#x, this.#y];
    return geographicBounds([
      { x: x.valueAt(-0.5), y: y.valueAt(-0.5) },
      { x: x.valueAt(x.length - 0.5), y: y.valueAt(y.length - 0.5) },
    ]);
  }
}
