import * as misr from "misr-bindgen/misr";
import { datatypeOf } from "../arrays.js";
import { listed, textOf, type Attribute, type AttributeMap } from "../attributes.js";
import { ReaderError, optional } from "../errors.js";
import type { Datatype } from "../types.js";
import { CELL, type SomBox } from "./geometry.js";

const { DataType } = misr;

const DATATYPES = new Map<number, Datatype>([
  [DataType.char8, "int8"],
  [DataType.uchar8, "uint8"],
  [DataType.int8, "int8"],
  [DataType.uint8, "uint8"],
  [DataType.int16, "int16"],
  [DataType.uint16, "uint16"],
  [DataType.int32, "int32"],
  [DataType.uint32, "uint32"],
  [DataType.float, "float32"],
  [DataType.double, "float64"],
]);

export function storedType(file: string, grid: string, field: string): Datatype {
  const datatype = DATATYPES.get(misr.fileGridFieldToDataType(file, grid, field));
  if (!datatype) throw new ReaderError("UNSUPPORTED", `"${field}" holds 64-bit integers`);
  return datatype;
}

function toAttribute(buffer: misr.DataBuffer | undefined): Attribute {
  if (!buffer) return { datatype: undefined, value: null };
  if (buffer.datatype === DataType.char8) return { datatype: undefined, value: buffer.text() };
  return { datatype: datatypeOf(buffer.data), value: listed(buffer.data as ArrayLike<number>) };
}

function collect(
  names: readonly string[] | undefined,
  get: (name: string) => misr.DataBuffer,
): AttributeMap {
  return new Map(names?.map((name) => [name, toAttribute(optional(() => get(name)))]));
}

export const fileAttributes = (file: string): AttributeMap =>
  collect(misr.fileAttrList(file), (name) => misr.fileAttrGet(file, name));

export const gridAttributes = (file: string, grid: string): AttributeMap =>
  collect(misr.gridAttrList(file, grid), (name) => misr.gridAttrGet(file, grid, name));

export const fieldAttributes = (file: string, field: string): AttributeMap =>
  collect(
    optional(() => misr.fieldAttrList(file, field)),
    (name) => misr.fieldAttrGet(file, field, name),
  );

/** A corner of the toolkit's cells, in SOM metres. */
const CELL_CORNER = { x: 7460750, y: 527450 };

/** The whole cells within a conventional grid, from the corners in HDF-EOS's own description. */
export function conventionalExtent(attributes: AttributeMap, grid: string): SomBox {
  const parts = [...attributes.keys()].filter((name) => name.startsWith("StructMetadata."));
  const structure = parts.map((name) => textOf(attributes, name)).join("");
  const [, description = ""] = structure.split(`GridName="${grid}"`);
  const corners = /UpperLeftPointMtrs=\((.+),(.+)\)\s*LowerRightMtrs=\((.+),(.+)\)/.exec(
    description,
  );
  const [minX, maxY, maxX, minY] = corners?.slice(1).map(Number) ?? [];
  const within = (origin: number, min: number, max: number): SomBox["x"] => {
    const [first, last] = [Math.ceil((min - origin) / CELL), Math.floor((max - origin) / CELL)];
    if (!(first < last))
      throw new ReaderError(
        "UNSUPPORTED",
        `The grid "${grid}" does not cover a whole 17.6 km cell`,
      );
    return [origin + first * CELL, origin + last * CELL];
  };
  return { x: within(CELL_CORNER.x, minX, maxX), y: within(CELL_CORNER.y, minY, maxY) };
}
