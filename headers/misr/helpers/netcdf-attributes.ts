import * as netcdf from "misr-bindgen/netcdf";
import { unlessReported } from "./sources.js";
import { DataType } from "./types.js";

export interface Attribute {
  readonly datatype: number;
  readonly bytes: Uint8Array;
  readonly rows: number;
}

/** Whose attribute it is: the file's, unless one of these is given. */
export interface Owner {
  readonly grid?: string;
  readonly field?: string;
}

type Place = readonly [group: number, variable: number];

const DATATYPES = new Map<number, number>([
  [netcdf.NC_CHAR, DataType.char8],
  [netcdf.NC_BYTE, DataType.int8],
  [netcdf.NC_UBYTE, DataType.uint8],
  [netcdf.NC_SHORT, DataType.int16],
  [netcdf.NC_USHORT, DataType.uint16],
  [netcdf.NC_INT, DataType.int32],
  [netcdf.NC_UINT, DataType.uint32],
  [netcdf.NC_INT64, DataType.int64],
  [netcdf.NC_UINT64, DataType.uint64],
  [netcdf.NC_FLOAT, DataType.float],
  [netcdf.NC_DOUBLE, DataType.double],
]);

/** Like the toolkit, takes the field from the first grid that has it. */
function findField(file: number, field: string): Place | undefined {
  const groups = field.split("/");
  const name = groups.pop() ?? "";
  for (const grid of netcdf.inqGrps(file)) {
    const place = unlessReported((): Place => {
      const group = groups.reduce((parent, child) => netcdf.inqGrpNcid(parent, child), grid);
      return [group, netcdf.inqVarid(group, name)];
    });
    if (place) return place;
  }
  return undefined;
}

function find(file: number, { grid, field }: Owner): Place | undefined {
  if (field !== undefined) return findField(file, field);
  return [grid === undefined ? file : netcdf.inqGrpNcid(file, grid), netcdf.NC_GLOBAL];
}

/** One row for each string, padded with NULs. */
function fromStrings(strings: readonly string[]): Attribute {
  const width = strings.reduce((most, text) => Math.max(most, Buffer.byteLength(text)), 0);
  const bytes = Buffer.alloc(width * strings.length);
  strings.forEach((text, row) => bytes.write(text, row * width));
  return { datatype: DataType.char8, bytes, rows: Math.max(strings.length, 1) };
}

/** Gives undefined if there is no such attribute, or the toolkit has no type for it. */
export function readNetcdfAttribute(
  path: string,
  owner: Owner,
  name: string,
): Attribute | undefined {
  const file = unlessReported(() => netcdf.open(path, netcdf.NC_NOWRITE));
  if (file === undefined) return undefined;
  try {
    const place = unlessReported(() => find(file, owner));
    const type = place && unlessReported(() => netcdf.inqAtttype(...place, name));
    if (!place || type === undefined) return undefined;
    if (type === netcdf.NC_STRING) return fromStrings(netcdf.getAttString(...place, name));
    const datatype = DATATYPES.get(type);
    if (datatype === undefined) return undefined;
    return { datatype, bytes: netcdf.getAtt(...place, name), rows: 1 };
  } finally {
    netcdf.close(file);
  }
}
