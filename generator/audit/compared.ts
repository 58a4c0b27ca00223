import type { AbiModel } from "../model/types.js";
import type { Compared } from "./types.js";
import { count } from "./words.js";

const KINDS = ["functions", "variables", "records", "enums", "constants"] as const;

/** How many declarations these models have, together. */
export function declarationsIn(...models: readonly AbiModel[]): Compared {
  const sum = (kind: keyof Compared): number =>
    models.reduce((n, model) => n + model[kind].length, 0);
  const borrowed = models.reduce((n, model) => n + (model.borrowed?.length ?? 0), 0);
  return {
    functions: sum("functions") + borrowed,
    variables: sum("variables"),
    records: sum("records"),
    enums: sum("enums"),
    constants: sum("constants"),
  };
}

export function total(compared: Compared): number {
  return KINDS.reduce((n, kind) => n + compared[kind], 0);
}

/** `3 functions, 1 record`. Functions are always named, since having none is worth noticing. */
export function spellCompared(compared: Compared): string {
  return KINDS.filter((kind) => kind === "functions" || compared[kind] > 0)
    .map((kind) => count(compared[kind], kind.slice(0, -1)))
    .join(", ");
}

/** Why a comparison with this model would pass whatever had changed, if it would. */
export function emptiness(model: AbiModel): string | undefined {
  if (total(declarationsIn(model)) > 0) return undefined;
  return "declares nothing to compare; it may need a -D, or --only to name the library's files";
}
