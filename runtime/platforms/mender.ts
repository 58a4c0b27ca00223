import type { TypeObject } from "koffi";

/** What to declare in place of a signature's parameters, and how the arguments convert. */
export interface Adapted {
  /** Absent if the parameters stay as they are. */
  readonly parameters?: unknown[];
  readonly convert: (args: readonly unknown[]) => unknown[];
}

/** The cure for one platform. Each method gives undefined for a signature that needs none. */
export interface Mender {
  /** `given` is how each of the `types` was declared, and may end in "...". */
  call(types: readonly TypeObject[], given: readonly unknown[]): Adapted | undefined;
  callback?(types: readonly TypeObject[]): Adapted | undefined;
}
