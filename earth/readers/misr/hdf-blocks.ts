import { blockBox } from "../../paths/index.js";
import { allocate } from "../arrays.js";
import type { Source } from "../backend.js";
import { optional, required } from "../errors.js";
import type { HdfField, HdfFile } from "../hdfeos/file.js";
import { rectangleReader, type Axes } from "../hdfeos/source.js";
import type { FileInfo, NumberArray, PixelWindow } from "../types.js";
import { blockSource, blockTiling } from "./blocks.js";
import { CoarseGeometry } from "./coarse.js";
import type { MisrGeometry } from "./geometry.js";

/** A field's blocks. On a geometry with smaller pixels than theirs, each value is repeated. */
export function stackedSource(
  file: HdfFile,
  field: HdfField,
  axes: Axes,
  indices: readonly number[],
  geometry: MisrGeometry | CoarseGeometry,
  held: FileInfo["blocks"],
): Source {
  const read = rectangleReader(file, field, axes, indices);
  const [blocks, lines, samples] = [axes.block!, axes.down, axes.across].map(
    (at) => field.dimensions[at].size,
  );
  const tiling = blockTiling((block) =>
    geometry instanceof CoarseGeometry ? geometry.tile(block) : geometry.within(blockBox(block)),
  );
  const times = tiling.tileShape[0] / lines;

  function repeated(block: number, { rows, columns }: PixelWindow): NumberArray {
    const values = read([0, 0], [lines, samples], block);
    const [down, across] = [(at: number) => Math.floor(at / columns), (at: number) => at % columns];
    return allocate(field.datatype, rows * columns).map(
      (_, at) => values[Math.floor(down(at) / times) * samples + Math.floor(across(at) / times)],
    );
  }

  const source = blockSource(tiling, field, (block, tile, part, use) => {
    if (block > blocks) return;
    // HDF4 copies whole rows far faster than parts of them.
    const window = times === 1 ? { ...tile, row: part.row, rows: part.rows } : tile;
    const ask = (): NumberArray =>
      times === 1
        ? read([part.row - tile.row, 0], [part.rows, samples], block)
        : repeated(block, tile);
    // Blocks outside the file's range are read too, as the toolkit does, but need not be there.
    const promised = !held || (block >= held[0] && block <= held[1]);
    const data = promised
      ? required(file.path, `block ${block} of "${field.name}"`, ask)
      : optional(ask);
    if (data) use({ data, window });
  });
  return { ...source, holding: (work) => file.holding(work) };
}
