// Work on many files: in child processes, a few files ahead, with the results in the files' order.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { blameFile, startTasks, type Tasks } from "../processes/pool.js";
import { checkInteger, checkOptions, show } from "../support/checks.js";
import { holdHeap } from "./heap.js";
import type { FieldFacts, FieldRequest } from "./source.js";
import type { BatchOptions } from "./types.js";

const OPTIONS = [
  "field",
  "grid",
  "units",
  "crs",
  "jobs",
  "onError",
  "onWarning",
  "onProgress",
] as const;

export function checkBatch<T extends BatchOptions>(
  files: readonly string[],
  options: T,
  more: readonly (keyof T)[],
): void {
  if (!Array.isArray(files) || files.length === 0 || files.some((file) => typeof file !== "string"))
    throw new TypeError(`files must be an array of one or more paths, not ${show(files)}`);
  checkOptions(options, [...OPTIONS, ...more]);
  for (const key of ["field", "grid", "units", "crs"] as const) {
    if (typeof options[key] !== "string" && (options[key] !== undefined || key === "field"))
      throw new TypeError(`${key} must be text, not ${show(options[key])}`);
  }
  if (options.jobs !== undefined) checkInteger(options.jobs, "jobs", 1, 1024);
}

type Task<T> = (tasks: Tasks, request: FieldRequest) => Promise<T>;

export class Batch {
  readonly #options: BatchOptions;
  readonly #jobs: number;
  readonly #tasks: Tasks;
  readonly #stop = new AbortController();
  readonly #datums = new Set<string>();
  readonly #releaseHeap = holdHeap();
  /** Undefined until a good file settles them. */
  #units: FieldRequest["units"];

  constructor(options: BatchOptions) {
    this.#options = options;
    this.#units = options.units;
    this.#jobs = options.jobs ?? Math.min(availableParallelism(), 4);
    this.#tasks = startTasks({ size: this.#jobs, signal: this.#stop.signal });
  }

  /** A task's answer about a file, or else its error. */
  async ask<T>(file: string, task: Task<T>): Promise<T | Error> {
    const { field, grid, crs } = this.#options;
    const attempt = (): Promise<T> =>
      task(this.#tasks, { file, field, grid, crs, units: this.#units });
    try {
      // A damaged file can leave its process to crash on the next, which may be sound.
      return await attempt().catch((error: unknown) => {
        if (blameFile(file, error) === error) throw error;
        return attempt();
      });
    } catch (error) {
      return blameFile(file, error) as Error;
    }
  }

  /** Runs `work`, which must not reject, only so far ahead that waiting results take little memory. */
  async *inOrder<Item, Result>(
    items: Iterable<Item> | AsyncIterable<Item>,
    work: (item: Item) => Promise<Result>,
  ): AsyncGenerator<[Item, Result]> {
    const started: Promise<[Item, Result]>[] = [];
    for await (const item of items) {
      started.push(work(item).then((result) => [item, result]));
      if (started.length > this.#jobs) yield started.shift()!;
    }
    while (started.length > 0) yield started.shift()!;
  }

  /** Each file's answer in turn. The first good one settles the units of the rest. */
  async *inCommonUnits<T extends FieldFacts>(
    files: readonly string[],
    task: Task<T>,
  ): AsyncGenerator<[string, T | Error]> {
    for await (const [file, answer] of this.inOrder(files, (file) => this.ask(file, task))) {
      const units = answer instanceof Error ? this.#units : (answer.units ?? null);
      if (this.#units === undefined) this.#units = units;
      // It may have been asked before they were settled.
      yield [file, units === this.#units ? answer : await this.ask(file, task)];
    }
  }

  /** Reports a bad file, by name. */
  fail(file: string, error: Error): void {
    if (![file, resolve(file)].some((name) => error.message.includes(name)))
      error.message = `${file}: ${error.message}`;
    if (!this.#options.onError) throw error;
    this.#options.onError(error, file);
  }

  /** Warns once of each datum. */
  noteDatum(file: string, { datum }: FieldFacts): void {
    if (datum === undefined || this.#datums.has(datum)) return;
    this.#datums.add(datum);
    this.#options.onWarning?.(
      `${file} is on the datum ${show(datum)}. Its places are not shifted to WGS 84, and may be hundreds of metres out`,
    );
  }

  /** Ends the processes, whatever they are doing. */
  async close(): Promise<void> {
    this.#releaseHeap();
    this.#stop.abort(new Error("The work was stopped"));
    await this.#tasks.dispose();
  }
}
