import { readFileSync, statSync, writeFileSync } from "node:fs";
import type { TypedArray } from "misr-bindgen/runtime";
import { DataType, type Buffer2D, type MapInfo } from "./types.js";

/** The toolkit does not notice a write that fails, as on a full disk. */
function checkWritten(path: string, data: TypedArray): void {
  const { size } = statSync(path);
  if (size === data.byteLength) return;
  throw new Error(`only ${size} of ${data.byteLength} bytes reached ${path}; is the disk full?`);
}

/** The toolkit records the upper left corner as the upper right, and likewise below. */
function mendCorners(path: string, { geo }: MapInfo): void {
  const mended = readFileSync(path, "utf8").replace(
    /^(mapinfo\.geo\.(urc|llc)\.(lat|lon) *= *).*$/gm,
    (_, key: string, corner: "urc" | "llc", axis: "lat" | "lon") =>
      key + geo[corner][axis].toFixed(6),
  );
  writeFileSync(path, mended);
}

export function writeBin<B extends Buffer2D, M extends MapInfo>(
  call: (name: string, buffer: B, map: M) => void,
  name: string,
  buffer: B,
  map: M,
): void {
  call(name, buffer, map);
  checkWritten(`${name}.raw`, buffer.data);
  mendCorners(`${name}.info`, map);
}

export function writeBin3D<B extends { readonly data: TypedArray }>(
  call: (name: string, buffer: B) => void,
  name: string,
  buffer: B,
): void {
  call(name, buffer);
  checkWritten(`${name}.raw`, buffer.data);
}

export function checkEnviText(text: string, name: string): void {
  if (!/[}\r\n]/.test(text)) return;
  throw new RangeError(`${name} must hold no "}" or line break, which end an ENVI header's value`);
}

export function writeEnvi<B extends Buffer2D, M extends MapInfo>(
  call: (name: string, buffer: B, map: M, file: string, grid: string, field: string) => void,
  name: string,
  buffer: B,
  map: M,
  ...labels: [file: string, grid: string, field: string]
): void {
  if (buffer.datatype === DataType.int8 && (buffer.data as Int8Array).some((value) => value < 0)) {
    throw new RangeError("buf has negative int8 values, but ENVI's bytes are unsigned; use int16");
  }
  call(name, buffer, map, ...labels);
  checkWritten(`${name}.img`, buffer.data);
}
