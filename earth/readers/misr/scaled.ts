// How the Level 2 land and cloud products pack their fields, as the toolkit unpacks them.
import { numberOf, numbersOf, type AttributeMap } from "../attributes.js";
import type { Mapping } from "../layers.js";
import { masked, unpackFloat } from "../packing.js";
import type { Datatype } from "../types.js";
import { mayFuse, type MisrDecoding } from "./toolkit.js";

export interface Stored {
  readonly name: string;
  readonly datatype: Datatype;
  readonly fill: number | undefined;
  readonly attributes: AttributeMap;
  /** What its own attributes say. */
  readonly conventional: MisrDecoding;
}

/** `Raw` and `Flag` go before a field's name. */
export type Prefix = "" | "Raw" | "Flag";

const NETCDF_FILL = -9999;

const typed = (attributes: AttributeMap, names: readonly string[], datatype: Datatype): boolean =>
  names.every((name) => attributes.get(name)?.datatype === datatype);

const physicalOf = (map: Mapping["map"], isMissing: (value: number) => boolean): Mapping => ({
  datatype: "float32",
  fill: NaN,
  map: (value) => (isMissing(value) ? NaN : map(value)),
});

/** The sign of these fields is a flag. */
function signedLeafArea({ datatype, fill, conventional }: Stored, prefix: Prefix): MisrDecoding {
  const value = prefix === "Flag" ? (delta: number) => (delta < 0 ? -1 : 1) : Math.abs;
  return {
    units: prefix === "Flag" ? undefined : conventional.units,
    product: { datatype, fill, map: (delta) => (delta === fill ? delta : value(delta)) },
    physical: physicalOf(value, (delta) => delta === fill || Number.isNaN(delta)),
    unsure: datatype !== "float32",
  };
}

/** In HDF-EOS, a land field's packing is in seven attributes of its grid. */
export function landDecoding(field: Stored, grid: AttributeMap, prefix: Prefix): MisrDecoding {
  const named = (...kinds: string[]): string[] => kinds.map((kind) => `${kind} ${field.name}`);
  const [factors, flags] = [named("Scale", "Offset"), named("Fill", "Underflow", "Overflow")];
  const found = [...factors, ...flags, ...named("Min", "Max")].filter((name) =>
    grid.has(name),
  ).length;
  const codes = flags.map((name) => numberOf(grid, name));
  const isMissing = (value: number): boolean => value === field.fill || codes.includes(value);
  const [scale, offset = 0] = factors.map((name) => numberOf(grid, name));

  if (found === 0 && prefix !== "Raw" && /^LAIDelta[12]$/.test(field.name))
    return signedLeafArea(field, prefix);
  if (scale === undefined) return field.conventional;
  if (prefix === "Raw") return { physical: masked(field.datatype, isMissing) };

  // The lowest bit of these two is a flag.
  const shift = field.name === "LandHDRF" || field.name === "LandBRF" ? 1 : 0;
  const unsure =
    !typed(grid, flags, field.datatype) ||
    !(field.datatype === "uint16" || (field.datatype === "uint8" && !shift));
  const value =
    prefix === "Flag"
      ? (count: number) => count & 1
      : (count: number) => unpackFloat(shift ? count >> 1 : count, scale, offset);
  const physical = physicalOf(value, isMissing);
  const map = (count: number): number => (codes.includes(count) ? count : value(count));
  if (prefix === "Flag")
    return { physical, product: { datatype: "uint16", fill: codes[0], map }, unsure };
  const scaled = { physical, scale, offset, units: field.conventional.units };
  if (found < 7) return scaled;
  return {
    ...scaled,
    product: { datatype: "float32", fill: codes[0], map },
    unsure: unsure || !typed(grid, factors, "float32") || mayFuse(offset),
  };
}

export function cloudDecoding(field: Stored, prefix: Prefix): MisrDecoding {
  const { attributes, datatype, conventional } = field;
  const { scale = 1, offset = 0, physical } = conventional;
  if (prefix === "Raw")
    return { physical: masked(datatype, (count) => Number.isNaN(physical.map(count))) };
  const factors = ["scale_factor", "add_offset"];
  if (![...factors, "valid_min", "valid_max", "_FillValue"].every((name) => attributes.has(name)))
    return conventional;

  const fill = numberOf(attributes, "_FillValue");
  // This one is stored as a logarithm, and JavaScript's powers need not be C's to the last bit.
  const isLogarithm =
    datatype === "int16" && /ERImageContrast_WithoutWindCorrection/i.test(field.name);
  const finish = (value: number): number => (isLogarithm ? 10 ** value : value);
  const exact =
    ["uint8", "uint16", "int16"].includes(datatype) &&
    typed(attributes, factors, "float32") &&
    typed(attributes, ["_FillValue"], datatype);
  return {
    ...(isLogarithm ? { units: conventional.units } : conventional),
    physical: { ...physical, map: (count) => finish(physical.map(count)) },
    product: {
      datatype: "float32",
      fill,
      map: (count) => (count === fill ? count : finish(unpackFloat(count, scale, offset))),
    },
    unsure: !exact || isLogarithm || mayFuse(offset),
  };
}

/** In netCDF the toolkit unpacks only unsigned land fields, and marks all their flags -9999. */
export function netcdfLandDecoding({ attributes, datatype, conventional }: Stored): MisrDecoding {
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
    unsure: mayFuse(offset),
  };
}
