import type { Mender } from "./mender.js";

const asBytes = (arg: unknown): unknown =>
  arg instanceof DataView ? new Uint8Array(arg.buffer, arg.byteOffset, arg.byteLength) : arg;

/** In Deno, koffi takes every typed array as a pointer, but not a `DataView`. */
export const denoMender: Mender = {
  call: (types) =>
    types.some(({ primitive }) => primitive === "Pointer" || primitive === "String")
      ? { convert: (args) => args.map(asBytes) }
      : undefined,
};
