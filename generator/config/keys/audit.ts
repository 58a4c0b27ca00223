/** A drift finding that has been looked at and let through. */
export interface AcceptedFinding {
  /** The finding's rule. */
  readonly rule: string;
  /** The C name of the declaration. */
  readonly subject: string;
  /** Why it is let through. */
  readonly reason: string;
}
