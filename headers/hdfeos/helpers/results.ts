// C gives lists as text with commas, and shapes in oversized arrays.
import { NativeError } from "misr-bindgen/codegenv1";

/** Names, in the file's order. */
export type Names = string[];

/** Sizes by name, in the file's order. */
export type DimensionSizes = Map<string, number>;

/** A tile's size along each dimension; undefined if there are no tiles. */
export type TileShape = number[] | undefined;

/** What a field holds. The last dimension varies fastest. */
export interface FieldInfo {
  /** One of the `DFNT_` constants. */
  readonly type: number;
  readonly shape: number[];
  readonly dimensions: string[];
}

/** What a dataset holds. The last dimension varies fastest. */
export interface DatasetInfo {
  readonly name: string;
  /** One of the `DFNT_` constants. */
  readonly type: number;
  readonly shape: number[];
  /** How many attributes it has. */
  readonly attributes: number;
}

interface Shaped {
  readonly rank: number;
  readonly shape: ArrayLike<number>;
}

const OFFSETS_BYTES = 179 * 4;

export function failed(cName: string, cause: string): NativeError {
  const details = { code: "STATUS_-1", status: -1, function: cName };
  return new NativeError(`${cName} failed: ${cause}`, details);
}

const shapeOf = ({ rank, shape }: Shaped): number[] => Array.from(shape).slice(0, rank);

const split = (list: string): string[] => (list === "" ? [] : list.split(","));

export function names<S>(call: (source: S) => { result: number; names: string }, source: S): Names {
  const answer = call(source);
  return answer.result === 0 ? [] : split(answer.names);
}

export function dimensions<G>(
  call: (grid: G) => { result: number; names: string; sizes: ArrayLike<number> },
  grid: G,
): DimensionSizes {
  const answer = call(grid);
  return new Map(split(answer.names).map((name, at) => [name, answer.sizes[at]]));
}

export function describeField<G>(
  call: (grid: G, field: string) => Shaped & { type: number; dimensions: string },
  grid: G,
  field: string,
): FieldInfo {
  const answer = call(grid, field);
  return { type: answer.type, shape: shapeOf(answer), dimensions: split(answer.dimensions) };
}

export function tileShape<G>(
  call: (grid: G, field: string) => Shaped & { tiled: number },
  grid: G,
  field: string,
): TileShape {
  const answer = call(grid, field);
  return answer.tiled ? shapeOf(answer) : undefined;
}

export function describeDataset<D>(
  call: (dataset: D) => Shaped & Omit<DatasetInfo, "shape">,
  dataset: D,
): DatasetInfo {
  const answer = call(dataset);
  const { name, type, attributes } = answer;
  return { name, type, shape: shapeOf(answer), attributes };
}

const gridNames = new WeakMap<object, string>();

/** A grid cannot be asked its name, on which the name of its offsets depends. */
export function attachRemembering<F, G extends object>(
  attach: (file: F, name: string) => G,
  file: F,
  name: string,
): G {
  const grid = attach(file, name);
  gridNames.set(grid, name);
  return grid;
}

/** HDF-EOS copies the whole attribute that holds them, whatever count it is given. */
export function storedOffsets<G extends object, R>(
  call: (grid: G, mode: string) => R,
  grid: G,
  mode: string,
  info: (grid: G, name: string) => { bytes: number },
): R {
  if (info(grid, `_BLKSOM:${gridNames.get(grid)}`).bytes === OFFSETS_BYTES) return call(grid, mode);
  throw failed("GDblkSOMoffset", "the grid's offsets are not those of 180 blocks");
}
