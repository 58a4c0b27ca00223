/** A drift finding that has been looked at and let through. */
export interface AcceptedFinding {
  /** The finding's rule. */
  readonly rule: string;
  /** The C name of the declaration. */
  readonly subject: string;
  /** Only this field, parameter or enumerator. */
  readonly member?: string;
  /** Only a change from this value or type, as the report gives it. */
  readonly old?: string | number;
  /** Only a change to this. */
  readonly new?: string | number;
  /** Why it is let through. */
  readonly reason: string;
}

/** What the audit cannot tell from headers. In a name, `*` stands for any run of characters. */
export interface AuditConfig {
  /** Constants that hold a release number, besides those whose names say so. `!NAME` is not one. */
  readonly versionConstants?: readonly string[];
  /** Enumerators or constants that only count those before them, such as `*_MAX`. `!NAME` does not. */
  readonly counts?: readonly string[];
  /** Records in which the caller states the size or version, so that fields may be appended. */
  readonly sizeVersioned?: readonly string[];
  /** Records that only the library makes, so that fields may be appended. */
  readonly libraryAllocated?: readonly string[];
  /** Findings to let through. */
  readonly accept?: readonly AcceptedFinding[];
}
