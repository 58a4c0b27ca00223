// A conventional granule holds one plain grid, not a stack of blocks. When a region overhangs that
// grid, the toolkit copies its rows to the wrong place, or outside the buffer altogether.
import { askOnce, pathOf, unlessReported, withGrid, withGridFile, type Source } from "./sources.js";
import type { Handle, MapInfo } from "./types.js";

/** The `FileType` values that are read as conventional: its own, and the three MISR-HR products. */
const CONVENTIONAL_TYPES = [13, 16, 17, 18];

export const isConventional = (type: number | undefined): boolean =>
  type !== undefined && CONVENTIONAL_TYPES.includes(type);

export function checkWithinGrid<F extends Handle, G>(
  source: Source,
  grid: string,
  region: G,
  open: (path: string) => F,
  attach: (file: F, name: string) => number,
  detach: (grid: number) => void,
  cornersOf: (grid: number) => { ulc: ArrayLike<number>; lrc: ArrayLike<number> },
  pathNumberOf: (path: string) => number,
  resolutionOf: (file: F, grid: string) => number,
  snap: (path: number, resolution: number, region: G) => MapInfo,
): void {
  withGridFile(source, open, (file) => {
    const corners = withGrid(file, grid, attach, detach, cornersOf);
    const map = unlessReported(() =>
      snap(pathNumberOf(pathOf(source)), resolutionOf(file, grid), region),
    );
    if (!corners || !map) return;
    // HDF-EOS lists the larger y first.
    const [minX, maxY, maxX, minY] = [...Array.from(corners.ulc), ...Array.from(corners.lrc)];
    const { ulc, lrc } = map.som;
    if (ulc.x >= minX && lrc.x <= maxX && ulc.y >= minY && lrc.y <= maxY) return;
    throw new RangeError(
      `region must lie within the grid of a conventional granule, SOM x ${minX} to ${maxX} and ` +
        `y ${minY} to ${maxY} m; it snaps to x ${ulc.x} to ${lrc.x} and y ${ulc.y} to ${lrc.y}`,
    );
  });
}

/** Asking for the type also refuses a file with no grid. */
export function checkIfConventional<F extends Handle, G>(
  typeOf: (file: F) => number,
  ...within: Parameters<typeof checkWithinGrid<F, G>>
): void {
  const [source, , , open] = within;
  const type = askOnce(source, "type", () =>
    withGridFile(source, open, (file) => unlessReported(() => typeOf(file))),
  );
  if (isConventional(type)) checkWithinGrid(...within);
}
