import type { TypeObject } from "koffi";
import { restate, stackUse } from "./arm64-arguments.js";
import type { Adapted, Mender } from "./mender.js";

type Koffi = typeof import("koffi");

/** Each argument's value is its position. The last two go on the stack. */
const PROBE = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** How many slots too early koffi reads a callback's stack. It is measured, so a mended koffi is right too. */
function measureEarliness(koffi: Koffi): number {
  const type = koffi.proto(
    "void",
    PROBE.map(() => "int64"),
  );
  let seen: unknown[] = [];
  const address = koffi.register((...args: unknown[]) => void (seen = args), koffi.pointer(type));
  koffi.call(address, type, ...PROBE);
  koffi.unregister(address);
  if (seen[8] === 9 && seen[9] === 10) return 0;
  if (seen[9] === 9) return 1;
  throw new TypeError(`koffi ${koffi.version} misplaces a callback's stack arguments on arm64`);
}

/** Apple packs the stack by rules of its own, and no cure could be tried there. */
function refuseOnMacOs(what: string): void {
  if (process.platform === "linux") return;
  throw new TypeError(
    `koffi would corrupt ${what} on the stack on arm64 ${process.platform}, so the call is refused`,
  );
}

/** Works round koffi's faults with arguments on arm64's stack. */
export function arm64Mender(koffi: Koffi): Required<Mender> {
  let early: number | undefined;
  return {
    call(types: readonly TypeObject[], given: readonly unknown[]): Adapted | undefined {
      if (!stackUse(types).floatStruct) return undefined;
      refuseOnMacOs("a struct of floats");
      const { parameters, spread } = restate(koffi, types, given);
      return { parameters, convert: spread };
    },
    callback(types: readonly TypeObject[]): Adapted | undefined {
      if (!stackUse(types).any) return undefined;
      refuseOnMacOs("a callback's arguments");
      early ??= measureEarliness(koffi);
      const { parameters, gather } = restate(koffi, types, types, early);
      return { parameters, convert: gather };
    },
  };
}
