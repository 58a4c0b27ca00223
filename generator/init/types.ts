import type { FunctionDecl, PointerType } from "../model/types.js";

/** Part of a config, and the evidence for it. What is not `sure` is written commented out. */
export interface Guess<Part> {
  readonly part: Part;
  readonly sure: boolean;
  readonly why: string;
}

export const sure = <Part>(part: Part, why: string): Guess<Part> => ({ part, sure: true, why });
export const doubtful = <Part>(part: Part, why: string): Guess<Part> => ({
  part,
  sure: false,
  why,
});

/** A parameter that is a pointer. */
export interface Site {
  readonly decl: FunctionDecl;
  readonly index: number;
  readonly type: PointerType;
  /** Its C name, or empty. */
  readonly name: string;
}

/** What a config calls a parameter. */
export const labelOf = (decl: FunctionDecl, index: number): string =>
  decl.params[index].name ?? `#${index + 1}`;

export function sitesOf(decl: FunctionDecl): Site[] {
  return decl.params.flatMap(({ name = "", type }, index) =>
    type.kind === "pointer" ? [{ decl, index, type, name }] : [],
  );
}
