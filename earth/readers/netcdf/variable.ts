import * as nc from "misr-bindgen/netcdf";
import { allocate, reinterpret } from "../arrays.js";
import { defined, numberOf, numbersOf, plain, textOf, type AttributeMap } from "../attributes.js";
import type { Entry } from "../backend.js";
import { ReaderError, required } from "../errors.js";
import type { Decoding } from "../layers.js";
import type { LocalFile } from "../local-file.js";
import { conventionalDecoding, storedNumbers } from "../packing.js";
import { span } from "../tiling.js";
import type { Datatype, Dimension, NumberArray } from "../types.js";
import { groupId } from "./handles.js";
import { NUMBER_TYPES, decodeText, readAttributes } from "./values.js";

export interface Group {
  /** `/` for the root, and otherwise as in `a/b`. */
  readonly path: string;
  readonly parent: Group | undefined;
  readonly attributes: AttributeMap;
  readonly variables: ReadonlyMap<string, NetcdfVariable>;
}

export interface NetcdfDimension extends Dimension {
  readonly id: number;
}

/** Classic files have no unsigned types. An attribute marks them, or a range that only they could hold. */
function isUnsigned(attributes: AttributeMap, stored: Datatype): boolean {
  if (!stored.startsWith("int")) return false;
  const marked = textOf(attributes, "_Unsigned")?.toLowerCase();
  if (marked) return marked === "true";
  const ranged = attributes.has("valid_range");
  const [low = 0, high] = ranged
    ? numbersOf(attributes, "valid_range")
    : [numberOf(attributes, "valid_min"), numberOf(attributes, "valid_max")];
  // The range of packed values may be in unpacked units, if it is of floats.
  const type = attributes.get(ranged ? "valid_range" : "valid_max")?.datatype;
  const packed = attributes.has("scale_factor") || attributes.has("add_offset");
  if (high === undefined || low < 0 || (packed && type?.startsWith("float"))) return false;
  // In the variable's own type, 0 to 255 is written 0 to -1.
  if (type === stored) return ranged && high < 0;
  return stored === "int8" && high > 127 && high <= 255;
}

export class NetcdfVariable {
  readonly name: string;
  readonly dimensions: readonly NetcdfDimension[];
  readonly attributes: AttributeMap;
  /** Undefined unless it holds numbers. */
  readonly datatype: Datatype | undefined;
  /** Its `_FillValue`. */
  readonly fill: number | undefined;
  /** What its unwritten values hold. */
  readonly unwritten: number | undefined;
  /** Undefined unless it is chunked. */
  readonly chunks: readonly number[] | undefined;
  readonly #xtype: number;

  constructor(
    readonly file: LocalFile,
    readonly group: Group,
    readonly varid: number,
  ) {
    const ncid = groupId(file, group.path);
    const { name, xtype, dimids } = nc.inqVar(ncid, varid);
    [this.name, this.#xtype] = [name, xtype];
    this.dimensions = Array.from(dimids, (id) => {
      const { name, len } = nc.inqDim(ncid, id);
      return { id, name, size: len };
    });
    this.attributes = readAttributes(ncid, varid);
    const { storage, chunksizes } = nc.inqVarChunking(ncid, varid);
    if (storage === nc.NC_CHUNKED) this.chunks = Array.from(chunksizes, Number);

    const type = NUMBER_TYPES.get(xtype);
    if (!type) return;
    const datatype = isUnsigned(this.attributes, type.datatype)
      ? (`u${type.datatype}` as Datatype)
      : type.datatype;
    this.datatype = datatype;
    this.fill = storedNumbers(this.attributes, "_FillValue", datatype).at(0);
    this.unwritten = this.fill ?? (type.defaultFill && allocate(datatype, 1, type.defaultFill)[0]);
  }

  get shape(): number[] {
    return this.dimensions.map(({ size }) => size);
  }

  read(start = this.shape.map(() => 0), count = this.shape): NumberArray {
    const type = NUMBER_TYPES.get(this.#xtype);
    if (!type) throw new ReaderError("UNSUPPORTED", `"${this.name}" does not hold numbers`);
    const data = required(this.file.path, `"${this.name}"`, () =>
      type.read([groupId(this.file, this.group.path), this.varid, start, count], this.unwritten),
    );
    return reinterpret(data, this.datatype!);
  }

  decoding(): Decoding {
    return conventionalDecoding(this.attributes, this.datatype ?? "float64", [this.unwritten]);
  }

  /** Unpacked, with NaN for what is missing. */
  readPhysical(start?: number[], count?: number[]): Float64Array {
    return Float64Array.from(this.read(start, count), this.decoding().physical.map);
  }

  /** Characters are a string for each run along the last dimension. */
  #readText(): string[] {
    const ncid = groupId(this.file, this.group.path);
    if (this.#xtype === nc.NC_STRING) return [...nc.getVarString(ncid, this.varid)];
    const bytes = nc.getVarText(ncid, this.varid);
    const width = this.shape.at(-1) ?? 1;
    return span(1, bytes.length / (width || 1)).map((row) =>
      decodeText(bytes.subarray((row - 1) * width, row * width)),
    );
  }

  /** The variable as a plain array. A format that can place it on a grid adds to this. */
  entry(grid: string, name: string): Entry {
    const isText = this.#xtype === nc.NC_CHAR || this.#xtype === nc.NC_STRING;
    const readable = isText || this.datatype !== undefined;
    return {
      info: defined({
        grid,
        name,
        kind: readable ? "array" : "unreadable",
        datatype: this.datatype ?? (isText ? "text" : "other"),
        shape: this.shape,
        dimensions: this.dimensions.map(({ name, size }) => ({ name, size })),
        attributes: plain(this.attributes),
        longName: textOf(this.attributes, "long_name"),
        units: textOf(this.attributes, "units"),
        fill: this.fill,
        problem: readable
          ? undefined
          : "It is of a user-defined type; read it with the netcdf binding",
      }),
      array: readable ? () => (isText ? this.#readText() : this.read()) : undefined,
    };
  }
}
