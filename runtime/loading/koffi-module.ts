import { createRequire } from "node:module";

let loaded: typeof import("koffi") | undefined;

/** koffi as it comes, for the code that sets it up. Everything else calls `koffi()`. */
export function koffiModule(): typeof import("koffi") {
  return (loaded ??= createRequire(import.meta.url)("koffi") as typeof import("koffi"));
}
