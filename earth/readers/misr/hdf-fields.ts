// The fields that the MISR Toolkit derives from the stored ones, and what each product's values mean.
import { ReaderError } from "../errors.js";
import type { HdfField, HdfFile } from "../hdfeos/file.js";
import type { Decoding } from "../layers.js";
import { conventionalDecoding } from "../packing.js";
import { FACTOR_GRID, PACKED_SUFFIX, radianceDecoding, thresholdOf } from "./radiance.js";
import { cloudDecoding, gridPacking, landDecoding, type Prefix, type Stored } from "./scaled.js";

export type Family = "ellipsoid" | "terrain" | "land" | "cloud" | "other";

const FAMILIES: readonly (readonly [RegExp, Family])[] = [
  [/_GRP_ELLIPSOID_[GL]M/, "ellipsoid"],
  [/_GRP_TERRAIN_[GL]M/, "terrain"],
  [/_AS_LAND/, "land"],
  [/_TC_CLOUD/, "cloud"],
];

const FROM_RADIANCE = ["Radiance", "RDQI", "DN", "Equivalent Reflectance", "Brf"];
const HOLDS_A_FLAG = /^(LandHDRF|LandBRF|LAIDelta[12])$/;

/** Angles and conversion factors say with these why they have no value. */
const GEOMETRY_FLAGS = [-111, -222, -333, -444, -555, -999];
/** What bytes are filled with in the products that do not declare it. */
const BYTE_FILL = 253;

export const familyOf = (granuleId = ""): Family =>
  FAMILIES.find(([pattern]) => pattern.test(granuleId))?.[1] ?? "other";

const hasRadiances = (family: Family): boolean => family === "ellipsoid" || family === "terrain";

export const isRadiance = (family: Family, { name }: HdfField): boolean =>
  hasRadiances(family) && name.endsWith(PACKED_SUFFIX);

/** Each name that a grid offers, in the toolkit's order, with the stored field behind it. */
export function fieldsOf(file: HdfFile, family: Family, grid: string): Map<string, string> {
  const { fields, attributes } = file.grid(grid);
  const isPacked = (name: string): boolean => {
    if (family === "land") return attributes.has(`Scale ${name}`);
    try {
      return family === "cloud" && file.field(grid, name).attributes.has("scale_factor");
    } catch (error) {
      // The field reports its own fault when it is asked for.
      if (error instanceof ReaderError) return false;
      throw error;
    }
  };
  const offered = new Map<string, string>();
  for (const name of fields) {
    offered.set(name, name);
    if (isPacked(name)) offered.set(`Raw ${name}`, name);
    if (family === "land" && HOLDS_A_FLAG.test(name)) offered.set(`Flag ${name}`, name);
  }
  const band = /^(Blue|Green|Red|NIR)Band$/.exec(grid)?.[1];
  if (band && hasRadiances(family) && fields.includes(band + PACKED_SUFFIX))
    for (const name of FROM_RADIANCE.map((kind) => `${band} ${kind}`))
      if (!offered.has(name)) offered.set(name, band + PACKED_SUFFIX);
  return offered;
}

export function storedField(file: HdfFile, grid: string, name: string): HdfField & Stored {
  const field = file.field(grid, name);
  const { attributes, datatype } = field;
  const fill = field.fill ?? (datatype === "uint8" ? BYTE_FILL : undefined);
  const isGeometry = grid === "GeometricParameters" || grid === FACTOR_GRID;
  const flags = [fill, ...(isGeometry ? GEOMETRY_FLAGS : [])];
  return { ...field, fill, conventional: conventionalDecoding(attributes, datatype, flags) };
}

/** `name` is the stored field's, or one that derives from it. */
export function decodingOf(
  file: HdfFile,
  family: Family,
  stored: HdfField & Stored,
  name: string,
): Decoding {
  const { attributes } = file.grid(stored.grid);
  const prefix = (name === stored.name ? "" : name.split(" ")[0]) as Prefix;
  if (family === "land") return landDecoding(stored, attributes, prefix);
  if (family === "cloud" && stored.attributes.has("scale_factor"))
    return cloudDecoding(stored, prefix);
  if (!isRadiance(family, stored)) return gridPacking(stored, attributes);
  if (stored.datatype !== "uint16" || stored.fill === undefined) {
    throw new ReaderError(
      "UNSUPPORTED",
      `"${stored.name}" is not 16-bit radiance with a fill value`,
    );
  }
  const kind = name.slice(name.indexOf(" ") + 1);
  const threshold = thresholdOf(stored.fill, family === "terrain");
  return radianceDecoding(kind, attributes, stored.fill, threshold);
}
