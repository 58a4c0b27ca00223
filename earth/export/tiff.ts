// Writes tiled, deflated TIFF a tile at a time. The geotiff package writes only whole, uncompressed images.
import { endianness } from "node:os";
import { deflateSync } from "node:zlib";
import type { Pair } from "../grid/index.js";
import { allocate, bytesOf } from "../readers/arrays.js";
import type { Datatype, NumberArray } from "../readers/index.js";
import type { Chunks } from "../support/write.js";
import { Spill } from "./spill.js";

/** The side of a tile, in pixels. */
export const TILE = 256;

type TagValue = string | Uint16Array | Uint32Array | Float64Array | BigUint64Array;
export type Tag = readonly [code: number, value: TagValue];

export interface TiffImage {
  readonly shape: Pair;
  readonly datatype: Datatype;
  /** What a tile of each band holds before it is painted. */
  readonly backgrounds: readonly number[];
  readonly tags: readonly Tag[];
  /** Paints the tile of a band that starts at a pixel, and says whether it changed anything. */
  paint(tile: NumberArray, band: number, row: number, column: number): boolean;
}

const TYPES: Readonly<Record<string, number>> = {
  Uint8Array: 2,
  Uint16Array: 3,
  Uint32Array: 4,
  Float64Array: 12,
  BigUint64Array: 16,
};
const HELD_BYTES = 2 ** 22;

const shorts = (...values: number[]): Uint16Array => Uint16Array.from(values);
const wordsOf = (values: readonly number[], big: boolean): Uint32Array | BigUint64Array =>
  big ? BigUint64Array.from(values, BigInt) : Uint32Array.from(values);

/** The header, the one directory, and the values too long for it. All is in this machine's byte order. */
function headOf(tags: readonly Tag[], big: boolean): Buffer {
  const word = big ? 8 : 4;
  const order = Buffer.from(endianness() === "LE" ? "II" : "MM");
  const parts: ArrayBufferView[] = [order, big ? shorts(43, 8, 0) : shorts(42)];
  parts.push(wordsOf([2 * word], big), big ? wordsOf([tags.length], big) : shorts(tags.length));
  const values: ArrayBufferView[] = [];
  let next = 3 * word + (big ? 8 : 2) + tags.length * (4 + 2 * word);
  for (const [code, given] of tags.toSorted((a, b) => a[0] - b[0])) {
    const value = typeof given === "string" ? Buffer.from(`${given}\0`) : given;
    parts.push(shorts(code, TYPES[value[Symbol.toStringTag]]), wordsOf([value.length], big));
    if (value.byteLength <= word) {
      parts.push(value, new Uint8Array(word - value.byteLength));
    } else {
      parts.push(wordsOf([next], big));
      values.push(value, new Uint8Array(value.byteLength % 2));
      next += value.byteLength + (value.byteLength % 2);
    }
  }
  const all = [...parts, wordsOf([0], big), ...values];
  return Buffer.concat(
    all.map((view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength)),
  );
}

function imageTags({ shape, datatype, backgrounds }: TiffImage): Tag[] {
  const perBand = (value: number): Uint16Array => shorts(...backgrounds.map(() => value));
  const [deflate, blackIsZero, bandAfterBand] = [8, 1, 2];
  const tags: Tag[] = [
    [256, Uint32Array.of(shape[1])],
    [257, Uint32Array.of(shape[0])],
    [258, perBand(8 * bytesOf(datatype))],
    [259, shorts(deflate)],
    [262, shorts(blackIsZero)],
    [277, shorts(backgrounds.length)],
    [284, shorts(backgrounds.length > 1 ? bandAfterBand : 1)],
    [322, shorts(TILE)],
    [323, shorts(TILE)],
    [339, perBand(datatype.startsWith("uint") ? 1 : datatype.startsWith("int") ? 2 : 3)],
  ];
  return backgrounds.length > 1 ? [...tags, [338, perBand(0).subarray(1)]] : tags;
}

/** The file's bytes. From `bigFrom` bytes on it is BigTIFF, whose offsets have 64 bits. */
export function* tiffOf(image: TiffImage, bigFrom = 2 ** 32): Chunks {
  const { shape, datatype, backgrounds } = image;
  // The directory comes first and needs every tile's size, so the tiles wait here.
  const packed = new Spill(HELD_BYTES);
  const [sizes, blanks]: [number[], Uint8Array[]] = [[], []];
  try {
    const tile = allocate(datatype, TILE * TILE);
    backgrounds.forEach((background, band) => {
      blanks.push(deflateSync(tile.fill(background)));
      for (let row = 0; row < shape[0]; row += TILE) {
        for (let column = 0; column < shape[1]; column += TILE) {
          if (image.paint(tile, band, row, column)) {
            // Higher levels take several times as long on measurements, and save a few per cent.
            const bytes = new Uint8Array(deflateSync(tile, { level: 1 }));
            sizes.push(packed.add(sizes.length, bytes).length);
            tile.fill(background);
          } else sizes.push(blanks[band].length);
        }
      }
    });

    const head = (start: number, big: boolean): Buffer => {
      const offsets = sizes.map((size) => (start += size) - size);
      const tiles: Tag[] = [
        [324, wordsOf(offsets, big)],
        [325, Uint32Array.from(sizes)],
      ];
      return headOf([...imageTags(image), ...tiles, ...image.tags], big);
    };
    const big = sizes.reduce((sum, size) => sum + size, head(0, false).length) >= bigFrom;
    yield head(head(0, big).length, big);
    for (let index = 0; index < sizes.length; index++)
      yield packed.get(index) ?? blanks[Math.floor((index * blanks.length) / sizes.length)];
  } finally {
    packed.clear();
  }
}
