import { constants } from "node:os";
import { getSystemErrorMap } from "node:util";
import { koffi } from "../koffi.js";
import type { NativeFunction } from "./native-function.js";

let cells: (() => bigint)[] | undefined;

/** On Windows each C runtime has an errno of its own, and a library may be built on either. */
function windowsCells(): (() => bigint)[] {
  return (cells ??= ["ucrtbase.dll", "msvcrt.dll"].map((file) =>
    koffi().load(file).func("_errno", "void *", []),
  ));
}

/** A C function whose `errno` is cleared just before each call, and read straight after it. */
export class WithErrno<Result> {
  /** What the last call left. */
  errno = 0;

  constructor(private readonly native: NativeFunction<Result>) {}

  /** Calls it. */
  call(...args: unknown[]): Result {
    // Loading the library sets errno too.
    const call = this.native.bound();
    const { errno, encode, decode } = koffi();
    if (process.platform !== "win32") {
      errno(0);
      const result = call(...args);
      this.errno = errno();
      return result;
    }
    const addresses = windowsCells().map((cell) => cell());
    for (const address of addresses) encode(address, "int", 0);
    const result = call(...args);
    this.errno = addresses.map((address) => decode(address, "int") as number).find(Boolean) ?? 0;
    return result;
  }
}

/** An errno's name, as in Node's `error.code`, and its meaning. */
export function nameErrno(errno: number): { code: string; text?: string } {
  const known = Object.entries(constants.errno).find(([, value]) => value === errno);
  const code = known?.[0] ?? `ERRNO_${errno}`;
  return { code, text: [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1] };
}
