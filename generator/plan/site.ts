import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";

/** One parameter of one function. */
export interface Site {
  readonly decl: FunctionDecl;
  readonly index: number;
  readonly context: Context;
}

/** As the config names it: `function.parameter`. */
export const placeOf = ({ decl, index }: Site): string =>
  `${decl.name}.${decl.params[index].name ?? `#${index + 1}`}`;
