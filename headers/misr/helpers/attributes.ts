// The toolkit makes room for one element, whatever the attribute holds, in netCDF files and on
// HDF-EOS grids. Those attributes are read here; it is left only the failures to report.
import { readNetcdfAttribute, type Attribute, type Owner } from "./netcdf-attributes.js";
import { isHdf4, pathOf, withGrid, withGridFile, type Source } from "./sources.js";
import { arrayTypes, makeBuffer, type BufferClass, type Handle } from "./types.js";

/** The toolkit copies an HDF4 attribute's name into 80 bytes. */
const LONGEST_HDF_NAME = 79;

function toBuffer<B>(type: BufferClass, { bytes, datatype, rows }: Attribute): B {
  const data = new arrayTypes[datatype](new Uint8Array(bytes).buffer);
  return makeBuffer(type, data, [rows, data.length / rows], datatype);
}

function fromNetcdf<B>(
  source: Source,
  owner: Owner,
  name: string,
  type: BufferClass,
): B | undefined {
  if (isHdf4(source)) {
    if (Buffer.byteLength(name) <= LONGEST_HDF_NAME) return undefined;
    throw new RangeError(`attrname must be at most ${LONGEST_HDF_NAME} bytes in an HDF4 file`);
  }
  const attribute = readNetcdfAttribute(pathOf(source), owner, name);
  return attribute && toBuffer(type, attribute);
}

export function fileAttribute<S extends Source, O, B>(
  call: (source: S, name: string, options: O) => B,
  source: S,
  name: string,
  options: O,
  type: BufferClass,
): B {
  return fromNetcdf<B>(source, {}, name, type) ?? call(source, name, options);
}

export function fieldAttribute<S extends Source, O, B>(
  call: (source: S, field: string, name: string, options: O) => B,
  source: S,
  field: string,
  name: string,
  options: O,
  type: BufferClass,
): B {
  return fromNetcdf<B>(source, { field }, name, type) ?? call(source, field, name, options);
}

type AttributeInfo = (grid: number, name: string) => { type: number; bytes: number };

export function gridAttributeBytes(grid: number, name: string, info: AttributeInfo): number {
  return info(grid, name).bytes;
}

export function gridAttribute<S extends Source, O, B, F extends Handle>(
  call: (source: S, grid: string, name: string, options: O) => B,
  source: S,
  grid: string,
  name: string,
  options: O,
  type: BufferClass,
  open: (path: string) => F,
  attach: (file: F, name: string) => number,
  detach: (grid: number) => void,
  info: AttributeInfo,
  read: (grid: number, name: string) => Uint8Array,
  toDatatype: (hdfType: number) => number,
): B {
  const attribute = isHdf4(source)
    ? withGridFile(source, open, (file) =>
        withGrid(file, grid, attach, detach, (id) => ({
          datatype: toDatatype(info(id, name).type),
          bytes: read(id, name),
          rows: 1,
        })),
      )
    : readNetcdfAttribute(pathOf(source), { grid }, name);
  return attribute ? toBuffer(type, attribute) : call(source, grid, name, options);
}

/** For a field that an HDF4 file lacks, the toolkit lists no attributes and reports success. */
export function fieldAttributeNames<S extends Source, R extends readonly string[]>(
  call: (source: S, field: string) => R,
  source: S,
  field: string,
  gridsOf: (source: S) => readonly string[],
  fieldsOf: (source: S, grid: string) => readonly string[],
): R {
  const names = call(source, field);
  if (names.length > 0 || !isHdf4(source)) return names;
  if (gridsOf(source).some((grid) => fieldsOf(source, grid).includes(field))) return names;
  throw new RangeError(
    `${pathOf(source)} has no field ${JSON.stringify(field)}; fileGridToNativeFieldList lists them`,
  );
}
