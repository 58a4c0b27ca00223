// A field as a child process holds it between tasks, and what it says of itself.
import { boundsWithin } from "../grid/bounds.js";
import type { Bounds, GridLocator } from "../grid/index.js";
import { BLOCK_SIZE } from "../paths/index.js";
import { greatCircleDistance } from "../projection/index.js";
import { ReaderError, openReader, type PixelWindow, type Reader } from "../readers/index.js";
import { rectified, type GriddedVariable } from "../readers/variable.js";
import { widened } from "./boxes.js";
import { bandName, fieldOf } from "./field.js";
import { holdHeap } from "./heap.js";

export interface FieldRequest {
  readonly file: string;
  readonly field: string;
  readonly grid?: string;
  readonly crs?: string;
  /** Those to convert to. Null asks for a field that has none. */
  readonly units?: string | null;
}

export interface Source {
  readonly reader: Reader;
  readonly variable: GriddedVariable;
  readonly locator: GridLocator;
}

/** About a block of pixels, and the ground that they cover. */
export interface Part {
  readonly window: PixelWindow;
  readonly bounds: Bounds;
  /** The bounds with a pixel to spare, since they come from points along the edge. */
  readonly reach: Bounds;
}

export interface FieldFacts {
  readonly name: string;
  readonly units: string | undefined;
  readonly datatype: "float32" | "float64";
  readonly datum: string | undefined;
  /** Whether its values are codes, whose mean would be another code. */
  readonly isFlags: boolean;
}

let current: { readonly key: string; readonly source: Source } | undefined;

function converted(variable: GriddedVariable, units: FieldRequest["units"]): GriddedVariable {
  const { name, units: own } = variable.info;
  if (units === undefined || units === (own ?? null)) return variable;
  if (units !== null) return variable.inUnits(units) as GriddedVariable;
  throw new ReaderError(
    "BAD_UNITS",
    `"${name}" is in "${own}", but the files before have no units`,
  );
}

/** One file is kept open, since its next task is likely to come here too. */
export function sourceOf({ file, field, grid, crs, units }: FieldRequest): Source {
  const key = JSON.stringify([file, field, grid, crs]);
  if (current?.key !== key) {
    // This process does nothing else, so the hold is for good.
    holdHeap();
    current?.source.reader.dispose();
    current = undefined;
    const reader = openReader(file, { crs });
    try {
      const variable = fieldOf(reader, grid, field) as GriddedVariable;
      current = { key, source: { reader, variable, locator: variable.locator() } };
    } catch (error) {
      reader.dispose();
      throw error;
    }
  }
  return { ...current.source, variable: converted(current.source.variable, units) };
}

/** The same, but with MISR's coarsest grids on the 17.6 km cells that have a transform. */
export function latticeOf(request: FieldRequest): Source {
  const source = sourceOf(request);
  const variable = rectified(source.variable) as GriddedVariable;
  return { ...source, variable, locator: variable.transform ?? source.locator };
}

export function factsOf(variable: GriddedVariable, { field }: FieldRequest): FieldFacts {
  const { units, datum, attributes } = variable.info;
  const name = bandName(variable, field);
  const { datatype } = variable.cachedGrid({ values: "physical" });
  const isFlags = "flag_values" in attributes || "flag_masks" in attributes;
  return { name, units, datum, isFlags, datatype: datatype === "float32" ? datatype : "float64" };
}

/** A MISR block's edge is so smooth that a few points on it will do, which saves seconds an orbit. */
const BLOCK_POINTS_PER_SIDE = 32;

function boundsOf({ variable }: Source, window: PixelWindow): Bounds {
  const { resolution = Infinity } = variable.info;
  if (!variable.transform || window.rows * resolution > BLOCK_SIZE.x)
    return variable.locator(window).bounds();
  const { row, column, rows, columns } = window;
  const block = variable.transform.subset({ start: [row, column], shape: [rows, columns] });
  const ring = block.outline(BLOCK_POINTS_PER_SIDE);
  return boundsWithin(
    ring.slice(1).map((end, at) => [ring[at], end]),
    block,
  );
}

/** The parts that are on the Earth. */
export function partsOf(source: Source): Part[] {
  return source.variable.parts().flatMap((window) => {
    const bounds = boundsOf(source, window);
    if (Number.isNaN(bounds.south)) return [];
    const [row, column] = [window.row + window.rows / 2, window.column + window.columns / 2];
    const { locator } = source;
    const pixel = greatCircleDistance(
      locator.toLatLon(row - 1, column - 1),
      locator.toLatLon(row, column),
    );
    return { window, bounds, reach: widened(bounds, pixel || 0) };
  });
}

/** A task: what a mosaic must know of a file before it reads any values. */
export function survey(request: FieldRequest): FieldFacts & { parts: Part[] } {
  const source = latticeOf(request);
  return { ...factsOf(source.variable, request), parts: partsOf(source) };
}
