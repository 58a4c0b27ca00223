import * as misr from "misr-bindgen/misr";
import { datatypeOf } from "../arrays.js";
import { listed, textOf, type Attribute, type AttributeMap } from "../attributes.js";
import { ReaderError, optional } from "../errors.js";
import type { Datatype, Dimension } from "../types.js";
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

/** Keeps a handle for one piece of work, so that an unclosed reader holds none. */
export function disposing<H extends { dispose(): void }, T>(handle: H, work: (handle: H) => T): T {
  try {
    return work(handle);
  } finally {
    handle.dispose();
  }
}

/** What an HDF-EOS granule says of its grids and fields, remembered once asked. */
export class HdfMetadata {
  readonly #known = new Map<string, unknown>();
  #open?: misr.GridFile;

  constructor(readonly file: string) {}

  /** Opening costs a hundred times what a question does, so questions share one. */
  together<T>(work: (fid: misr.GridFile) => T): T {
    if (this.#open) return work(this.#open);
    try {
      return disposing((this.#open = misr.openGridFile(this.file)), work);
    } finally {
      this.#open = undefined;
    }
  }

  #ask<T>(question: readonly string[], work: (fid: misr.GridFile) => T): T {
    const key = JSON.stringify(question);
    if (!this.#known.has(key)) this.#known.set(key, this.together(work));
    return this.#known.get(key) as T;
  }

  /** With those that the toolkit derives. */
  fields(grid: string): readonly string[] {
    return this.#ask(["fields", grid], (fid) => misr.fileGridToFieldListFid(fid, grid));
  }

  storedFields(grid: string): readonly string[] {
    return this.#ask(["stored", grid], (fid) => misr.fileGridToNativeFieldListFid(fid, grid));
  }

  resolution(grid: string): number | undefined {
    return this.#ask(["resolution", grid], (fid) =>
      optional(() => misr.fileGridToResolutionFid(fid, grid)),
    );
  }

  field(
    grid: string,
    name: string,
  ): { datatype: Datatype; fill: number | undefined; dimensions: Dimension[] } {
    return this.#ask(["field", grid, name], (fid) => {
      const datatype = DATATYPES.get(misr.fileGridFieldToDataTypeFid(fid, grid, name));
      if (!datatype) throw new ReaderError("UNSUPPORTED", `"${name}" holds 64-bit integers`);
      const { dimlist, dimsize } = misr.fileGridFieldToDimListFid(fid, grid, name);
      return {
        datatype,
        fill: optional(() => Number(misr.fillValueGetFid(fid, grid, name).data[0])),
        dimensions: dimlist.map((name, at) => ({ name, size: dimsize[at] })),
      };
    });
  }

  fileAttributes(): AttributeMap {
    return this.#ask(["file"], () =>
      disposing(misr.openSdFile(this.file), (sd) =>
        collect(misr.fileAttrListFid(sd), (name) => misr.fileAttrGetFid(sd, name)),
      ),
    );
  }

  gridAttributes(grid: string): AttributeMap {
    return this.#ask(["grid", grid], (fid) =>
      collect(misr.gridAttrListFid(fid, grid), (name) => misr.gridAttrGetFid(fid, grid, name)),
    );
  }

  fieldAttributes(field: string): AttributeMap {
    return this.#ask(["attributes", field], (fid) =>
      collect(
        optional(() => misr.fieldAttrListFid(fid, field)),
        (name) => misr.fieldAttrGetFid(fid, field, name),
      ),
    );
  }
}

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
