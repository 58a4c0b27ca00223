// In a long run V8 doubles its space for young objects, up to some 30 MB a process, and then frees
// spent arrays less often too. Work on many files keeps almost nothing, so that buys it no speed.
import { createRequire } from "node:module";

/** A later V8 may lack the flag, and would print a complaint. */
const NEWEST_V8 = 13;
const USUAL_GROWTH = 2;

let holds = 0;

function setGrowth(factor: number): void {
  if (
    parseInt(process.versions.v8) > NEWEST_V8 ||
    "bun" in process.versions ||
    "deno" in process.versions
  )
    return;
  const v8 = createRequire(import.meta.url)("node:v8") as {
    setFlagsFromString(flag: string): void;
  };
  v8.setFlagsFromString(`--semi-space-growth-factor=${factor}`);
}

/** Keeps that space at its present size, until the function that it gives is called. */
export function holdHeap(): () => void {
  holds++;
  // Every time, because V8 puts the factor back whenever a worker starts, as the watchdog does.
  setGrowth(1);
  return () => {
    if (--holds === 0) setGrowth(USUAL_GROWTH);
  };
}
