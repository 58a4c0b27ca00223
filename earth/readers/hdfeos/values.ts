// Turns HDF4's bytes into numbers and text.
import * as hdf from "misr-bindgen/hdfeos";
import { viewAs } from "../arrays.js";
import { listed, type Attribute, type AttributeMap } from "../attributes.js";
import { optional } from "../errors.js";
import { decodeText } from "../netcdf/values.js";
import { span } from "../tiling.js";
import type { Datatype } from "../types.js";

const DATATYPES = new Map<number, Datatype>([
  [hdf.DFNT_CHAR8, "int8"],
  [hdf.DFNT_UCHAR8, "uint8"],
  [hdf.DFNT_INT8, "int8"],
  [hdf.DFNT_UINT8, "uint8"],
  [hdf.DFNT_INT16, "int16"],
  [hdf.DFNT_UINT16, "uint16"],
  [hdf.DFNT_INT32, "int32"],
  [hdf.DFNT_UINT32, "uint32"],
  [hdf.DFNT_FLOAT32, "float32"],
  [hdf.DFNT_FLOAT64, "float64"],
]);

/** A type's high bits give the byte order in the file, which HDF4 undoes as it reads. */
export const datatypeOfCode = (type: number): Datatype | undefined =>
  DATATYPES.get(type & hdf.DFNT_MASK);

/** Keeps a handle for one piece of work, so that an unclosed reader holds none. */
export function disposing<H extends { dispose(): void }, T>(handle: H, work: (handle: H) => T): T {
  try {
    return work(handle);
  } finally {
    // A damaged file can fail to close, which must not hide why it failed to be read.
    optional(() => handle.dispose());
  }
}

function toAttribute(type: number, bytes: Uint8Array | undefined): Attribute {
  const datatype = datatypeOfCode(type);
  if (!bytes || !datatype) return { datatype: undefined, value: bytes ?? null };
  if ((type & hdf.DFNT_MASK) !== hdf.DFNT_CHAR8)
    return { datatype, value: listed(viewAs(bytes, datatype)) };
  // Writers store whole buffers, with leftovers after the end of the text.
  const end = bytes.indexOf(0);
  return { datatype: undefined, value: decodeText(end < 0 ? bytes : bytes.subarray(0, end)) };
}

export function sdAttributes(owner: hdf.SdFile | hdf.Dataset, count: number): AttributeMap {
  return new Map(
    span(0, count - 1).map((index) => {
      const { name, type } = hdf.attributeInfo(owner, index);
      const bytes = optional(() => hdf.readAttribute(owner, index));
      return [name, toAttribute(type, bytes)];
    }),
  );
}

export function gridAttribute(grid: hdf.Grid, name: string): Attribute {
  return toAttribute(hdf.gridAttributeInfo(grid, name).type, hdf.readGridAttribute(grid, name));
}
