import type { CrsTerms } from "../../crs/terms.js";
import type { Pair } from "../../grid/index.js";
import { pixelAt } from "../../grid/locator.js";
import type { LatLon } from "../../projection/index.js";
import { defined, plain, textOf } from "../attributes.js";
import type { Backend, Entry, Field, Source } from "../backend.js";
import { ReaderError } from "../errors.js";
import { describeValues, layersOf, unitsOf } from "../layers.js";
import type { Dataset } from "../netcdf/dataset.js";
import type { NetcdfVariable } from "../netcdf/variable.js";
import { regularTiling, strips, wholeOf } from "../tiling.js";
import { parseTime, timeDecoder } from "../time.js";
import type { Attributes, FileInfo, PixelWindow } from "../types.js";
import { axesOf, type Axes } from "./axes.js";
import { CfGeometry } from "./geometry.js";
import { placementOf } from "./placement.js";

/** A window that runs past the last longitude of a global grid goes on from the first. */
function unwrap(window: PixelWindow, [height, width]: Pair): PixelWindow[] {
  const { row, column, rows, columns } = window;
  if (column < width && column + columns > width) {
    return [
      { ...window, columns: width - column },
      { ...window, column: width, columns: column + columns - width },
    ];
  }
  if (row < height && row + rows > height) {
    return [
      { ...window, rows: height - row },
      { ...window, row: height, rows: row + rows - height },
    ];
  }
  return [window];
}

/** `corner` has the slice's index for each extra dimension. */
function sourceOf(
  variable: NetcdfVariable,
  { dimensions: [down, across] }: Axes,
  geometry: CfGeometry,
  corner: number[],
): Source {
  const shape: Pair = [variable.shape[down], variable.shape[across]];
  const chunk: Pair | undefined = variable.chunks && [
    variable.chunks[down],
    variable.chunks[across],
  ];
  return {
    datatype: variable.datatype!,
    fill: variable.unwritten,
    parts: (window) => unwrap(window, shape).flatMap((piece) => strips(piece, chunk?.[0])),
    read(window, use) {
      const { row, column } = geometry.wrap(window);
      const start = corner.with(down, row).with(across, column);
      const count = corner
        .map(() => 1)
        .with(down, window.rows)
        .with(across, window.columns);
      use({ window, data: variable.read(start, count) });
    },
    tiling: (preferred) => regularTiling(shape, chunk ?? preferred),
  };
}

function timeAt(
  variable: NetcdfVariable,
  axes: Axes,
  geometry: CfGeometry,
  corner: number[],
  place: LatLon | undefined,
): Date | undefined {
  const {
    time,
    dimensions: [down, across],
  } = axes;
  if (!time) throw new ReaderError("NO_TIME", `"${variable.name}" has no time coordinate`);
  const positions = time.dimensions.map(({ id }) =>
    variable.dimensions.findIndex((own) => own.id === id),
  );
  let index = corner;
  if (positions.includes(down) || positions.includes(across)) {
    if (!place)
      throw new TypeError(`The time of "${variable.name}" varies over the grid, so give a place`);
    const pixel = pixelAt(geometry.locator(wholeOf(geometry.shape)), place);
    if (!pixel) return undefined;
    index = corner.with(down, pixel.row).with(across, pixel.column);
  }
  const [value] = time.readPhysical(
    positions.map((at) => index[at]),
    positions.map(() => 1),
  );
  return timeDecoder(time.attributes)(value);
}

/** The ends of the root's time axis, if they are real dates. */
function timeSpan({ root }: Dataset): (Date | undefined)[] {
  const time = root.variables.get("time");
  if (!time?.datatype || time.dimensions.length > 1) return [];
  try {
    const values = time
      .readPhysical()
      .filter((value) => !Number.isNaN(value))
      .sort();
    return [values[0], values[values.length - 1]].map(timeDecoder(time.attributes));
  } catch (error) {
    if (error instanceof ReaderError && error.code !== "DAMAGED") return [];
    throw error;
  }
}

export class CfBackend implements Backend {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #geometries = new Map<string, CfGeometry>();

  /** `crs` is the user's. */
  constructor(
    readonly dataset: Dataset,
    readonly crs?: CrsTerms,
  ) {
    const { file, root, groups } = dataset;
    const [first, last] = timeSpan(dataset);
    this.grids = [...groups.keys()];
    this.info = defined({
      file: file.path,
      bytes: file.bytes,
      format: "cf-netcdf",
      title: textOf(root.attributes, "title"),
      startTime: parseTime(textOf(root.attributes, "time_coverage_start")) ?? first,
      endTime: parseTime(textOf(root.attributes, "time_coverage_end")) ?? last,
    });
  }

  names(grid: string): string[] {
    return [...this.dataset.groups.get(grid)!.variables.keys()];
  }

  attributes(grid = "/"): Attributes {
    return plain(this.dataset.groups.get(grid)!.attributes);
  }

  entry(grid: string, name: string): Entry {
    const variable = this.dataset.groups.get(grid)!.variables.get(name)!;
    const plainEntry = variable.entry(grid, name);
    const axes = axesOf(this.dataset, variable);
    if (!axes) return plainEntry;

    const geometry = this.#geometryOf(variable, axes);
    const conventional = variable.decoding();
    const decoding = {
      ...conventional,
      product: conventional.scale === undefined ? undefined : conventional.physical,
    };
    const isExtra = (at: number): boolean => !axes.dimensions.includes(at);
    const field = (indices: readonly number[]): Field => {
      const left = [...indices];
      const corner = variable.dimensions.map((_, at) => (isExtra(at) ? left.shift()! : 0));
      const source = sourceOf(variable, axes, geometry, corner);
      return {
        source,
        layers: layersOf(source, decoding),
        units: unitsOf(decoding),
        timeAt: (place) => timeAt(variable, axes, geometry, corner, place),
      };
    };
    const info = defined({
      ...plainEntry.info,
      ...describeValues({ datatype: variable.datatype!, fill: variable.unwritten }, decoding),
      kind: "grid" as const,
      shape: geometry.shape,
      dimensions: plainEntry.info.dimensions.filter((_, at) => isExtra(at)),
      crs: axes.crs,
      datum: geometry.placement.datum,
      problem: geometry.placement.problem,
    });
    return { ...plainEntry, info, grid: { geometry, field } };
  }

  #geometryOf(variable: NetcdfVariable, axes: Axes): CfGeometry {
    const [rows, columns] = axes.dimensions.map((at) => variable.dimensions[at]);
    const sources = [
      axes.geographic?.lat,
      axes.geographic?.lon,
      axes.projected?.x,
      axes.projected?.y,
      axes.mapping,
    ];
    const key = JSON.stringify([
      rows.id,
      columns.id,
      axes.crs,
      sources.map((each) => [each?.group.path, each?.name]),
    ]);
    if (!this.#geometries.has(key)) {
      const placement = placementOf(axes, rows.id, this.crs);
      this.#geometries.set(key, new CfGeometry([rows.size, columns.size], placement));
    }
    return this.#geometries.get(key)!;
  }
}
