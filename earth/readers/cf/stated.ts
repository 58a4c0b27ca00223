// The latitudes and longitudes that a file states, in degrees from Greenwich.
import { normalizeLongitude, type LatLonArrays } from "../../projection/index.js";
import { textOf } from "../attributes.js";
import { ReaderError } from "../errors.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import type { PixelWindow } from "../types.js";
import { unitConverter } from "../units.js";
import { spanOf, type Axes } from "./axes.js";

/** A conversion, or undefined if the units are unknown or measure something else. */
export function conversion(from: string, to: string): ((value: number) => number) | undefined {
  try {
    return unitConverter(from, to);
  } catch (error) {
    if (error instanceof ReaderError) return undefined;
    throw error;
  }
}

/** Files spell degrees in countless ways, so what is not plainly something else is degrees. */
export function degreesPerUnit({ attributes, name }: NetcdfVariable): number {
  const units = textOf(attributes, "units") ?? "";
  if (/^deg(ree)?s?[ _]?(w|west|south)$|^deg(ree)?s?[ _]s$/i.test(units)) return -1;
  if (/deg|°|^$/i.test(units) && !/^\d|^(milli|micro)/i.test(units)) return 1;
  const factor = conversion(units.replace(/^(rad\w*?)[ _](north|east)$/i, "$1"), "degree")?.(1);
  if (factor === undefined && /rad/i.test(units))
    throw new RangeError(`cannot understand the units "${units}" of ${name}`);
  if (conversion(units, "m")) throw new RangeError(`${name} is in "${units}", which is no angle`);
  return factor ?? 1;
}

export class StatedCoordinates {
  /** Whether each has one dimension, so that they are the grid's axes. */
  readonly areAxes: boolean;
  /** Whether the latitudes' first dimension is that of the rows. */
  readonly latByRows: boolean;
  readonly #variables: NonNullable<Axes["geographic"]>;
  readonly #factors: { readonly lat: number; readonly lon: number };

  /** `unit` is in degrees, for a coordinate system that has its own. */
  constructor(
    variables: NonNullable<Axes["geographic"]>,
    readonly rowId: number,
    readonly primeMeridian = 0,
    unit = 1,
  ) {
    const { lat, lon } = (this.#variables = variables);
    this.#factors = { lat: unit * degreesPerUnit(lat), lon: unit * degreesPerUnit(lon) };
    this.areAxes = lat.dimensions.length === 1;
    this.latByRows = spanOf(lat)[0].id === rowId;
  }

  /** All of one, or a part. Longitudes keep the file's range. */
  read(which: "lat" | "lon", start?: number[], count?: number[]): Float64Array {
    const variable = this.#variables[which];
    const padded = (list: number[] | undefined, value: number): number[] | undefined =>
      list && [...variable.shape.slice(list.length).fill(value), ...list];
    const values = variable.readPhysical(padded(start, 0), padded(count, 1));
    const [factor, shift] = [this.#factors[which], which === "lon" ? this.primeMeridian : 0];
    if (factor === 1 && shift === 0) return values;
    return values.map((value) => {
      const degrees = value * factor + shift;
      // A right angle in single precision is a little over 90 degrees.
      const pole = which === "lat" && Math.abs(Math.abs(degrees) - 90) < 1e-5;
      return pole ? 90 * Math.sign(degrees) : degrees;
    });
  }

  /** At each pixel of a window. An axis that it runs past goes on `cycle` values earlier. */
  over(window: PixelWindow, cycle = 0): LatLonArrays {
    const lon = this.#spread("lon", window, cycle).map((value) => normalizeLongitude(value));
    return { lat: this.#spread("lat", window, 0), lon };
  }

  #spread(which: "lat" | "lon", window: PixelWindow, cycle: number): Float64Array {
    const { row, column, rows, columns } = window;
    const byRows = spanOf(this.#variables[which])[0].id === this.rowId;
    let at: (down: number, across: number) => number;
    if (this.areAxes) {
      const values = this.read(which);
      at = (down, across) => {
        const index = byRows ? row + down : column + across;
        return values[index < values.length ? index : index - cycle];
      };
    } else if (byRows) {
      return this.read(which, [row, column], [rows, columns]);
    } else {
      const values = this.read(which, [column, row], [columns, rows]);
      at = (down, across) => values[across * rows + down];
    }
    return new Float64Array(rows * columns).map((_, i) => at(Math.floor(i / columns), i % columns));
  }
}
