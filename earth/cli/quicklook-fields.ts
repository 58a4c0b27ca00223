// Finds and reads the fields that `quicklook` draws.
import { fieldOf } from "../export/field.js";
import { PartLocator } from "../grid/locator.js";
import type { PictureGrid } from "../pictures/index.js";
import { ReaderError } from "../readers/index.js";
import type { Reader, ReadRegion, ValueKind, Variable } from "../readers/index.js";
import { rectified } from "../readers/variable.js";
import { progressOf } from "./output.js";

/** Beyond this, a whole variable is sampled through the tile cache instead of read. */
const MOST_PIXELS = 2 ** 24;

export type Loaded = PictureGrid &
  Required<Pick<PictureGrid, "locator">> & { readonly stride?: number };

/** From `FIELD` or `GRID FIELD`. */
export function oneField(reader: Reader, names: readonly string[]): Variable {
  if (names.length === 1 || names.length === 2)
    return fieldOf(reader, names.length === 2 ? names[0] : undefined, names.at(-1)!);
  const grids = reader.variables.filter(({ kind }) => kind === "grid");
  const some = grids.slice(0, 12).map(({ name }) => JSON.stringify(name));
  const list = `${some.join(", ") || "none"}${grids.length > some.length ? ", …" : ""}`;
  throw new Error(`Name one field, or three with --rgb. The file has: ${list}`);
}

/** From three names, as a list or apart and perhaps after their grid; or else Level 1B2's bands. */
export function threeFields(reader: Reader, given: readonly string[]): Variable[] {
  if (given.length === 0) return trueColour(reader);
  // A comma inside brackets is part of a slice's label.
  const names = given
    .flatMap((text) => (reader.has(text) ? text : text.split(/\s*,\s*(?![^[]*\])/)))
    .filter(Boolean);
  const grid = names.length === 4 ? names.shift() : undefined;
  if (names.length === 3) return names.map((name) => fieldOf(reader, grid, name));
  throw new Error(`--rgb takes three fields, for red, green and blue, not ${names.length}`);
}

/** Radiance would tint the picture with the Sun's own spectrum, and reflectance does not. */
function trueColour(reader: Reader): Variable[] {
  const names = ["Red", "Green", "Blue"].map((band) => `${band} Equivalent Reflectance`);
  if (names.every((name) => reader.has(name))) return names.map((name) => reader.variable(name));
  throw new Error(
    "Only a Level 1B2 granule with its red, green and blue bands has a true colour of its own; " +
      "name three fields after --rgb",
  );
}

/** Physical values. Where the file leaves their packing in doubt, the stored ones, marked as such. */
export function loadValues(variable: Variable, region: ReadRegion | undefined): Loaded {
  const { problem = "", attributes } = variable.info;
  // Units that were asked for need the physical values, whose error then says why there are none.
  const converted =
    variable.info.datatype === "float64" && attributes.units !== variable.info.units;
  if (!/physical values of .* are not certain/.test(problem) || converted)
    return load(variable, region, "physical");
  const stored = load(variable, region, "stored");
  const [low = -Infinity, high = Infinity] = [attributes.valid_range ?? []].flat().map(Number);
  // A range that runs backward is of another type than the values.
  const isValid = (value: number): boolean => low > high || (value >= low && value <= high);
  const data = Float64Array.from(stored.data as ArrayLike<number>, (value) =>
    isValid(value) ? value : NaN,
  );
  return { ...stored, data, units: "as stored" };
}

export function load(given: Variable, asked: ReadRegion | undefined, values: ValueKind): Loaded {
  const variable = rectified(given);
  const { shape, transform, info } = variable;
  const placed = (of: Variable, region: ReadRegion | undefined): Loaded["locator"] => {
    try {
      return of.locator(region);
    } catch (cause) {
      if (!(cause instanceof ReaderError && cause.code === "NO_COORDINATES")) throw cause;
      const reason = cause.message.replace(/\. Only pixel windows.*/, "");
      throw new Error(`"${info.name}" cannot be drawn as a map: ${reason}`, { cause });
    }
  };
  const isRecut = variable !== given && asked && "row" in asked;
  const region = isRecut ? placed(given, asked).bounds() : asked;
  const whole = placed(variable, region);
  if (region || shape[0] * shape[1] <= MOST_PIXELS) {
    return { ...variable.read(region, { values, ...progressOf(info.name) }), locator: whole };
  }
  const stride = Math.ceil(Math.sqrt((shape[0] * shape[1]) / (MOST_PIXELS / 4)));
  const [top, left] = shape.map((size) => Math.min(size - 1, Math.floor(stride / 2)));
  const [rows, columns] = [shape[0] - top, shape[1] - left].map((size) => Math.ceil(size / stride));
  const sampled = transform?.subset({ start: [top, left], stride: [stride, stride] });
  const locator = sampled ?? new PartLocator([rows, columns], whole, [top, left], stride);
  const cached = variable.cachedGrid({ values });
  const data = new Float64Array(rows * columns).map((_, i) =>
    cached.get(top + stride * Math.floor(i / columns), left + stride * (i % columns)),
  );
  const { fill, units } = cached;
  return { data, shape: [rows, columns], transform: sampled, locator, fill, units, stride };
}
