// How the Level 2 products pack their fields, and which of them the MISR Toolkit unpacks.
import { numberOf, numbersOf, type AttributeMap } from "../attributes.js";
import type { Decoding } from "../layers.js";
import type { Mapping } from "../mapping.js";
import { masked, unpackFloat } from "../packing.js";
import type { Datatype } from "../types.js";

export interface Stored {
  readonly name: string;
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly attributes: AttributeMap;
  /** What its own attributes say. */
  readonly conventional: Decoding;
}

/** `Raw` and `Flag` go before a field's name. */
export type Prefix = "" | "Raw" | "Flag";

interface Packing {
  readonly scale: number | undefined;
  readonly offset: number;
  /** The stored values that mean fill, underflow and overflow. */
  readonly codes: readonly (number | undefined)[];
  /** How many of the seven attributes there are. */
  readonly count: number;
  readonly isMissing: (stored: number) => boolean;
}

const NETCDF_FILL = -9999;

const typed = (attributes: AttributeMap, names: readonly string[], datatype: Datatype): boolean =>
  names.every((name) => attributes.get(name)?.datatype === datatype);

const physicalOf = (map: Mapping["map"], isMissing: (value: number) => boolean): Mapping => ({
  datatype: "float32",
  fill: NaN,
  map: (value) => (isMissing(value) ? NaN : map(value)),
});

/** The sign of these fields is a flag. */
function signedLeafArea({ datatype, fill, conventional }: Stored, prefix: Prefix): Decoding {
  const value = prefix === "Flag" ? (delta: number) => (delta < 0 ? -1 : 1) : Math.abs;
  return {
    units: prefix === "Flag" ? undefined : conventional.units,
    product: { datatype, fill, map: (delta) => (delta === fill ? delta : value(delta)) },
    physical: physicalOf(value, (delta) => delta === fill || Number.isNaN(delta)),
  };
}

/** In HDF-EOS, a field's packing is in up to seven attributes of its grid, as in `Scale NDVI`. */
function packingOf({ name, fill, conventional }: Stored, grid: AttributeMap): Packing {
  const number = (kind: string): number | undefined =>
    numberOf(grid, `${kind} ${name}`) ?? numberOf(grid, `${kind}_${name}`);
  const [scale, offset] = ["Scale", "Offset"].map(number);
  const codes = ["Fill", "Underflow", "Overflow"].map(number);
  const found = [scale, offset, ...codes, number("Min"), number("Max")];
  return {
    scale: scale ?? (offset === undefined ? undefined : 1),
    offset: offset ?? 0,
    codes,
    count: found.filter((value) => value !== undefined).length,
    isMissing: (value) =>
      value === fill || codes.includes(value) || Number.isNaN(conventional.physical.map(value)),
  };
}

/** Physical values by the grid's attributes, in any product. Its `product` values stay packed. */
export function gridPacking(field: Stored, grid: AttributeMap, shift = 0): Decoding {
  const { scale, offset, count, isMissing } = packingOf(field, grid);
  const { conventional } = field;
  if (count === 0) return conventional;
  if (scale === undefined) {
    const { physical } = conventional;
    const map = (value: number): number => (isMissing(value) ? NaN : physical.map(value));
    return { ...conventional, physical: { ...physical, map } };
  }
  const unpack = (value: number): number => unpackFloat(shift ? value >> 1 : value, scale, offset);
  return { physical: physicalOf(unpack, isMissing), scale, offset, units: conventional.units };
}

/** Of these, the toolkit unpacks only the land product's, and leaves their flags as they are. */
export function landDecoding(field: Stored, grid: AttributeMap, prefix: Prefix): Decoding {
  const { scale, offset, codes, count, isMissing } = packingOf(field, grid);
  if (count === 0 && /^LAIDelta[12]$/.test(field.name)) return signedLeafArea(field, prefix);
  if (prefix === "Raw") return { physical: masked(field.datatype, isMissing) };

  const keepingFlags =
    (map: Mapping["map"]): Mapping["map"] =>
    (value) =>
      codes.includes(value) ? value : map(value);
  if (prefix === "Flag") {
    const bit = (value: number): number => value & 1;
    const product: Mapping = { datatype: "uint16", fill: codes[0], map: keepingFlags(bit) };
    return { physical: physicalOf(bit, isMissing), product };
  }
  // The lowest bit of these two is a flag.
  const shift = field.name === "LandHDRF" || field.name === "LandBRF" ? 1 : 0;
  const decoding = gridPacking(field, grid, shift);
  if (scale === undefined || count < 7) return decoding;
  const map = keepingFlags((value) => unpackFloat(shift ? value >> 1 : value, scale, offset));
  return { ...decoding, product: { datatype: "float32", fill: codes[0], map } };
}

export function cloudDecoding(field: Stored, prefix: Prefix): Decoding {
  const { attributes, datatype, conventional } = field;
  const { scale = 1, offset = 0, physical } = conventional;
  if (prefix === "Raw")
    return { physical: masked(datatype, (count) => Number.isNaN(physical.map(count))) };
  const factors = ["scale_factor", "add_offset"];
  if (![...factors, "valid_min", "valid_max", "_FillValue"].every((name) => attributes.has(name)))
    return conventional;

  const fill = numberOf(attributes, "_FillValue");
  // This one is stored as a logarithm.
  const isLogarithm =
    datatype === "int16" && /ERImageContrast_WithoutWindCorrection/i.test(field.name);
  const finish = (value: number): number => (isLogarithm ? 10 ** value : value);
  return {
    ...(isLogarithm ? { units: conventional.units } : conventional),
    physical: { ...physical, map: (count) => finish(physical.map(count)) },
    product: {
      datatype: "float32",
      fill,
      map: (count) => (count === fill ? count : finish(unpackFloat(count, scale, offset))),
    },
  };
}

/** In netCDF the toolkit unpacks only unsigned land fields, and marks all their flags -9999. */
export function netcdfLandDecoding({ attributes, datatype, conventional }: Stored): Decoding {
  if (!attributes.has("scale_factor") || (datatype !== "uint8" && datatype !== "uint16"))
    return conventional;
  const { scale = 1, offset = 0, physical } = conventional;
  const range = numbersOf(attributes, "valid_range");
  const expected =
    typed(attributes, ["scale_factor", "add_offset"], "float32") &&
    typed(attributes, ["valid_range"], datatype) &&
    range.length === 2;
  // The toolkit fails or overruns on other attributes, so CF's meaning stands.
  if (!expected) return { ...conventional, product: physical };
  const map = (count: number): number =>
    count < range[0] || count > range[1] ? NETCDF_FILL : unpackFloat(count, scale, offset);
  return {
    ...conventional,
    product: { datatype: "float32", fill: NETCDF_FILL, map },
  };
}
