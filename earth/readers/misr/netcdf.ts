// A MISR granule in netCDF-4, whose grids are the groups below its root.
import { ontoMap } from "../../paths/index.js";
import type { LatLon } from "../../projection/index.js";
import { defined, numbersOf, plain, textOf } from "../attributes.js";
import type { Backend, Entry, Field } from "../backend.js";
import { ReaderError } from "../errors.js";
import { joinedText } from "../hdfeos/core-metadata.js";
import { describeValues, layersOf, stitched, unitsOf, type Decoding } from "../layers.js";
import type { Dataset, Group } from "../netcdf/dataset.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import { conventionalDecoding } from "../packing.js";
import { isTime, timeDecoder } from "../time.js";
import type { Attributes, FileInfo } from "../types.js";
import type { MisrGeometry } from "./geometry.js";
import { granuleInfo, needPlace } from "./granule.js";
import { compareWithLatitudes, isGridded, type Comparison } from "./netcdf-check.js";
import {
  DRIFT,
  PARAMETERS,
  hasAxes,
  hasDrifted,
  placeGrid,
  statesProjection,
} from "./netcdf-placement.js";
import { hasTable, netcdfSource } from "./netcdf-source.js";
import { netcdfLandDecoding } from "./scaled.js";

const gridsOf = ({ groups, root }: Dataset): Group[] =>
  [...groups.values()].filter(
    (group) =>
      (group.parent === root && group.attributes.has("resolution_in_meters")) ||
      ((group.parent ?? root) === root && hasAxes(group)),
  );

/** Whether it is whole enough to be read as the MISR Toolkit reads it, with a table of blocks. */
export const hasBlocks = (dataset: Dataset): boolean =>
  dataset.root.attributes.has("Path_number") && gridsOf(dataset).some(hasTable);

/** Level 3 products are plain CF. */
export const isMisr = (dataset: Dataset): boolean =>
  hasBlocks(dataset) ||
  gridsOf(dataset).some(
    (grid) =>
      hasAxes(grid) && (dataset.root.attributes.has("Path_number") || statesProjection(grid)),
  );

function coreMetadataOf({ groups, root }: Dataset): string {
  const text = groups.get("HDFEOS INFORMATION")?.variables.get("coremetadata");
  const values = text?.entry("", "").array?.();
  return Array.isArray(values) ? values.join("") : joinedText(root.attributes, "coremetadata");
}

/** In a packed variable, `flag_values` mark underflow and overflow. In others they are classes. */
function decodingOf({ attributes, datatype, unwritten }: NetcdfVariable): Decoding {
  const flags = attributes.has("scale_factor") ? numbersOf(attributes, "flag_values") : [];
  return conventionalDecoding(attributes, datatype!, [unwritten, ...flags]);
}

export class MisrNetcdfBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #placed = new Map<Group, MisrGeometry>();
  readonly #compared = new Map<Group, Comparison>();

  /** A granule with no blocks keeps the names and values that `cf` gives it, and gains its places. */
  constructor(
    readonly dataset: Dataset,
    readonly cf?: Backend,
  ) {
    const { file, root } = dataset;
    const { attributes } = root;
    this.grids = cf?.grids ?? gridsOf(dataset).map(({ path }) => path);
    this.info = defined({
      ...cf?.info,
      file: file.path,
      bytes: file.bytes,
      format: "misr-netcdf",
      title: textOf(attributes, "title"),
      ...defined(
        granuleInfo(attributes, coreMetadataOf(dataset), textOf(attributes, "Local_granule_id")),
      ),
    });
  }

  /** Variables in a grid's own groups are named as in `AUXILIARY/AGP_Surface_Type`. */
  names(grid: string): readonly string[] {
    if (this.cf) return this.cf.names(grid);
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
    const variable = this.dataset.resolve(this.dataset.groups.get(grid)!, name)!;
    const grids = gridsOf(this.dataset);
    let group: Group | undefined = variable.group;
    while (group && !grids.includes(group)) group = group.parent;
    if (!group || !isGridded(variable))
      return this.cf?.entry(grid, name) ?? variable.entry(grid, name);
    try {
      return this.#gridEntry(variable, variable.entry(grid, name), group);
    } catch (error) {
      if (!(this.cf && error instanceof ReaderError && error.code === "UNSUPPORTED")) throw error;
      // CF can still read it, and place it by its latitudes if it has any.
      const entry = this.cf.entry(grid, name);
      return { ...entry, info: defined({ ...entry.info, problem: error.message }) };
    }
  }

  #gridEntry(variable: NetcdfVariable, plainEntry: Entry, group: Group): Entry {
    const { name, attributes, fill } = variable;
    const conventional = decodingOf(variable);
    const stored = { name, datatype: variable.datatype!, fill, attributes, conventional };
    const isLand = /MISR_AM1_AS_LAND/.test(this.info.granuleId ?? "");
    let decoding = isLand && !this.cf ? netcdfLandDecoding(stored) : conventional;
    if (this.cf && decoding.scale !== undefined)
      decoding = { ...decoding, product: decoding.physical };
    const geometry = this.#geometry(group);
    const field = (indices: readonly number[]): Field => {
      const source = netcdfSource(variable, group, geometry, indices);
      return {
        source,
        layers: layersOf(source, decoding),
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

  #place(group: Group): MisrGeometry {
    if (!this.#placed.has(group)) this.#placed.set(group, placeGrid(this.info, group));
    return this.#placed.get(group)!;
  }

  #compare(group: Group): Comparison {
    if (!this.#compared.has(group))
      this.#compared.set(group, compareWithLatitudes(group, this.#place(group)));
    return this.#compared.get(group)!;
  }

  /** A grid with no latitudes is vouched for by another that has them, on the same projection. */
  #comparison(group: Group): Comparison {
    const own = this.#compare(group);
    const { projection } = this.#place(group).transform;
    for (const other of own.checked ? [] : gridsOf(this.dataset)) {
      try {
        const isAlike = this.#place(other).transform.projection.equals(projection);
        if (isAlike && this.#compare(other).checked) return this.#compare(other);
      } catch (error) {
        if (!(error instanceof ReaderError)) throw error;
      }
    }
    return own;
  }

  #geometry(group: Group): MisrGeometry {
    const { checked, fault } = this.#comparison(group);
    const isGuess = hasDrifted(this.info) && !statesProjection(group) && !checked;
    const cause =
      fault ??
      (isGuess && `it has no ${PARAMETERS}, and no latitudes to confirm its path. ${DRIFT}`);
    if (!cause) return this.#place(group);
    throw new ReaderError("UNSUPPORTED", `${this.info.file} cannot be placed: ${cause}`);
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
    const pixel = geometry.pixelAt(ontoMap(geometry.transform.projection, place));
    if (!pixel) return undefined;
    const source = netcdfSource(time, time.group, geometry);
    const physical = { ...time.decoding().physical, datatype: "float64" as const };
    const [value] = stitched(source, physical, NaN).read({ ...pixel, rows: 1, columns: 1 });
    return timeDecoder(time.attributes)(value);
  }
}
