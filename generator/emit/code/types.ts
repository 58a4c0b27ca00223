// TypeScript types as code, with what must be known to combine them.
import { Code, code, join, type Printable } from "./code.js";

/** A type that needs parentheses before `[]`, or that already has null. Any other is plain code. */
class LooseType extends Code {
  constructor(
    whole: Code,
    readonly nullable = false,
  ) {
    super([whole]);
  }
}

export function union(...members: readonly Printable[]): Printable {
  return members.length === 1 ? members[0] : new LooseType(join(members, " | "));
}

export function orNull(type: Printable, nullable: boolean | undefined): Printable {
  if (!nullable || (type instanceof LooseType && type.nullable)) return type;
  return new LooseType(code`${type} | null`, true);
}

export function arrayOf(element: Printable, readonly = false): Code {
  const array = element instanceof LooseType ? code`(${element})[]` : code`${element}[]`;
  return readonly ? new LooseType(code`readonly ${array}`) : array;
}

/** The pieces, less any that repeats an earlier one. */
export function distinct(pieces: readonly Printable[]): Printable[] {
  const keyed = pieces.map(
    (piece) => [typeof piece === "object" ? piece.key : piece, piece] as const,
  );
  return [...new Map(keyed).values()];
}
