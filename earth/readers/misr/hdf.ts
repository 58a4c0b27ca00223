import * as misr from "misr-bindgen/misr";
import type { LatLon } from "../../projection/index.js";
import { defined, numberOf, plain, textOf } from "../attributes.js";
import type { Backend, Entry, Field, Layer, Source } from "../backend.js";
import { ReaderError, optional, quoted } from "../errors.js";
import { describeValues, stitched, unitsOf } from "../layers.js";
import type { LocalFile } from "../local-file.js";
import { conventionalDecoding } from "../packing.js";
import { parseTime } from "../time.js";
import type { Attributes, FileInfo } from "../types.js";
import { canStitch } from "./blocks.js";
import { BLOCKS, blockRegion, sharedGeometries, somRegion, type MisrGeometry } from "./geometry.js";
import { blockRange, checkPath, checkResolution, granuleInfo, needPlace } from "./granule.js";
import { HdfMetadata, conventionalExtent, disposing } from "./hdf-metadata.js";
import { hdfSource } from "./hdf-source.js";
import { FACTOR_GRID, PACKED_SUFFIX, brfLayer, radianceDecoding, thresholdOf } from "./radiance.js";
import { cloudDecoding, landDecoding, type Prefix, type Stored } from "./scaled.js";
import {
  misrLayers,
  toolkitSource,
  withIndices,
  type Address,
  type MisrDecoding,
} from "./toolkit.js";

const { FileType } = misr;
const TERRAIN: readonly number[] = [FileType.grpTerrainGm, FileType.grpTerrainLm];
const RADIANCE: readonly number[] = [FileType.grpEllipsoidGm, FileType.grpEllipsoidLm, ...TERRAIN];
const CONVENTIONAL: readonly number[] = [
  FileType.conventional,
  FileType.hrBrf,
  FileType.hrRpv,
  FileType.hrTip,
];

/** Angles and conversion factors say with these why they have no value. */
const GEOMETRY_FLAGS = [-111, -222, -333, -444, -555, -999];

export class HdfBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #file: string;
  readonly #type: number;
  readonly #geometries = sharedGeometries();
  readonly #metadata: HdfMetadata;
  #times?: misr.TimeMetaData;

  constructor({ path: file, bytes }: LocalFile) {
    this.#file = file;
    this.#metadata = new HdfMetadata(file);
    [this.grids, this.#type] = this.#metadata.together((fid) => {
      const grids = optional(() => misr.fileToGridListFid(fid)) ?? [];
      const type = grids.length > 0 ? optional(() => misr.fileTypeFid(fid)) : undefined;
      return [grids, type ?? FileType.unknown] as const;
    });
    this.info = disposing(misr.openSdFile(file), (sd) => {
      const range = optional(() => misr.fileToBlockRangeFid(sd));
      return defined({
        file,
        bytes,
        format: "misr-hdf",
        path: optional(() => misr.fileToPathFid(sd)),
        orbit: optional(() => misr.fileToOrbitFid(sd)),
        blocks: blockRange(range?.startBlock, range?.endBlock),
        ...granuleInfo(
          optional(() => misr.fileLGIDFid(sd)),
          (name) => misr.fileCoreMetaDataGetFid(sd, name),
        ),
      });
    });
    if (
      this.#type === FileType.unknown ||
      (this.info.path === undefined && this.#type !== FileType.pp)
    ) {
      const has =
        this.grids.length > 0
          ? `Its grids are: ${quoted(this.grids)}`
          : "It has no HDF-EOS grid, or is damaged";
      throw new ReaderError(
        "UNKNOWN_FORMAT",
        `${file} is HDF4, but not a MISR product that the toolkit knows. ${has}`,
      );
    }
  }

  names(grid: string): readonly string[] {
    return this.#metadata.fields(grid);
  }

  attributes(grid?: string): Attributes {
    return plain(
      grid === undefined ? this.#metadata.fileAttributes() : this.#metadata.gridAttributes(grid),
    );
  }

  entry(grid: string, name: string): Entry {
    return this.#metadata.together(() => this.#entry(grid, name));
  }

  #entry(grid: string, name: string): Entry {
    const stored = this.#stored(grid, name);
    const decoding = this.#decoding(grid, name, stored);
    const geometry = this.#geometry(grid);
    const field = (indices: readonly number[]): Field => {
      const source = this.#source(grid, stored, indices);
      const address: Address = [this.#file, grid, withIndices(name, indices)];
      const layers = misrLayers(source, decoding, address, geometry);
      const isBrf = this.#isRadiance(stored) && name.endsWith(" Brf");
      return {
        source,
        layers: isBrf
          ? { ...layers, ...this.#brf(grid, name, source, decoding, layers.product) }
          : layers,
        units: unitsOf(decoding),
        timeAt: (place) => this.#timeAt(geometry, needPlace(place)),
      };
    };
    const info = defined({
      grid,
      name,
      kind: "grid" as const,
      ...describeValues(stored, decoding),
      shape: geometry.shape,
      dimensions: this.#metadata.field(grid, stored.name).dimensions,
      attributes: plain(stored.attributes),
      longName: textOf(stored.attributes, "long_name"),
      resolution: geometry.resolution,
    });
    return { info, grid: { geometry, field } };
  }

  #geometry(grid: string): MisrGeometry {
    const ownPath =
      grid === "Projection_Parameters"
        ? numberOf(this.#metadata.gridAttributes(grid), "Path_number")
        : this.info.path;
    const path = checkPath(this.#file, ownPath);
    const extent = CONVENTIONAL.includes(this.#type)
      ? somRegion(path, conventionalExtent(this.#metadata.fileAttributes(), grid))
      : blockRegion(path, { blocks: this.info.blocks ?? [1, BLOCKS] });
    const resolution = this.#metadata.resolution(grid);
    return this.#geometries(path, checkResolution(grid, resolution), extent);
  }

  /** The field in the file that a name stands for, or is derived from. */
  #stored(grid: string, listed: string): Stored {
    const natives = this.#metadata.storedFields(grid);
    const forms = [
      listed,
      listed.replace(/^(Raw|Flag) /, ""),
      listed.split(" ")[0] + PACKED_SUFFIX,
    ];
    const name = forms.find((form) => natives.includes(form));
    if (name === undefined)
      throw new ReaderError(
        "UNSUPPORTED",
        `The grid "${grid}" lacks the field that "${listed}" derives from`,
      );
    const { datatype, fill } = this.#metadata.field(grid, name);
    // The toolkit finds a field's attributes by name alone, so a later namesake would get the wrong ones.
    const isNamesake =
      this.grids.find((each) => this.#metadata.storedFields(each).includes(name)) !== grid;
    const attributes =
      isNamesake && this.#type !== FileType.tcCloud
        ? new Map()
        : this.#metadata.fieldAttributes(name);
    const flags = [
      fill,
      ...(grid === "GeometricParameters" || grid === FACTOR_GRID ? GEOMETRY_FLAGS : []),
    ];
    return {
      name,
      datatype,
      fill,
      attributes,
      conventional: conventionalDecoding(attributes, datatype, flags),
    };
  }

  #isRadiance({ name }: Stored): boolean {
    return RADIANCE.includes(this.#type) && name.endsWith(PACKED_SUFFIX);
  }

  #decoding(grid: string, name: string, stored: Stored): MisrDecoding {
    const prefix = (name === stored.name ? "" : name.split(" ")[0]) as Prefix;
    if (this.#type === FileType.asLand)
      return landDecoding(stored, this.#metadata.gridAttributes(grid), prefix);
    if (this.#type === FileType.tcCloud) return cloudDecoding(stored, prefix);
    if (!this.#isRadiance(stored)) return stored.conventional;
    if (stored.datatype !== "uint16" || stored.fill === undefined) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${stored.name}" is not 16-bit radiance with a fill value`,
      );
    }
    const kind = name.slice(name.indexOf(" ") + 1);
    return radianceDecoding(
      kind,
      this.#metadata.gridAttributes(grid),
      stored.fill,
      thresholdOf(stored.fill, TERRAIN.includes(this.#type)),
    );
  }

  #source(grid: string, { name, datatype, fill }: Stored, indices: readonly number[]): Source {
    const address: Address = [this.#file, grid, withIndices(name, indices)];
    const geometry = this.#geometry(grid);
    const stacked = !CONVENTIONAL.includes(this.#type);
    return stacked && canStitch(geometry)
      ? hdfSource(address, geometry, { datatype, fill }, this.info.blocks)
      : toolkitSource(address, geometry, { datatype, fill }, stacked);
  }

  #brf(
    grid: string,
    name: string,
    source: Source,
    decoding: MisrDecoding,
    asked: Layer,
  ): { product: Layer; physical: Layer } {
    const factorName = `${name.split(" ")[0]}ConversionFactor`;
    if (!this.grids.includes(FACTOR_GRID) || !this.names(FACTOR_GRID).includes(factorName)) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${name}" needs "${factorName}" in the grid "${FACTOR_GRID}", which ${this.#file} lacks`,
      );
    }
    const stored = this.#stored(FACTOR_GRID, factorName);
    const [fine, coarse] = [this.#geometry(grid), this.#geometry(FACTOR_GRID)];
    if (
      !canStitch(coarse) ||
      coarse.resolution % fine.resolution !== 0 ||
      stored.datatype !== "float32"
    ) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${factorName}" is not floats on a grid that "${name}" divides`,
      );
    }
    const factors = stitched(this.#source(FACTOR_GRID, stored, []));
    const ratio = coarse.resolution / fine.resolution;
    return {
      product: decoding.unsure ? asked : brfLayer(source, decoding.product!, factors, ratio),
      physical: brfLayer(source, decoding.physical, factors, ratio),
    };
  }

  #timeAt({ path, transform }: MisrGeometry, place: LatLon): Date | undefined {
    const times = (this.#times ??= optional(() => misr.timeMetaRead(this.#file)));
    if (!times)
      throw new ReaderError("NO_TIME", `${this.#file} has no pixel times; Level 1B2 granules do`);
    if (!transform.contains(place)) return undefined;
    const { somX, somY } = misr.latLonToSomXY(path, place.lat, place.lon);
    const at = (x: number): string | undefined => optional(() => misr.pixelTime(times, x, somY));
    // The toolkit has no time for exactly lines 0 and 256. A hundredth of a line on is 0.4 ms later.
    return parseTime(at(somX) ?? at(somX + 2.75));
  }
}
