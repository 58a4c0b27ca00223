// Any HDF-EOS2 grid. MISR's own grids add to this, in ../misr/hdf.ts.
import { defined, plain, textOf } from "../attributes.js";
import type { Backend, Entry, Field, Layer } from "../backend.js";
import { ReaderError } from "../errors.js";
import { describeValues, layersOf, unitsOf } from "../layers.js";
import type { LocalFile } from "../local-file.js";
import { storedNumbers } from "../packing.js";
import type { Attributes, FileInfo, VariableInfo } from "../types.js";
import { coreInfo, joinedText } from "./core-metadata.js";
import type { HdfField, HdfFile } from "./file.js";
import { HdfGeometry } from "./placement.js";
import { cautiousDecoding, type HdfDecoding } from "./scaling.js";
import { axesOf, extraDimensions, gridSource, readWhole, type Axes } from "./source.js";

function refusal({ path, attributes }: HdfFile): ReaderError {
  const structure = joinedText(attributes, "StructMetadata");
  const [, kind, name] = /\b(Swath|Point)Name="(.*)"/.exec(structure) ?? [];
  if (!kind) {
    const cause = "It has no HDF-EOS grid, or is damaged";
    return new ReaderError("UNKNOWN_FORMAT", `${path} is HDF4, but not HDF-EOS. ${cause}`);
  }
  return new ReaderError(
    "UNSUPPORTED",
    `${path} holds the HDF-EOS ${kind.toLowerCase()} "${name}" and no grid. Only grids can be read: use a gridded product`,
  );
}

/** What a preview says of any field. */
export const describeField = ({
  grid,
  name,
  attributes,
}: HdfField): Pick<VariableInfo, "grid" | "name" | "attributes" | "longName"> => ({
  grid,
  name,
  attributes: plain(attributes),
  longName: textOf(attributes, "long_name"),
});

function refusing(layer: Layer, doubt: string): Layer {
  const read = (): never => {
    throw new ReaderError("UNSUPPORTED", doubt);
  };
  return { ...layer, read };
}

export class HdfeosBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #geometries = new Map<string, HdfGeometry>();

  constructor(
    { path, bytes }: LocalFile,
    readonly file: HdfFile,
  ) {
    this.grids = file.gridNames;
    if (this.grids.length === 0) throw refusal(file);
    const core = joinedText(file.attributes, "coremetadata");
    this.info = defined({ file: path, bytes, format: "hdf-eos", ...coreInfo(core) });
  }

  names(grid: string): readonly string[] {
    return this.file.grid(grid).fields;
  }

  attributes(grid?: string): Attributes {
    return plain(grid === undefined ? this.file.attributes : this.file.grid(grid).attributes);
  }

  entry(grid: string, name: string, decode = cautiousDecoding): Entry {
    const found = this.file.field(grid, name);
    const { attributes, datatype, dimensions } = found;
    const fill = found.fill ?? storedNumbers(attributes, "_FillValue", datatype).at(0);
    const field = { ...found, fill };
    const axes = axesOf(field);
    if (axes?.block !== undefined)
      throw new ReaderError("UNSUPPORTED", `"${name}" has blocks, but the file is not MISR's`);
    if (axes) return this.#gridEntry(field, axes, decode(field));

    const shape = dimensions.map(({ size }) => size);
    const units = textOf(attributes, "units");
    const about = { kind: "array" as const, datatype, shape, dimensions, fill, units };
    return {
      info: defined({ ...describeField(field), ...about }),
      array: () => readWhole(this.file, field),
    };
  }

  #gridEntry(stored: HdfField, axes: Axes, decoding: HdfDecoding): Entry {
    const geometry = this.#geometry(stored, axes);
    const { doubt } = decoding;
    const field = (indices: readonly number[]): Field => {
      const source = gridSource(this.file, stored, axes, indices);
      const layers = layersOf(source, decoding);
      const timeAt = (): never => {
        throw new ReaderError("NO_TIME", `${this.file.path} has no times for its pixels`);
      };
      if (!doubt) return { source, layers, units: unitsOf(decoding), timeAt };
      return {
        source,
        layers: { ...layers, physical: refusing(layers.physical, doubt) },
        units: { stored: undefined, product: undefined, physical: decoding.units },
        timeAt,
      };
    };
    const info = defined({
      ...describeField(stored),
      kind: "grid" as const,
      ...describeValues(stored, decoding),
      shape: geometry.shape,
      dimensions: extraDimensions(stored, axes),
      problem: [geometry.problem, doubt].filter(Boolean).join(". ") || undefined,
    });
    return { info, grid: { geometry, field } };
  }

  #geometry({ grid, dimensions }: HdfField, { down, across }: Axes): HdfGeometry {
    const rowsAlong = dimensions[down].name === "XDim" ? "x" : "y";
    const key = rowsAlong + grid;
    if (!this.#geometries.has(key)) {
      const shape = [dimensions[down].size, dimensions[across].size] as const;
      const geometry = this.file.withGrid(grid, (open) => new HdfGeometry(open, shape, rowsAlong));
      this.#geometries.set(key, geometry);
    }
    return this.#geometries.get(key)!;
  }
}
