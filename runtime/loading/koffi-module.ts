import { statSync } from "node:fs";
import { createRequire } from "node:module";

let loaded: typeof import("koffi") | undefined;

/** koffi as it comes, for the code that sets it up. Everything else calls `koffi()`. */
export function koffiModule(): typeof import("koffi") {
  if (loaded) return loaded;
  // Node stops following links if its last stat was of a pipe, as after `readFileSync(0)`.
  statSync(process.execPath, { throwIfNoEntry: false });
  return (loaded = createRequire(import.meta.url)("koffi") as typeof import("koffi"));
}
