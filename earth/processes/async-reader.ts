import { GridTransform } from "../grid/index.js";
import { ReaderError } from "../readers/errors.js";
import { LocalFile } from "../readers/local-file.js";
import type { Raster } from "../readers/types.js";
import { checkObject, checkOptions } from "../support/checks.js";
import type { AsyncReader, AsyncReaderOptions, AsyncVariable } from "./async-types.js";
import { blameFile, startTasks } from "./pool.js";
import { stampOf, type Step } from "./reader-task.js";

type Ask = <T>(path: readonly Step[], step: Step) => Promise<T>;
type Placed = Pick<Raster, "transform">;

/** A transform crosses between processes as its JSON. */
function revived<T extends Placed>(value: T): T {
  const json = value.transform as ReturnType<GridTransform["toJSON"]> | undefined;
  return { ...value, transform: json && GridTransform.fromJSON(json) };
}

async function variableOf(ask: Ask, from: readonly Step[], step: Step): Promise<AsyncVariable> {
  const path = [...from, structuredClone(step)];
  return {
    ...revived(await ask<Pick<AsyncVariable, "info" | "shape" | "transform">>(from, step)),
    async read(region, options = {}) {
      checkOptions(options, ["values"]);
      return revived(await ask<Raster>(path, ["read", [region, options]]));
    },
    coordinates: (region) => ask(path, ["coordinates", [region]]),
    statistics: (region) => ask(path, ["statistics", [region]]),
    timeAt: (place) => ask(path, ["timeAt", [place]]),
    slice: (indices) => variableOf(ask, path, ["slice", [indices]]),
    inUnits: (units) => variableOf(ask, path, ["inUnits", [units]]),
  };
}

/**
 * {@link openReader} in a child process, for files that you do not trust. If one crashes or hangs
 * a C library, that call fails with the code `DAMAGED`, and the next gets a new process.
 */
export async function openAsyncReader(
  path: string | URL,
  options: AsyncReaderOptions = {},
): Promise<AsyncReader> {
  checkObject(options, "options");
  const { signal, timeout, ...own } = options;
  const { path: file } = new LocalFile(path);
  const session = { file, options: structuredClone(own), stamp: stampOf(file) };
  const pool = startTasks({ size: 1, signal, timeout });
  let isDisposed = false;
  const dispose = (): Promise<void> => ((isDisposed = true), pool.dispose());
  const ask: Ask = async <T>(steps: readonly Step[], step: Step) => {
    if (isDisposed) throw new ReaderError("DISPOSED", `The reader of ${file} has been disposed`);
    try {
      return (await pool.askReader(session, steps, step)) as T;
    } catch (error) {
      throw blameFile(file, error);
    }
  };
  try {
    return {
      info: await ask([], ["info"]),
      grids: await ask([], ["grids"]),
      variables: () => ask([], ["variables"]),
      has: (...address: string[]) => ask([], ["has", address]),
      preview: (...address: string[]) => ask([], ["preview", address]),
      variable: (...address: string[]) => variableOf(ask, [], ["variable", address]),
      array: (...address: string[]) => ask([], ["array", address]),
      attributes: (grid) => ask([], ["attributes", [grid]]),
      dispose,
      [Symbol.asyncDispose]: dispose,
    };
  } catch (error) {
    await dispose();
    throw error;
  }
}
