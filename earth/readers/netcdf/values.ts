// Reads netCDF's attributes and values, whatever their type.
import { isUtf8 } from "node:buffer";
import * as nc from "misr-bindgen/netcdf";
import { listed, type Attribute, type AttributeMap } from "../attributes.js";
import { ReaderError } from "../errors.js";
import { span } from "../tiling.js";
import type { Datatype, NumberArray } from "../types.js";

export type Slab = readonly [ncid: number, varid: number, start: number[], count: number[]];

interface NumberType {
  readonly datatype: Datatype;
  /** What an unwritten value holds. Bytes have none: all 256 of their values may be data. */
  readonly defaultFill?: number;
  read(slab: Slab, fill: number | undefined): NumberArray;
}

/** 64-bit integers become doubles, and throw rather than round. */
function exactly(values: BigInt64Array | BigUint64Array, fill: number | undefined): Float64Array {
  return Float64Array.from(values, (value) => {
    const number = Number(value);
    if (Number.isSafeInteger(number) || number === fill) return number;
    throw new ReaderError(
      "UNSUPPORTED",
      `The value ${value} is too large for a double; read it with the netcdf binding`,
    );
  });
}

const type = (
  datatype: Datatype,
  get: (...slab: Slab) => NumberArray,
  defaultFill?: number,
): NumberType => ({
  datatype,
  defaultFill,
  read: (slab) => get(...slab),
});

export const NUMBER_TYPES: ReadonlyMap<number, NumberType> = new Map([
  [nc.NC_BYTE, type("int8", nc.getVaraSchar)],
  [nc.NC_UBYTE, type("uint8", nc.getVaraUbyte)],
  [nc.NC_SHORT, type("int16", nc.getVaraShort, nc.NC_FILL_SHORT)],
  [nc.NC_USHORT, type("uint16", nc.getVaraUshort, nc.NC_FILL_USHORT)],
  [nc.NC_INT, type("int32", nc.getVaraInt, nc.NC_FILL_INT)],
  [nc.NC_UINT, type("uint32", nc.getVaraUint, nc.NC_FILL_UINT)],
  [nc.NC_FLOAT, type("float32", nc.getVaraFloat, Math.fround(nc.NC_FILL_FLOAT))],
  [nc.NC_DOUBLE, type("float64", nc.getVaraDouble, nc.NC_FILL_DOUBLE)],
  [
    nc.NC_INT64,
    {
      datatype: "float64",
      defaultFill: Number(nc.NC_FILL_INT64),
      read: (slab, fill) => exactly(nc.getVaraLonglong(...slab), fill),
    },
  ],
  [
    nc.NC_UINT64,
    {
      datatype: "float64",
      defaultFill: Number(nc.NC_FILL_UINT64),
      read: (slab, fill) => exactly(nc.getVaraUlonglong(...slab), fill),
    },
  ],
]);

/** netCDF promises UTF-8, but older files hold Latin-1, as in a degree sign. */
export function decodeText(bytes: Uint8Array): string {
  const end = bytes.findLastIndex((byte) => byte !== 0) + 1;
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, end);
  return text.toString(isUtf8(text) ? "utf8" : "latin1");
}

function readAttribute(...address: [ncid: number, varid: number, name: string]): Attribute {
  const xtype = nc.inqAtttype(...address);
  const other = (value: Attribute["value"]): Attribute => ({ datatype: undefined, value });
  if (xtype === nc.NC_CHAR) return other(decodeText(nc.getAtt(...address)));
  if (xtype === nc.NC_STRING) return other(listed(nc.getAttString(...address)));
  if (xtype === nc.NC_INT64) return other(listed(nc.getAttLonglong(...address)));
  if (xtype === nc.NC_UINT64) return other(listed(nc.getAttUlonglong(...address)));
  const datatype = NUMBER_TYPES.get(xtype)?.datatype;
  if (datatype) return { datatype, value: listed(nc.getAttDouble(...address)) };
  try {
    return other(nc.getAtt(...address));
  } catch (error) {
    // Variable-length data has no bytes to give.
    if (error instanceof TypeError) return other(null);
    throw error;
  }
}

export function readAttributes(ncid: number, varid: number): AttributeMap {
  const count = varid === nc.NC_GLOBAL ? nc.inqNatts(ncid) : nc.inqVarnatts(ncid, varid);
  const names = span(0, count - 1).map((index) => nc.inqAttname(ncid, varid, index));
  return new Map(names.map((name) => [name, readAttribute(ncid, varid, name)]));
}
