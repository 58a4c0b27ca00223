import { readBlock, readBlockRange } from "misr-bindgen/misr";
import { allocate, intersect, paste } from "../arrays.js";
import type { Source } from "../backend.js";
import { optional, required } from "../errors.js";
import type { FileInfo, NumberArray } from "../types.js";
import { blockSource, blockTiling } from "./blocks.js";
import type { MisrGeometry } from "./geometry.js";
import type { Address } from "./toolkit.js";

/** A field's blocks, each lent straight from the toolkit's memory. */
export function hdfSource(
  address: Address,
  geometry: MisrGeometry,
  stored: Pick<Source, "datatype" | "fill">,
  held: FileInfo["blocks"],
): Source {
  const [file, , field] = address;
  const source = blockSource(geometry, stored, (block, tile, _part, use) => {
    const read = (): ReturnType<typeof readBlock> =>
      readBlock(...address, block, { zeroCopy: true });
    // Blocks outside the file's range are read too, as the toolkit does, but need not be there.
    const promised = !held || (block >= held[0] && block <= held[1]);
    const buffer = promised ? required(file, `block ${block} of "${field}"`, read) : optional(read);
    if (!buffer) return;
    try {
      const patch = {
        data: buffer.data as NumberArray,
        window: { ...tile, rows: buffer.nline, columns: buffer.nsample },
      };
      if (buffer.nline <= tile.rows && buffer.nsample <= tile.columns) return use(patch);
      // The toolkit ignores what an oversized block holds beyond its place.
      const window = intersect(patch.window, tile)!;
      const cropped = { window, data: allocate(stored.datatype, window.rows * window.columns) };
      paste(patch, cropped);
      use(cropped);
    } finally {
      buffer.dispose();
    }
  });

  const tiling = blockTiling(geometry);
  // This opens the file once. If it fails, reading block by block tells which one is at fault.
  const readTogether: Source["readTogether"] = (parts, use) => {
    const blocks = parts.map(({ row, column }) => tiling.indexAt(row, column));
    const [first, last] = [blocks[0], blocks[blocks.length - 1]];
    if (last - first !== blocks.length - 1) return false;
    const buffer = optional(() => readBlockRange(...address, first, last, { zeroCopy: true }));
    if (!buffer) return false;
    try {
      const [rows, columns] = tiling.tileShape;
      if (buffer.nline !== rows || buffer.nsample !== columns) return false;
      blocks.forEach((block, at) => {
        const data = buffer.data.subarray(
          at * rows * columns,
          (at + 1) * rows * columns,
        ) as NumberArray;
        use({ data, window: tiling.tile(block) });
      });
      return true;
    } finally {
      buffer.dispose();
    }
  };
  return { ...source, readTogether };
}
