import { show } from "../support/checks.js";
import type { Backend, Entry, Geometry } from "./backend.js";
import { ReaderError, quoted, required } from "./errors.js";
import type { Reader, Variable } from "./interfaces.js";
import { labelsOf } from "./labels.js";
import type { LocalFile } from "./local-file.js";
import { splitSlice } from "./slices.js";
import type {
  Attributes,
  CoordinateSystem,
  FileInfo,
  NumberArray,
  ReaderOptions,
  VariableInfo,
} from "./types.js";
import { GriddedVariable } from "./variable.js";

type Address = [name: string] | [grid: string, name: string];

export class FileReader implements Reader {
  readonly info: FileInfo;
  readonly grids: readonly string[];
  readonly #file: LocalFile;
  readonly #backend: Backend;
  readonly #units: ReadonlyMap<string, string>;
  readonly #entries = new Map<string, Entry>();
  readonly #names = new Map<string, readonly string[]>();

  constructor(file: LocalFile, backend: Backend, { units = {} }: ReaderOptions) {
    [this.#file, this.#backend] = [file, backend];
    this.info = backend.info;
    this.grids = Object.freeze([...backend.grids]);
    this.#units = new Map(Object.entries(units));
  }

  get variables(): readonly VariableInfo[] {
    return this.grids.flatMap((grid) =>
      this.#namesIn(grid).map((name) => this.#listing(grid, name)),
    );
  }

  has(...address: Address): boolean {
    const [grids, name] =
      address.length === 1 ? [this.grids, address[0]] : [[address[0]], address[1]];
    return grids.some((grid) => this.grids.includes(grid) && this.#namesIn(grid).includes(name));
  }

  preview(...address: Address): VariableInfo {
    const { entry } = this.#find(address);
    return entry.grid ? this.variable(...address).info : entry.info;
  }

  variable(...address: Address): Variable {
    const { entry, indices } = this.#find(address);
    const units = this.#units.get(entry.info.name);
    return new GriddedVariable(this.#file, entry, [], units).slice(indices);
  }

  array(...address: Address): NumberArray | string[] {
    const { entry, indices } = this.#find(address);
    if (!entry.array || indices.length > 0) {
      throw new ReaderError(
        "UNSUPPORTED",
        `"${address.at(-1)}" cannot be read as an array${entry.grid ? "; use variable()" : ""}`,
      );
    }
    return this.#ask(`"${entry.info.name}"`, entry.array);
  }

  attributes(grid?: string): Attributes {
    if (grid !== undefined) this.#checkGrid(grid);
    return this.#ask("its attributes", () => this.#backend.attributes(grid));
  }

  coordinateSystems(): CoordinateSystem[] {
    const systems = new Map<Geometry, VariableInfo[]>();
    for (const info of this.variables.filter(({ kind }) => kind === "grid")) {
      const { geometry } = this.#entry(info.grid, info.name).grid!;
      systems.set(geometry, [...(systems.get(geometry) ?? []), info]);
    }
    return Array.from(systems, ([{ shape, transform }, variables]) => ({
      shape,
      transform,
      variables,
    }));
  }

  dispose(): void {
    this.#file.close();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #ask<T>(what: string, work: () => T): T {
    this.#file.checkUnchanged();
    return required(this.#file.path, what, work);
  }

  #checkGrid(grid: string): void {
    if (this.grids.includes(grid)) return;
    throw new ReaderError(
      "UNKNOWN_GRID",
      `${this.#file.path} has no grid ${show(grid)}. It has: ${quoted(this.grids)}`,
    );
  }

  #namesIn(grid: string): readonly string[] {
    this.#file.checkOpen();
    if (!this.#names.has(grid)) {
      this.#names.set(
        grid,
        this.#ask(`the variables of "${grid}"`, () => this.#backend.names(grid)),
      );
    }
    return this.#names.get(grid)!;
  }

  #entry(grid: string, name: string): Entry {
    const key = JSON.stringify([grid, name]);
    if (!this.#entries.has(key)) {
      const entry = this.#ask(`"${name}"`, () => this.#backend.entry(grid, name));
      this.#entries.set(key, { ...entry, labels: (along) => labelsOf(this, entry.info, along) });
    }
    return this.#entries.get(key)!;
  }

  /** One odd variable must not hide the rest. */
  #listing(grid: string, name: string): VariableInfo {
    try {
      return this.preview(grid, name);
    } catch (error) {
      if (!(error instanceof ReaderError && ["DAMAGED", "UNSUPPORTED"].includes(error.code)))
        throw error;
      const empty = { shape: [], dimensions: [], attributes: {} };
      return {
        grid,
        name,
        kind: "unreadable",
        datatype: "other",
        ...empty,
        problem: error.message,
      };
    }
  }

  #find(address: Address): { entry: Entry; indices: (number | string)[] } {
    const text = address.at(-1);
    if (typeof text !== "string") throw new TypeError(`name must be text, not ${show(text)}`);
    if (address.length > 1) this.#checkGrid(address[0]);
    const grids = address.length > 1 ? [address[0]] : this.grids;
    const holding = (name: string): string[] =>
      grids.filter((grid) => this.#namesIn(grid).includes(name));
    const { name, indices } =
      holding(text).length > 0 ? { name: text, indices: [] } : splitSlice(text);
    const found = holding(name);
    if (found.length === 1) return { entry: this.#entry(found[0], name), indices };

    const { path } = this.#file;
    if (found.length > 1) {
      throw new ReaderError(
        "UNKNOWN_GRID",
        `${path} has "${name}" in several grids; name one of: ${quoted(found)}`,
      );
    }
    const lists = grids.map((grid) => `Grid "${grid}" has: ${quoted(this.#namesIn(grid))}`);
    const elsewhere = this.grids.filter((grid) => this.#namesIn(grid).includes(name));
    const where =
      elsewhere.length > 0 ? ` in "${grids[0]}", but it is in ${quoted(elsewhere)}` : "";
    throw new ReaderError(
      "UNKNOWN_VARIABLE",
      `${path} has no variable "${name}"${where}. ${lists.join(". ")}`,
    );
  }
}
