// The slow path: whatever we cannot be sure of matching, the toolkit reads itself.
import { readData, readRaw } from "misr-bindgen/misr";
import { allocate, datatypeOf, intersect, output, paste, type Patch } from "../arrays.js";
import type { Layer, Source } from "../backend.js";
import { ReaderError, required } from "../errors.js";
import { layersOf, type Decoding } from "../layers.js";
import { regularTiling, strips } from "../tiling.js";
import type { Datatype, NumberArray, PixelWindow, ValueKind } from "../types.js";
import type { MisrGeometry } from "./geometry.js";

/** A field as the toolkit names it, with its indices. */
export type Address = readonly [file: string, grid: string, field: string];

export interface MisrDecoding extends Decoding {
  /** The toolkit's bytes may differ from `product`'s, so it is asked for them. */
  readonly unsure?: boolean;
}

/** Other processors' compilers fuse a multiply and an add, which changes the last bit. */
export const mayFuse = (offset: number): boolean => offset !== 0 && process.arch !== "x64";

export const withIndices = (name: string, indices: readonly number[]): string =>
  name + indices.map((index) => `[${index}]`).join("");

function ask(
  read: typeof readData,
  address: Address,
  geometry: MisrGeometry,
  datatype: Datatype,
  wanted: PixelWindow,
): Patch {
  const [file, , field] = address;
  const { databuf, mapinfo } = required(file, `"${field}"`, () =>
    read(...address, geometry.regionOf(wanted)),
  );
  const window = geometry.windowOf(mapinfo);
  const shared = intersect(window, wanted);
  const aligned =
    Number.isInteger(window.row - wanted.row) && Number.isInteger(window.column - wanted.column);
  if (!aligned || shared?.rows !== wanted.rows || shared.columns !== wanted.columns) {
    throw new ReaderError(
      "BAD_REGION",
      `The toolkit cannot read exactly these pixels of "${field}"`,
    );
  }
  if (datatypeOf(databuf.data) !== datatype) {
    throw new ReaderError(
      "UNSUPPORTED",
      `The toolkit gave "${field}" as ${datatypeOf(databuf.data)}, not ${datatype}`,
    );
  }
  return { data: databuf.data as NumberArray, window };
}

/** `readRaw` takes only stacked blocks; `readData` does not unpack a conventional grid. */
export function toolkitSource(
  address: Address,
  geometry: MisrGeometry,
  stored: Pick<Source, "datatype" | "fill">,
  stacked: boolean,
): Source {
  return {
    ...stored,
    parts: (window) => strips(window),
    read(part, use) {
      const data = allocate(stored.datatype, part.rows * part.columns);
      paste(ask(stacked ? readRaw : readData, address, geometry, stored.datatype, part), {
        data,
        window: part,
      });
      use({ data, window: part });
    },
    tiling: () => regularTiling(geometry.shape, [geometry.map.pp.nline, geometry.shape[1]]),
  };
}

/** The same layer, with its values from `readData`. */
function askingToolkit(layer: Layer, address: Address, geometry: MisrGeometry): Layer {
  return {
    ...layer,
    read(window, { onProgress, into } = {}) {
      const data = output(layer.datatype, window, 0, into);
      paste(ask(readData, address, geometry, layer.datatype, window), { data, window });
      onProgress?.({ done: 1, total: 1 });
      return data;
    },
  };
}

export function misrLayers(
  source: Source,
  decoding: MisrDecoding,
  address: Address,
  geometry: MisrGeometry,
): Record<ValueKind, Layer> {
  const layers = layersOf(source, decoding);
  return decoding.unsure
    ? { ...layers, product: askingToolkit(layers.product, address, geometry) }
    : layers;
}
