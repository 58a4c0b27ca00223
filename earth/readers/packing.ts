// The CF attributes that say which stored values are missing, and how the rest are packed.
import { allocate, bytesOf } from "./arrays.js";
import { numberOf, numbersOf, textOf, type AttributeMap } from "./attributes.js";
import { ReaderError } from "./errors.js";
import type { Decoding } from "./layers.js";
import type { Mapping } from "./mapping.js";
import type { Datatype } from "./types.js";

/** Single precision at each step, as C works it out for `float`. */
export const unpackFloat = (count: number, scale: number, offset: number): number =>
  Math.fround(Math.fround(count * scale) + offset);

const isFloat = (datatype: Datatype | undefined): boolean =>
  datatype === "float32" || datatype === "float64";

/** Physical values that are the stored ones. */
export function masked(stored: Datatype, isMissing: (value: number) => boolean): Mapping {
  return {
    datatype: stored === "float32" ? stored : "float64",
    fill: NaN,
    map: (value) => (isMissing(value) ? NaN : value),
  };
}

/** An attribute's numbers as the variable would store them. */
export function storedNumbers(attributes: AttributeMap, name: string, stored: Datatype): number[] {
  // A signed attribute of an _Unsigned variable wraps; a double of a float variable rounds.
  const signed = stored.startsWith("u") && attributes.get(name)?.datatype === stored.slice(1);
  const numbers = numbersOf(attributes, name);
  if (!signed && stored !== "float32") return numbers;
  return numbers.map((value) => allocate(stored, 1, value)[0]);
}

function packingNumber(attributes: AttributeMap, name: string): number | undefined {
  const numbers = numbersOf(attributes, name);
  if (attributes.has(name) && (numbers.length !== 1 || !Number.isFinite(numbers[0]))) {
    throw new ReaderError("UNSUPPORTED", `The variable's ${name} is not one finite number`);
  }
  return numbers.at(0);
}

/** `product` is left to the format. `flags` are further stored values that mean no data. */
export function conventionalDecoding(
  attributes: AttributeMap,
  stored: Datatype,
  flags: readonly (number | undefined)[],
): Decoding {
  const [factor, addend] = ["scale_factor", "add_offset"].map((name) =>
    packingNumber(attributes, name),
  );
  const packed = factor !== undefined || addend !== undefined;
  const scale = factor ?? 1;
  // HDF4's own calibration subtracts the offset first.
  const offset = attributes.has("calibrated_nt") ? 0 - scale * (addend ?? 0) : (addend ?? 0);
  const single =
    (bytesOf(stored) <= 2 || stored === "float32") &&
    ["scale_factor", "add_offset"].every(
      (name) => !attributes.has(name) || attributes.get(name)?.datatype === "float32",
    );
  const unpack = (value: number): number =>
    single ? unpackFloat(value, scale, offset) : value * scale + offset;

  /** Whether a value is beyond a limit. One that is a float, on packed integers, is in unpacked units. */
  const limit = (name: string, index: number, side: number): ((value: number) => boolean) => {
    const bound = storedNumbers(attributes, name, stored).at(index);
    if (bound === undefined) return () => false;
    const unpacked = packed && !isFloat(stored) && isFloat(attributes.get(name)?.datatype);
    return (value) => side * ((unpacked ? unpack(value) : value) - bound) > 0;
  };
  const ranged = numberOf(attributes, "valid_range") !== undefined;
  const below = limit(ranged ? "valid_range" : "valid_min", 0, -1);
  const above = ranged ? limit("valid_range", 1, 1) : limit("valid_max", 0, 1);
  const codes = [
    ...flags,
    ...["_FillValue", "missing_value"].flatMap((name) => storedNumbers(attributes, name, stored)),
  ];
  const isMissing = (value: number): boolean =>
    codes.includes(value) || below(value) || above(value);

  const units = textOf(attributes, "units");
  if (!packed) return { units, physical: masked(stored, isMissing) };
  const map = (value: number): number => (isMissing(value) ? NaN : unpack(value));
  return {
    units,
    scale,
    offset,
    physical: { datatype: single ? "float32" : "float64", fill: NaN, map },
  };
}
