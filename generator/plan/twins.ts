// Most targets of a binding differ in little, and planning each in full would multiply the time.
import { isDeepStrictEqual } from "node:util";
import type { AbiModel } from "../model/types.js";
import { partsOf } from "./by-value.js";
import type { Parts, Plan } from "./types.js";

/**
 * The plan of `model`, if it follows from another target's. The planner asks a target only how
 * records travel, so it decides alike where the declarations agree and the same records cannot.
 */
export function planLike(twin: Plan, model: AbiModel): Plan | undefined {
  const { target, library } = model;
  if (!isDeepStrictEqual({ ...twin.model, target, library }, { ...model, library }))
    return undefined;
  const travelling = new Map<string, Parts>();
  for (const record of model.records) {
    const [own, theirs] = [partsOf(record, model), partsOf(record, twin.model)];
    if (typeof own !== "string" && typeof theirs !== "string") travelling.set(record.name, own);
    else if (own !== theirs) return undefined;
  }
  const passedAs = new Map([...twin.passedAs.keys()].map((name) => [name, travelling.get(name)!]));
  return { ...twin, model, passedAs };
}
