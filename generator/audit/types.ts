import type { RuleName, RuleSeverity } from "./rules.js";

/** Whether bindings made for the old interface still work with the new one. */
export type Verdict = "breaking" | "compatible" | "none";

/** A rule's severity, or `accepted` where the config lets the finding through. */
export type Severity = RuleSeverity | "accepted";

/** Where to look at a finding. */
export interface Location {
  readonly file: string;
  readonly line?: number;
}

/** One side of a changed record. */
export interface Layout {
  readonly size: number;
  readonly align: number;
  readonly fields: readonly {
    readonly name: string;
    readonly type: string;
    /** In bytes. A bitfield has `bit`, its place in that byte, and `width`. */
    readonly offset: number;
    readonly bit?: number;
    readonly width?: number;
  }[];
}

/** An entry for `audit.accept`, less its reason. */
export interface Acceptance {
  readonly rule: RuleName;
  readonly subject: string;
  readonly member?: string;
  readonly old?: string;
  readonly new?: string;
}

/** One cause of drift, or one fault in the set-up. */
export interface Finding {
  readonly rule: RuleName;
  readonly severity: Severity;
  /** The C name of the top-level declaration. */
  readonly subject: string;
  readonly message: string;
  /** The other declarations that it reaches, nearest first. */
  readonly affects: readonly string[];
  /** Set when there are so many findings that `affects` holds only the nearest. */
  readonly affectsMore?: true;
  readonly old?: string;
  readonly new?: string;
  /** What follows from it, a line each. */
  readonly details?: readonly string[];
  readonly layout?: { readonly old: Layout; readonly new: Layout };
  readonly location?: Location;
  /** The binding that it is about. */
  readonly binding?: string;
  /** The entries that accept exactly this, or what the config has not yet accepted of it. */
  readonly accept?: readonly Acceptance[];
  /** Why the config accepts it. */
  readonly reason?: string;
}

/** The part of a package's version that must go up. */
export type Bump = "major" | "minor" | "patch" | "none";

/** A change in what TypeScript callers can import. */
export interface SurfaceChange {
  /** The entry point, such as `index.ts`. */
  readonly module: string;
  /** The export, or `Export.member`. */
  readonly name: string;
  readonly change: "added" | "removed" | "changed";
  readonly bump: Bump;
  readonly old?: string;
  readonly new?: string;
}

/** What regenerating a binding means for its callers. */
export interface Surface {
  readonly bump: Bump;
  readonly changes: readonly SurfaceChange[];
}

/** How many declarations of each kind were compared. */
export interface Compared {
  readonly functions: number;
  readonly variables: number;
  readonly records: number;
  readonly enums: number;
  readonly constants: number;
}

/** How far a library's debug information was held against the model. */
export interface BinaryCheck {
  /** The library. */
  readonly file: string;
  /** What the debug information describes. Absent if only symbols were checked. */
  readonly compared?: Compared;
  /** Why only symbols were checked. */
  readonly reason?: string;
}

/** A binding that was checked. */
export interface BindingSummary {
  readonly name: string;
  readonly verdict: Verdict;
  /** Absent if the config does not apply to one of the two models. */
  readonly surface?: Surface;
  /** Absent if no library was looked at. */
  readonly binary?: BinaryCheck;
}

/** A binding that could not be checked. */
export interface Unchecked {
  readonly name: string;
  readonly reason: string;
  /** Whether it was asked for, or is installed, so that the audit as a whole has failed. */
  readonly required: boolean;
}

/** What `diff` and `audit` print. */
export interface Report {
  readonly verdict: Verdict;
  /** How many findings each rule has, worst first. */
  readonly counts?: Readonly<Partial<Record<RuleName, number>>>;
  /** The declarations of the old side. */
  readonly compared?: Compared;
  readonly changes: readonly Finding[];
  readonly bindings?: readonly BindingSummary[];
  readonly unchecked?: readonly Unchecked[];
}
