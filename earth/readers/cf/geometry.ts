import { cycleOf } from "../../grid/axes.js";
import { exactCoordinates } from "../../grid/coordinates.js";
import { GridTransform, type Bounds, type GridLocator, type Pair } from "../../grid/index.js";
import { PartLocator } from "../../grid/locator.js";
import { MeshLocator } from "../../grid/mesh.js";
import type { LatLonArrays } from "../../projection/index.js";
import type { Geometry, Selection } from "../backend.js";
import { ReaderError } from "../errors.js";
import { checkBounds, checkWindow, selectionOf, windowByEdges, windowByScan } from "../regions.js";
import { wholeOf } from "../tiling.js";
import type { PixelWindow, ReadRegion } from "../types.js";
import { boundsOf, runAlong } from "./boxes.js";
import type { Placement } from "./placement.js";

export class CfGeometry implements Geometry {
  readonly transform: GridTransform | undefined;
  /** After how many rows or columns the longitudes come round again; 0 if they do not. */
  readonly #cycle: Pair = [0, 0];
  #locator?: GridLocator;

  constructor(
    readonly shape: Pair,
    readonly placement: Placement,
  ) {
    const { locator, stated } = placement;
    this.#locator = locator;
    this.transform = locator instanceof GridTransform ? locator : undefined;
    if (!stated?.areAxes) return;
    const cycle = cycleOf(stated.read("lon"), 360);
    this.#cycle = stated.latByRows ? [0, cycle] : [cycle, 0];
  }

  select(region: ReadRegion): Selection {
    if ("blocks" in region) throw new ReaderError("BAD_REGION", "Only MISR granules have blocks");
    if ("row" in region) return selectionOf(checkWindow(region, this.shape), this.transform);
    return selectionOf(
      this.#windowOf(checkBounds("hextent" in region ? boundsOf(region) : region)),
      this.transform,
    );
  }

  coordinates({ window, transform }: Selection): LatLonArrays {
    const { stated } = this.placement;
    if (stated) return stated.over(window, Math.max(...this.#cycle));
    return transform?.coordinates() ?? exactCoordinates(this.locator(window));
  }

  locator({ row, column, rows, columns }: PixelWindow): GridLocator {
    const whole = (this.#locator ??= this.#mesh());
    if (row + column === 0 && rows === this.shape[0] && columns === this.shape[1]) return whole;
    return new PartLocator([rows, columns], whole, [row, column], 1, this.#cycle);
  }

  wrap(window: PixelWindow): PixelWindow {
    const [row, column] = [window.row, window.column].map((start, axis) =>
      start < this.shape[axis] ? start : start - this.#cycle[axis],
    );
    return { ...window, row, column };
  }

  #mesh(): GridLocator {
    const { stated, problem } = this.placement;
    if (!stated)
      throw new ReaderError("NO_COORDINATES", `${problem}. Only pixel windows can be read`);
    if (stated.areAxes) throw new ReaderError("NO_COORDINATES", problem!);
    try {
      return new MeshLocator(stated.over(wholeOf(this.shape)), this.shape);
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      throw new ReaderError("NO_COORDINATES", `The grid cannot be placed: ${cause.message}`, {
        cause,
      });
    }
  }

  #windowOf(bounds: Bounds): PixelWindow {
    const { stated } = this.placement;
    if (!stated?.areAxes) {
      if (this.transform) return windowByEdges(bounds, this.transform);
      return windowByScan(bounds, this.shape, (window) =>
        this.coordinates({ window, transform: undefined }),
      );
    }
    const runs = [
      runAlong(stated.read("lat"), bounds, false, 0),
      runAlong(stated.read("lon"), bounds, true, Math.max(...this.#cycle)),
    ];
    const [[row, rows], [column, columns]] = stated.latByRows ? runs : runs.reverse();
    return { row, column, rows, columns };
  }
}
