import { koffiModule } from "./loading/koffi-module.js";
import { provideStack } from "./loading/stack.js";
import { mendKoffi } from "./platforms/mend.js";

let loaded: typeof import("koffi") | undefined;

function load(): typeof import("koffi") {
  provideStack();
  return mendKoffi(koffiModule());
}

/** koffi, loaded on first use, so that a binding's value types work with no native code. */
export function koffi(): typeof import("koffi") {
  return (loaded ??= load());
}
