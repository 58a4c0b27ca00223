// What an HDF-EOS file says of its grids and fields, remembered once asked.
import * as hdf from "misr-bindgen/hdfeos";
import { bytesOf, viewAs } from "../arrays.js";
import type { AttributeMap } from "../attributes.js";
import { ReaderError, optional, required } from "../errors.js";
import { span } from "../tiling.js";
import type { Datatype, Dimension } from "../types.js";
import { datatypeOfCode, disposing, gridAttribute, sdAttributes } from "./values.js";

export interface HdfGrid {
  readonly name: string;
  readonly fields: readonly string[];
  readonly attributes: AttributeMap;
}

export interface HdfField {
  readonly grid: string;
  readonly name: string;
  readonly datatype: Datatype;
  readonly dimensions: readonly Dimension[];
  /** The fill value that HDF-EOS keeps, which not every writer sets. */
  readonly fill: number | undefined;
  readonly attributes: AttributeMap;
}

/** The HDF4 array behind a field. */
interface StoredArray extends ReturnType<typeof hdf.datasetInfo> {
  readonly index: number;
  /** HDF-EOS ends it with the grid's name, which tells apart fields of one name. */
  readonly firstDimension: string;
}

export class HdfFile {
  readonly attributes: AttributeMap;
  readonly gridNames: readonly string[];
  readonly #grids = new Map<string, HdfGrid>();
  readonly #fields = new Map<string, HdfField>();
  readonly #arrays: readonly StoredArray[];
  readonly #arrayAttributes = new Map<number, AttributeMap | undefined>();
  #open?: { readonly file: hdf.GridFile; readonly grids: Map<string, hdf.Grid> };

  constructor(readonly path: string) {
    const sd = hdf.openSdFile(path);
    [this.attributes, this.#arrays] = disposing(sd, () => {
      const { attributes, datasets } = hdf.sdFileInfo(sd);
      const arrays = span(0, datasets - 1).map((index) => this.#describe(sd, index));
      return [sdAttributes(sd, attributes), arrays];
    });
    this.gridNames = this.attributes.has("StructMetadata.0") ? hdf.gridNames(path) : [];
  }

  #describe(sd: hdf.SdFile, index: number): StoredArray {
    return disposing(hdf.selectDataset(sd, index), (dataset) => {
      const info = hdf.datasetInfo(dataset);
      const attributes = optional(() => sdAttributes(dataset, info.attributes));
      this.#arrayAttributes.set(index, attributes);
      const dimension = optional(() => hdf.dimensionInfo(hdf.dimensionId(dataset, 0)));
      return { ...info, index, firstDimension: dimension?.name ?? "" };
    });
  }

  /**
   * Keeps the file open for one piece of work. It is not kept longer, since HDF4 would give its
   * old contents to whoever next opened a new file of that name.
   */
  holding<T>(work: () => T): T {
    if (this.#open) return work();
    const file = required(this.path, "its grids", () => hdf.openGridFile(this.path));
    this.#open = { file, grids: new Map() };
    try {
      return disposing(file, work);
    } finally {
      this.#open = undefined;
    }
  }

  withGrid<T>(name: string, work: (grid: hdf.Grid) => T): T {
    return this.holding(() => {
      const { file, grids } = this.#open!;
      if (!grids.has(name)) grids.set(name, hdf.attachGrid(file, name));
      return work(grids.get(name)!);
    });
  }

  grid(name: string): HdfGrid {
    const read = (grid: hdf.Grid): HdfGrid => ({
      name,
      fields: hdf.fieldNames(grid),
      attributes: new Map(
        hdf.gridAttributeNames(grid).map((each) => [each, gridAttribute(grid, each)]),
      ),
    });
    if (!this.#grids.has(name)) this.#grids.set(name, this.withGrid(name, read));
    return this.#grids.get(name)!;
  }

  field(grid: string, name: string): HdfField {
    const key = JSON.stringify([grid, name]);
    if (!this.#fields.has(key)) {
      const field = this.withGrid(grid, (handle) => this.#readField(handle, grid, name));
      this.#fields.set(key, field);
    }
    return this.#fields.get(key)!;
  }

  #readField(handle: hdf.Grid, grid: string, name: string): HdfField {
    const { type, shape, dimensions } = hdf.fieldInfo(handle, name);
    const datatype = datatypeOfCode(type);
    if (!datatype) throw new ReaderError("UNSUPPORTED", `"${name}" has HDF4's number type ${type}`);

    const namesakes = this.#arrays.filter((array) => array.name === name);
    const array =
      namesakes.find(({ firstDimension }) => firstDimension.endsWith(`:${grid}`)) ??
      (namesakes.length === 1 && !namesakes[0].firstDimension.includes(":")
        ? namesakes[0]
        : undefined);
    const attributes = array ? this.#arrayAttributes.get(array.index) : new Map();
    // HDF-EOS goes by its description, and HDF4 by the array, so a mismatch would overrun memory.
    const agrees = array
      ? datatypeOfCode(array.type) === datatype && `${array.shape}` === `${shape}`
      : this.#arrays.some((each) => each.name.startsWith("MRGFLD_"));
    if (!agrees || !attributes || dimensions.length !== shape.length) {
      throw new ReaderError(
        "DAMAGED",
        `${this.path} may be damaged: it holds no array that fits its description of "${name}"`,
      );
    }
    const fill = optional(() => hdf.fieldFill(handle, name));
    return {
      grid,
      name,
      datatype,
      dimensions: dimensions.map((name, at) => ({ name, size: shape[at] })),
      fill: fill?.length === bytesOf(datatype) ? viewAs(fill, datatype)[0] : undefined,
      attributes,
    };
  }
}
