import type { CallOptions } from "misr-bindgen/runtime";
import type { GridTransform, Pair } from "../grid/index.js";
import type { LatLon, LatLonArrays } from "../projection/index.js";
import type {
  Attributes,
  FileInfo,
  NumberArray,
  Raster,
  ReadRegion,
  ReaderOptions,
  Statistics,
  ValueKind,
  VariableInfo,
} from "../readers/types.js";

/** Options of {@link openAsyncReader}. `timeout` is for each call, and `signal` for all. */
export interface AsyncReaderOptions extends ReaderOptions, CallOptions {}

/** A {@link Reader} that works in a child process. Each method means what it does there. */
export interface AsyncReader extends AsyncDisposable {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  variables(): Promise<readonly VariableInfo[]>;
  has(name: string): Promise<boolean>;
  has(grid: string, name: string): Promise<boolean>;
  preview(name: string): Promise<VariableInfo>;
  preview(grid: string, name: string): Promise<VariableInfo>;
  variable(name: string): Promise<AsyncVariable>;
  variable(grid: string, name: string): Promise<AsyncVariable>;
  array(name: string): Promise<NumberArray | string[]>;
  array(grid: string, name: string): Promise<NumberArray | string[]>;
  attributes(grid?: string): Promise<Attributes>;
  /** Lets earlier calls finish, and ends the process. Twice is harmless. */
  dispose(): Promise<void>;
}

/** A {@link Variable} of an {@link AsyncReader}. Each method means what it does there. */
export interface AsyncVariable {
  readonly info: VariableInfo;
  readonly shape: Pair;
  readonly transform: GridTransform | undefined;
  read(region?: ReadRegion, options?: { readonly values?: ValueKind }): Promise<Raster>;
  coordinates(region?: ReadRegion): Promise<LatLonArrays>;
  statistics(region?: ReadRegion): Promise<Statistics>;
  slice(
    indices: readonly (number | string)[] | Readonly<Record<string, number | string>>,
  ): Promise<AsyncVariable>;
  inUnits(units: string): Promise<AsyncVariable>;
  timeAt(place?: LatLon): Promise<Date | undefined>;
}
