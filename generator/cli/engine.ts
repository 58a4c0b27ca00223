import { setFlagsFromString } from "node:v8";

/** Node 20's. Later ones have a cheaper optimiser, and complain of this flag. */
const MEASURED_V8 = "11.3.";

/**
 * Has V8 optimise only what runs for long. On a usual header it would compile hundreds of functions
 * that are all but done. Load code first: V8 refuses bytecode that was saved under other flags.
 */
export function optimiseLater(): void {
  const isNode = !("bun" in process.versions || "deno" in process.versions);
  if (isNode && process.versions.v8.startsWith(MEASURED_V8))
    setFlagsFromString("--interrupt-budget=2000000");
}
