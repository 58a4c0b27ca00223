import type { TypeObject } from "koffi";
import { LibraryError } from "../errors.js";

/** Returns a koffi type once it is seen to have the C compiler's size and offsets. */
export function expectLayout(
  name: string,
  type: TypeObject,
  size: number,
  offsets: readonly number[],
): TypeObject {
  const actual = Object.values(type.members ?? {}).map((member) => member.offset);
  if (type.size === size && String(actual) === String(offsets)) return type;
  throw new LibraryError(
    "LIBRARY_MISMATCH",
    `koffi lays out ${name} in ${type.size} bytes at [${actual}], but C in ${size} at [${offsets}]; regenerate the binding on this platform`,
  );
}
