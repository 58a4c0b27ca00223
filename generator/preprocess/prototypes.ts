import { SHIM_PREFIX } from "../../runtime/loading/shim-prefix.js";
import { InputError } from "../errors.js";

/** One declaration: words and stars, the name, and a list of parameters. */
const PROTOTYPE = /^([\w\s*]*[\s*])([A-Za-z_]\w*)\s*(\([\w\s*,()[\]]*\))\s*;?\s*$/;

/** What the compiler calls the text of the prototypes. Its lines are their positions. */
export const PROTOTYPES_FILE = "<shim.macros>";

function partsOf(prototype: string): string[] {
  const match = PROTOTYPE.exec(prototype.replace(/\s+/g, " "));
  if (match) return match.slice(1);
  throw new InputError(
    `shim.macros has ${JSON.stringify(prototype)}, which is not a prototype such as "int twice(int x)"`,
  );
}

/** The macro that a prototype in the config is for. */
export const macroOf = (prototype: string): string => partsOf(prototype)[1];

/** The prototypes as C to follow the header, under names that the macros leave alone. */
export function prototypeSource(prototypes: readonly string[] = []): string {
  if (prototypes.length === 0) return "";
  const lines = prototypes
    .map(partsOf)
    .map(([returns, name, params]) => `${returns}${SHIM_PREFIX}${name}${params};\n`);
  return `#line 1 "${PROTOTYPES_FILE}"\n${lines.join("")}`;
}
