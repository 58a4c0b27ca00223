import type { Pair } from "../grid/index.js";
import { intersect } from "./arrays.js";
import type { Source } from "./backend.js";
import { regularTiling, strips, wholeOf } from "./tiling.js";
import type { NumberArray, PixelWindow } from "./types.js";

/** One array of rows and columns, which a window may overhang. `chunk` is how the file cuts it up. */
export function planeSource(
  { datatype, fill }: Pick<Source, "datatype" | "fill">,
  shape: Pair,
  chunk: Pair | undefined,
  read: (window: PixelWindow) => NumberArray,
): Source {
  return {
    datatype,
    fill,
    parts(window) {
      const held = intersect(window, wholeOf(shape));
      return held ? strips(held, chunk?.[0]) : [];
    },
    read: (window, use) => use({ window, data: read(window) }),
    tiling: (preferred) => regularTiling(shape, chunk ?? preferred),
  };
}
