import type { AbiModel } from "../model/types.js";
import type { Tag } from "./text.js";

/** Doxygen's command, which runs to the next command or empty line. */
const COMMAND = /^[@\\]deprecated\b:?(.*(?:\n(?![@\\]\w).+)*)\n?/m;

/** A header's comment without the paragraph that becomes the tag. */
export const withoutDeprecation = (comment: string): string => comment.replace(COMMAND, "").trim();

const known = new WeakMap<AbiModel, Map<string, string | undefined>>();

/** The `@deprecated` tag of a declaration, by its key in the notes, if its attribute or its comment asks for one. */
export function deprecationOf(key: string, model: AbiModel, comment = ""): Tag[] {
  if (!known.has(model))
    known.set(
      model,
      new Map(model.deprecated?.map(({ kind, name, reason }) => [`${kind}:${name}`, reason])),
    );
  const reasons = known.get(model)!;
  const said = COMMAND.exec(comment)?.[1];
  if (!reasons.has(key) && said === undefined) return [];
  const texts = [reasons.get(key), said].map((text = "") => text.replace(/\s+/g, " ").trim());
  return [["deprecated", [...new Set(texts)].join(" ").trim()]];
}
