import type { Bounds } from "../grid/index.js";
import { ReaderError } from "../readers/index.js";
import { widthOf } from "../readers/regions.js";
import { checkPositive, checkWithin, show } from "../support/checks.js";
import { Batch, checkBatch } from "./batch.js";
import { BoxUnion, checkBox } from "./boxes.js";
import { cellsFrom, cellsRound, windowsOver, type Cells } from "./cells.js";
import { SummedMosaic } from "./mosaic.js";
import type { Piece } from "./resample.js";
import type { FieldFacts, Part, survey } from "./source.js";
import { Sums } from "./sums.js";
import type { Mosaic, RegridOptions } from "./types.js";

export const METHODS = ["nearest", "bilinear", "mean"] as const;
export const OVERLAPS = ["mean", "first", "last"] as const;

/** A task gives back about this many cells at most, and reads about this many parts. */
const TASK = { cells: 2 ** 20, parts: 8 };

type Survey = ReturnType<typeof survey>;

/** One task of a file. A file that cannot be read, or is outside the bounds, has one with no pieces. */
interface Step {
  readonly file: string;
  readonly facts: Survey | Error;
  readonly pieces: readonly Piece[];
  /** How much of the file is done after it, up to 1. */
  readonly share: number;
}

function checkRegrid(files: readonly string[], options: RegridOptions): void {
  checkBatch(files, options, ["resolution", "bounds", "method", "overlap"]);
  const { resolution, bounds, method = "nearest", overlap = "mean" } = options;
  if (checkPositive(resolution, "resolution") > 90)
    throw new RangeError(
      `resolution is in degrees, up to 90, not ${resolution}; 0.01 is about 1.1 km`,
    );
  for (const [name, value, choices] of [
    ["method", method, METHODS],
    ["overlap", overlap, OVERLAPS],
  ] as const) {
    if (!choices.some((choice) => choice === value))
      throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${show(value)}`);
  }
  if (bounds === undefined) return;
  checkWithin(checkBox(bounds).west, "west", -360, 360);
  if (bounds.south === bounds.north || widthOf(bounds) === 0)
    throw new RangeError(`bounds must have an area, unlike ${show(bounds)}`);
}

function tasksOver(cells: Cells, parts: readonly Part[]): Piece[][] {
  const tasks: Piece[][] = [[]];
  let size = 0;
  for (const { window: part, reach } of parts) {
    for (const window of windowsOver(cells, reach)) {
      const isNew = tasks.at(-1)!.at(-1)?.part !== part;
      // Another process would have to read the part again, so it is split only when it must be.
      if (
        isNew ? size >= TASK.cells || tasks.at(-1)!.length >= TASK.parts : size >= 2 * TASK.cells
      ) {
        tasks.push([]);
        size = 0;
      }
      const pieces = tasks.at(-1)!;
      if (pieces.at(-1)?.part !== part) pieces.push({ part, windows: [] });
      pieces.at(-1)!.windows.push(window);
      size += window.rows * window.columns;
    }
  }
  return tasks;
}

const shown = ({ west, south, east, north }: Bounds): string =>
  [west, south, east, north].map((degrees) => Number(degrees.toFixed(2))).join();

class Regridding {
  readonly #batch: Batch;
  /** The ground of the good files so far. */
  readonly #ground = new BoxUnion();
  #done = 0;

  constructor(
    readonly files: readonly string[],
    readonly options: RegridOptions,
  ) {
    this.#batch = new Batch(options);
  }

  async run(): Promise<Mosaic> {
    const { bounds, resolution } = this.options;
    try {
      if (bounds) return await this.#fill(this.files, cellsFrom(bounds, resolution));
      const good: string[] = [];
      for await (const [file, facts] of this.#surveys(this.files)) {
        if (facts instanceof Error) this.#finish(file, facts);
        else good.push(file);
        this.#report(0);
      }
      const ground = this.#ground.bounds();
      if (good.length === 0) throw this.#noFile();
      if (!ground) throw new ReaderError("NO_COORDINATES", "No pixel of the files is on the Earth");
      return await this.#fill(good, cellsRound(ground, resolution));
    } finally {
      await this.#batch.close();
    }
  }

  async *#surveys(files: readonly string[]): AsyncGenerator<[string, Survey | Error]> {
    const surveys = this.#batch.inCommonUnits(files, (tasks, request) => tasks.survey(request));
    for await (const [file, facts] of surveys) {
      if (!(facts instanceof Error)) for (const { bounds } of facts.parts) this.#ground.add(bounds);
      yield [file, facts];
    }
  }

  async *#steps(files: readonly string[], cells: Cells): AsyncGenerator<Step> {
    for await (const [file, facts] of this.#surveys(files)) {
      const tasks = tasksOver(cells, facts instanceof Error ? [] : facts.parts);
      yield* tasks.map((pieces, at) => ({ file, facts, pieces, share: (at + 1) / tasks.length }));
    }
  }

  async #fill(files: readonly string[], cells: Cells): Promise<Mosaic> {
    const { method = "nearest", overlap, onWarning } = this.options;
    const answers = this.#batch.inOrder(
      this.#steps(files, cells),
      async ({ file, facts, pieces }) => {
        if (facts instanceof Error) return facts;
        if (pieces.length === 0) return [];
        return this.#batch.ask(file, (tasks, request) =>
          tasks.resample(request, pieces, cells, method),
        );
      },
    );
    // A file joins the others only once all of it has been read.
    const [sums, latest] = [new Sums(cells), new Sums(cells)];
    let [whole, failure, reached]: [FieldFacts?, Error?, boolean?] = [];
    try {
      for await (const [{ file, facts, pieces, share }, patches] of answers) {
        if (patches instanceof Error) failure ??= patches;
        else if (!failure) for (const patch of patches) latest.add(patch);
        if (share === 1) {
          if (!failure && !(facts instanceof Error)) {
            this.#batch.noteDatum(file, facts);
            whole ??= facts;
            if (facts.datatype === "float64") whole = { ...whole, datatype: "float64" };
            reached ||= pieces.length > 0;
            sums.merge(
              latest,
              overlap ?? (whole.isFlags && method === "nearest" ? "first" : "mean"),
            );
          }
          latest.clear();
          this.#finish(file, failure);
          failure = undefined;
        }
        this.#report(share % 1);
      }
      if (!whole) throw this.#noFile();
      if (!reached) {
        const ground = this.#ground.bounds();
        const hint = ground ? `: their west, south, east and north are ${shown(ground)}` : "";
        throw new ReaderError("BAD_REGION", `The files are outside the bounds${hint}`);
      }
      if (sums.isEmpty) onWarning?.("No cell has a valid value");
      return new SummedMosaic(cells, sums, whole, this.files.length > 1 || method === "mean");
    } catch (error) {
      for (const each of [sums, latest]) each.clear();
      throw error;
    }
  }

  #finish(file: string, failure: Error | undefined): void {
    if (failure) this.#batch.fail(file, failure);
    this.#done++;
  }

  #report(share: number): void {
    this.options.onProgress?.({ done: this.#done + share, total: this.files.length });
  }

  #noFile(): Error {
    return new Error("No file could be used, so there is no mosaic");
  }
}

/**
 * Puts one field of some files on a latitude and longitude grid, as physical values. The files are
 * read in child processes, and the result is the same however many there are.
 */
export async function regrid(files: readonly string[], options: RegridOptions): Promise<Mosaic> {
  checkRegrid(files, options);
  return new Regridding(files, options).run();
}
