import type { RuleName } from "../rules.js";
import type { Finding } from "../types.js";

/** A declaration, as `record:NAME`, `function:NAME` and so on; the keys of `SourceNotes`. */
export type Key =
  `${"record" | "enum" | "constant" | "function" | "variable" | "typedef"}:${string}`;

/** One observed change. Those with the same rule and key become one finding. */
export interface Cause extends Pick<Finding, "message" | "old" | "new" | "details" | "layout"> {
  readonly rule: RuleName;
  /** What changed, by its old name if it had one. */
  readonly key: Key;
  /** The field, parameter or enumerator that changed. */
  readonly member?: string;
  /** Where it is about several members: how each changed. */
  readonly parts?: readonly Pick<Cause, "member" | "old" | "new">[];
  /** The declaration through which a typedef's change was seen. */
  readonly user?: Key;
  /** An array length, as `old → new`, that may follow a constant. */
  readonly length?: string;
}

export function nameIn(key: Key): string {
  return key.slice(key.indexOf(":") + 1);
}

/** The top-level declaration: a type with no name of its own is `outer.member`. */
export function subjectOf(key: Key): string {
  return nameIn(key).split(".")[0];
}
