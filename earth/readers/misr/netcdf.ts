// A netCDF granule holds its blocks already stitched, with a table of where each one starts.
import { fileCoreMetaDataGet } from "misr-bindgen/misr";
import type { LatLon } from "../../projection/index.js";
import { defined, numberOf, plain, textOf } from "../attributes.js";
import { intersect } from "../arrays.js";
import type { Backend, Entry, Field, Source } from "../backend.js";
import { ReaderError } from "../errors.js";
import { describeValues, unitsOf } from "../layers.js";
import type { Dataset, Group } from "../netcdf/dataset.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import { isTime, timeDecoder } from "../time.js";
import type { Attributes, FileInfo } from "../types.js";
import { blockSource, blockTiling, canStitch } from "./blocks.js";
import { BLOCKS, blockRegion, sharedGeometries, type MisrGeometry } from "./geometry.js";
import { blockRange, checkPath, checkResolution, granuleInfo, needPlace } from "./granule.js";
import { netcdfLandDecoding } from "./scaled.js";
import { misrLayers, toolkitSource, withIndices, type Address } from "./toolkit.js";

const BLOCK_TABLE = ["Block_Number", "Block_Start_X_Index", "Block_Start_Y_Index"];

const gridsOf = ({ groups, root }: Dataset): Group[] =>
  [...groups.values()].filter(
    ({ parent, attributes }) => parent === root && attributes.has("resolution_in_meters"),
  );

/** Level 3 products, and subsets that have lost their block tables, are plain CF. */
export const isMisr = (dataset: Dataset): boolean =>
  dataset.root.attributes.has("Path_number") &&
  gridsOf(dataset).some(({ variables }) => BLOCK_TABLE.every((name) => variables.has(name)));

const isGridded = ({ dimensions, datatype }: NetcdfVariable): boolean =>
  datatype !== undefined && dimensions[0]?.name === "X_Dim" && dimensions[1]?.name === "Y_Dim";

/** The first row and column of each block, in the file's arrays. */
function blockStarts({ variables, path }: Group): Map<number, number[]> {
  const [numbers, rows, columns] = BLOCK_TABLE.map((name) => variables.get(name)?.read());
  if (!numbers || rows?.length !== numbers.length || columns?.length !== numbers.length) {
    throw new ReaderError("UNSUPPORTED", `The grid "${path}" lacks its table of blocks`);
  }
  // The toolkit takes the first entry of a block that is listed twice.
  return new Map(
    Array.from(
      numbers,
      (block, at) => [block, [rows[at], columns[at]]] as [number, number[]],
    ).reverse(),
  );
}

function sourceOf(
  variable: NetcdfVariable,
  grid: Group,
  geometry: MisrGeometry,
  indices: readonly number[],
): Source {
  const starts = blockStarts(grid);
  const [rows, columns] = ["lines", "samples"].map((axis) =>
    numberOf(grid.attributes, `block_size_in_${axis}`),
  );
  const stored = { datatype: variable.datatype!, fill: variable.fill };
  return blockSource(geometry, stored, (block, tile, part, use) => {
    const start = starts.get(block);
    const window = intersect(part, {
      ...tile,
      rows: rows ?? tile.rows,
      columns: columns ?? tile.columns,
    });
    if (!start || !window) return;
    const corner = [start[0] + window.row - tile.row, start[1] + window.column - tile.column];
    if (corner.some((index) => index < 0)) {
      throw new ReaderError(
        "DAMAGED",
        `${variable.file.path} puts block ${block} outside its grid`,
      );
    }
    use({
      window,
      data: variable.read(
        [...corner, ...indices],
        [window.rows, window.columns, ...indices.map(() => 1)],
      ),
    });
  });
}

export class MisrNetcdfBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #geometries = sharedGeometries();

  constructor(readonly dataset: Dataset) {
    const {
      file,
      root: { attributes },
    } = dataset;
    this.grids = gridsOf(dataset).map(({ path }) => path);
    this.info = defined({
      file: file.path,
      bytes: file.bytes,
      format: "misr-netcdf",
      title: textOf(attributes, "title"),
      path: numberOf(attributes, "Path_number"),
      orbit: numberOf(attributes, "Orbit_number"),
      blocks: blockRange(numberOf(attributes, "Start_block"), numberOf(attributes, "End_block")),
      ...granuleInfo(textOf(attributes, "Local_granule_id"), (name) =>
        fileCoreMetaDataGet(file.path, name),
      ),
    });
  }

  /** Variables in a grid's own groups are named as in `AUXILIARY/AGP_Surface_Type`. */
  names(grid: string): string[] {
    return [...this.dataset.groups.values()]
      .filter(({ path }) => `${path}/`.startsWith(`${grid}/`))
      .flatMap(({ path, variables }) =>
        [...variables.keys()].map((name) => `${path}/${name}`.slice(grid.length + 1)),
      );
  }

  attributes(grid = "/"): Attributes {
    return plain(this.dataset.groups.get(grid)!.attributes);
  }

  entry(grid: string, name: string): Entry {
    const group = this.dataset.groups.get(grid)!;
    const variable = this.dataset.resolve(group, name)!;
    const plainEntry = variable.entry(grid, name);
    if (!isGridded(variable)) return plainEntry;

    const { attributes, fill } = variable;
    const stored = {
      name,
      datatype: variable.datatype!,
      fill,
      attributes,
      conventional: variable.decoding(),
    };
    const isLand = /MISR_AM1_AS_LAND/.test(this.info.granuleId ?? "");
    const decoding = isLand ? netcdfLandDecoding(stored) : stored.conventional;
    const geometry = this.#geometry(group);
    const field = (indices: readonly number[]): Field => {
      const address: Address = [this.info.file, grid, withIndices(name, indices)];
      const source = canStitch(geometry)
        ? sourceOf(variable, group, geometry, indices)
        : toolkitSource(address, geometry, stored, true);
      return {
        source,
        layers: misrLayers(source, decoding, address, geometry),
        units: unitsOf(decoding),
        timeAt: (place) => this.#timeAt(needPlace(place)),
      };
    };
    const info = defined({
      ...plainEntry.info,
      ...describeValues(stored, decoding),
      kind: "grid" as const,
      shape: geometry.shape,
      dimensions: plainEntry.info.dimensions.slice(2),
      resolution: geometry.resolution,
    });
    return { ...plainEntry, info, grid: { geometry, field } };
  }

  #geometry({ path: grid, attributes }: Group): MisrGeometry {
    const path = checkPath(this.info.file, this.info.path);
    const resolution = checkResolution(grid, numberOf(attributes, "resolution_in_meters"));
    return this.#geometries(
      path,
      resolution,
      blockRegion(path, { blocks: this.info.blocks ?? [1, BLOCKS] }),
    );
  }

  /** One grid has a `Time` for each of its rows, which serves for all. */
  #timeAt(place: LatLon): Date | undefined {
    const times = gridsOf(this.dataset).flatMap(({ variables }) => variables.get("Time") ?? []);
    const time = times.find(
      (each) =>
        isTime(each.attributes) &&
        (isGridded(each)
          ? each.shape.length === 2
          : each.dimensions.map(({ name }) => name).join() === "X_Dim"),
    );
    if (!time) throw new ReaderError("NO_TIME", `${this.info.file} has no Time variable`);
    const geometry = this.#geometry(time.group);
    const pixel = geometry.transform.closest(place);
    if (!pixel) return undefined;
    const tiling = blockTiling(geometry);
    const block = tiling.indexAt(pixel.row, pixel.column);
    const [start, tile] = [blockStarts(time.group).get(block), tiling.tile(block)];
    if (!start || !intersect(tile, { ...pixel, rows: 1, columns: 1 })) return undefined;
    const index = [start[0] + pixel.row - tile.row, start[1] + pixel.column - tile.column].slice(
      0,
      time.shape.length,
    );
    return timeDecoder(time.attributes)(
      time.readPhysical(
        index,
        index.map(() => 1),
      )[0],
    );
  }
}
