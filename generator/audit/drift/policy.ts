/** What a binding's config adds to the comparison of two models. */
export interface Policy {
  /** Whether the config says that a name holds a release number; undefined if it is silent. */
  readonly isRelease: (name: string) => boolean | undefined;
  /** The same, for a name that only counts the ones before it. */
  readonly isCount: (name: string) => boolean | undefined;
  /** Why a record may grow, if it may. */
  readonly growth: (record: string) => Growth | undefined;
  /** Whether the config skips or excludes a declaration. */
  readonly isLeftOut: (name: string) => boolean;
  /** Whether the binding frees what a function gives through a parameter, by index, or returns. */
  readonly frees: (name: string, at: number | "result") => boolean;
}

export type Growth = "size-versioned" | "library-allocated";

/** The policy with no config. */
export const HEADERS_ALONE: Policy = {
  isRelease: () => undefined,
  isCount: () => undefined,
  growth: () => undefined,
  isLeftOut: () => false,
  frees: () => false,
};
