import { createRequire } from "node:module";

let loaded: typeof import("koffi") | undefined;

/** koffi, loaded on first use, so that a binding's value types work with no native code. */
export function koffi(): typeof import("koffi") {
  return (loaded ??= createRequire(import.meta.url)("koffi") as typeof import("koffi"));
}
