/** A function's comment, with what it says of parameters and the result taken out. */
export interface Described {
  readonly prose: string;
  /** By C name. The result is `return`. */
  readonly parts: ReadonlyMap<string, string>;
}

/** A command runs to the next command or empty line. */
const COMMAND =
  /^[@\\](?:param\s*(?:\[[a-z, ]*\])?\s+(\w+)|(?:returns?|result)\b):?(.*(?:\n(?![@\\]\w).+)*)\n?/gm;

/** Reads Doxygen's `@param` and `@return`. One that names no parameter of `names` stays in the prose. */
export function readDoxygen(comment: string, names: readonly (string | undefined)[]): Described {
  const parts = new Map<string, string>();
  const prose = comment.replace(COMMAND, (whole, name: string | undefined, text: string) => {
    if (name !== undefined && !names.includes(name)) return whole;
    const key = name ?? "return";
    parts.set(key, `${parts.get(key) ?? ""} ${text}`.replace(/\s+/g, " ").trim());
    return "";
  });
  return {
    prose: prose
      .replace(/^[@\\]brief\s+/m, "")
      .replace(/\n{3,}/g, "\n\n")
      .trim(),
    parts,
  };
}
