// A MISR granule in HDF-EOS. Grids that are not on a path's map, as in Level 3, are read as any other.
import { GCTP_SOM, gridProjection } from "misr-bindgen/hdfeos";
import { defined } from "../attributes.js";
import type { Backend, Entry, Field, Layer, Source } from "../backend.js";
import { ReaderError, optional } from "../errors.js";
import { HdfeosBackend, describeField } from "../hdfeos/backend.js";
import { joinedText } from "../hdfeos/core-metadata.js";
import type { HdfField, HdfFile } from "../hdfeos/file.js";
import { cautiousDecoding } from "../hdfeos/scaling.js";
import { axesOf, extraDimensions, gridSource, type Axes } from "../hdfeos/source.js";
import { describeValues, layersOf, stitched, unitsOf, type Decoding } from "../layers.js";
import type { Attributes, FileInfo } from "../types.js";
import { CoarseGeometry } from "./coarse.js";
import { granuleInfo, needPlace } from "./granule.js";
import { stackedSource } from "./hdf-blocks.js";
import {
  decodingOf,
  familyOf,
  fieldsOf,
  isRadiance,
  storedField,
  type Family,
} from "./hdf-fields.js";
import { Placements, type Placement } from "./hdf-placement.js";
import { PixelTimes } from "./pixel-times.js";
import { FACTOR_GRID, brfLayer } from "./radiance.js";
import { gridPacking } from "./scaled.js";

type SomGeometry = Placement["geometry"];

export const isMisrHdf = ({ file, info }: HdfeosBackend): boolean =>
  file.attributes.has("Path_number") || /^MISR_/.test(info.granuleId ?? "");

export class MisrHdfBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #file: HdfFile;
  readonly #family: Family;
  readonly #placements: Placements;
  readonly #times: PixelTimes;

  constructor(readonly general: HdfeosBackend) {
    ({ file: this.#file, grids: this.grids } = general);
    const { attributes, path } = this.#file;
    const { file, bytes } = general.info;
    const own = granuleInfo(attributes, joinedText(attributes, "coremetadata"));
    this.info = defined({ file, bytes, format: "misr-hdf", ...own });
    this.#family = familyOf(this.info.granuleId);
    this.#placements = new Placements(this.#file, this.info);
    this.#times = new PixelTimes(path);
  }

  names(grid: string): readonly string[] {
    return this.#file.holding(() => [...fieldsOf(this.#file, this.#family, grid).keys()]);
  }

  attributes(grid?: string): Attributes {
    return this.general.attributes(grid);
  }

  entry(grid: string, name: string): Entry {
    const file = this.#file;
    return file.holding(() => {
      const storedName = fieldsOf(file, this.#family, grid).get(name)!;
      const axes = axesOf(file.field(grid, storedName));
      const system = file.withGrid(grid, (open) => optional(() => gridProjection(open)))?.system;
      if (!axes || (system !== GCTP_SOM && axes.block === undefined)) {
        const { attributes } = file.grid(grid);
        return this.general.entry(grid, storedName, (field) =>
          gridPacking({ ...field, conventional: cautiousDecoding(field) }, attributes),
        );
      }
      const stored = storedField(file, grid, storedName);
      // The toolkit unpacks nothing in a grid that has no blocks.
      const isPlain = axes.block === undefined && name === storedName;
      const decoding = decodingOf(file, isPlain ? "other" : this.#family, stored, name);
      const { geometry, lattice } = this.#placement(stored, axes);
      const on = (each: SomGeometry): Entry => this.#entryOn(each, name, stored, axes, decoding);
      return { ...on(geometry), rectified: geometry === lattice ? undefined : on(lattice) };
    });
  }

  #placement({ grid, name, dimensions }: HdfField, axes: Axes): Placement {
    if (dimensions[axes.down].name !== "XDim")
      throw new ReaderError("UNSUPPORTED", `"${name}" has its samples before its lines`);
    return this.#placements.of(grid, axes.block !== undefined);
  }

  #entryOn(
    geometry: SomGeometry,
    name: string,
    stored: HdfField,
    axes: Axes,
    decoding: Decoding,
  ): Entry {
    const isBrf = isRadiance(this.#family, stored) && name.endsWith(" Brf");
    const { lattice } = this.#placement(stored, axes);
    const field = (indices: readonly number[]): Field => {
      const source = this.#source(stored, axes, indices, geometry);
      return {
        source,
        layers: {
          ...layersOf(source, decoding),
          ...(isBrf && this.#brf(name, source, decoding, geometry)),
        },
        units: unitsOf(decoding),
        timeAt: (place) => this.#times.at(lattice, needPlace(place)),
      };
    };
    const info = defined({
      ...describeField(stored),
      name,
      kind: "grid" as const,
      ...describeValues(stored, decoding),
      shape: geometry.shape,
      dimensions: extraDimensions(stored, axes),
      resolution: geometry.resolution,
      problem: geometry instanceof CoarseGeometry ? geometry.problem : undefined,
    });
    return { info, grid: { geometry, field } };
  }

  #source(field: HdfField, axes: Axes, indices: readonly number[], on: SomGeometry): Source {
    return axes.block === undefined
      ? gridSource(this.#file, field, axes, indices)
      : stackedSource(this.#file, field, axes, indices, on, this.info.blocks);
  }

  #brf(
    name: string,
    source: Source,
    decoding: Decoding,
    fine: SomGeometry,
  ): { product: Layer; physical: Layer } {
    const factorName = `${name.split(" ")[0]}ConversionFactor`;
    if (!this.grids.includes(FACTOR_GRID) || !this.names(FACTOR_GRID).includes(factorName)) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${name}" needs "${factorName}" in the grid "${FACTOR_GRID}", which ${this.#file.path} lacks`,
      );
    }
    const stored = storedField(this.#file, FACTOR_GRID, factorName);
    const axes = axesOf(stored);
    const coarse = axes && this.#placement(stored, axes).lattice;
    const ratio = (coarse?.resolution ?? NaN) / fine.resolution;
    const corner = ({ transform }: SomGeometry): string =>
      JSON.stringify(transform?.toXY(-0.5, -0.5));
    if (!coarse || !Number.isInteger(ratio) || corner(coarse) !== corner(fine)) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${factorName}" is not on a grid that "${name}" divides`,
      );
    }
    const factors = stitched(this.#source(stored, axes, [], coarse));
    return {
      product: brfLayer(source, decoding.product!, factors, ratio),
      physical: brfLayer(source, decoding.physical, factors, ratio),
    };
  }
}
