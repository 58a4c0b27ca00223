import { existsSync } from "node:fs";
import type { Binding } from "../config/load.js";
import { HeadersAbsentError } from "../config/locate.js";
import { InputError } from "../errors.js";
import { isHost, preferHost } from "../model/targets.js";
import type { AbiModel, SourceNotes } from "../model/types.js";
import { hostHeaderNotices, type ReadTarget } from "./foreign.js";
import { askedTargets, storedModels, TargetReader } from "./read.js";

/** A binding's models, and where they came from. */
export interface Obtained {
  /** One for each target. */
  readonly models: readonly AbiModel[];
  /** This machine's, or else the first. */
  readonly model: AbiModel;
  readonly notes?: SourceNotes;
  /** Why the models came from the snapshot, if they did. */
  readonly fromSnapshot?: string;
  /** What the user should know about the headers and the targets. */
  readonly warnings: readonly string[];
}

async function fromSnapshot(binding: Binding, why: string): Promise<Obtained> {
  const stored = await storedModels(binding);
  const held = stored.map(({ target }) => target);
  const asked = askedTargets(binding);
  const lacking = asked.filter((target) => !held.includes(target));
  if (lacking.length > 0) {
    const remedy = why === "as asked" ? "leave out --from-snapshot" : why;
    throw new InputError(
      `the snapshot is for ${held.join(", ")}, not ${lacking.join(", ")}. A header may say anything under #if, so only the headers can give another target: ${remedy}`,
      binding.file,
    );
  }
  const models = stored.filter(({ target }) => asked.length === 0 || asked.includes(target));
  const warnings =
    asked.length > 0 || held.some(isHost)
      ? []
      : [`the snapshot is for ${held.join(", ")}, so the binding will not load on this machine`];
  return { models, model: preferHost(models), fromSnapshot: why, warnings };
}

/** Where targets disagree on a comment, the first one's stands. */
function mergedNotes(all: readonly ReadTarget[]): SourceNotes {
  const notes = [...new Set(all.map((read) => read.notes))].reverse();
  if (notes.length === 1) return notes[0];
  return {
    ...notes.at(-1),
    comments: new Map(notes.flatMap(({ comments }) => [...comments])),
    locations: new Map(notes.flatMap(({ locations }) => [...locations])),
  };
}

/** The models from the headers or, for a built-in whose headers are absent, from its snapshot. */
export async function obtainModel(binding: Binding, snapshotOnly = false): Promise<Obtained> {
  if (snapshotOnly) return fromSnapshot(binding, "as asked");
  try {
    const all = await new TargetReader(binding).readAll();
    const models = all.map(({ model }) => model);
    const notes = mergedNotes(all);
    // A built-in's user has no say in what it binds.
    const left = binding.kind === "built-in" ? [] : (notes.warnings ?? []);
    const warnings = [...left, ...all.flatMap(hostHeaderNotices)];
    return { models, model: preferHost(models), notes, warnings };
  } catch (error) {
    const isAbsent = error instanceof HeadersAbsentError && binding.kind === "built-in";
    if (!isAbsent || !existsSync(binding.baseline)) throw error;
    return fromSnapshot(binding, error.message.replace(`${binding.file}: `, ""));
  }
}
