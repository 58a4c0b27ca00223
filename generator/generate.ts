import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Binding } from "./config/load.js";
import { HeadersAbsentError } from "./config/locate.js";
import { InputError } from "./errors.js";
import { checkHelpers } from "./plan/check-helpers.js";
import { formatSnapshot } from "./model/snapshot.js";
import type { AbiModel, SourceNotes } from "./model/types.js";
import { changesTo, type Changes } from "./output.js";
import { readModel, renderBinding, type Rendered, type RenderOptions } from "./pipeline.js";
import { planBinding } from "./plan/plan.js";

/** A binding that has been rendered, but not written. */
export interface Prepared extends Rendered {
  readonly binding: Binding;
  readonly model: AbiModel;
  readonly notes?: SourceNotes;
  /** Why the model came from the snapshot, if it did. */
  readonly fromSnapshot?: string;
  /** The snapshot's model, if the headers now say something else. */
  readonly previous?: AbiModel;
}

async function readBaseline({ baseline }: Binding): Promise<AbiModel> {
  // Validation is loaded late: an unchanged snapshot never needs it.
  return (await import("./model/read-snapshot.js")).readSnapshot(baseline);
}

/** The model from the headers or, for a built-in whose headers are absent, from its snapshot. */
export async function obtainModel(
  binding: Binding,
  snapshotOnly = false,
): Promise<Pick<Prepared, "model" | "notes" | "fromSnapshot">> {
  if (snapshotOnly) return { model: await readBaseline(binding), fromSnapshot: "as asked" };
  try {
    return readModel(binding);
  } catch (error) {
    if (!(
      error instanceof HeadersAbsentError &&
      binding.kind === "built-in" &&
      existsSync(binding.baseline)
    ))
      throw error;
    return {
      model: await readBaseline(binding),
      fromSnapshot: error.message.replace(`${binding.file}: `, ""),
    };
  }
}

/** A name that an upgrade has just removed is drift to report, not a slip in the config. */
function refuseFaults({ plan, binding, previous }: Prepared): void {
  const before =
    previous && new Set(planBinding(previous, binding.config).faults.map((fault) => fault.missing));
  const faults = plan.faults.filter(({ missing }) => !missing || !before || before.has(missing));
  const lines = faults.map(({ where, message }) => `${where}: ${message}`);
  if (lines.length > 0) throw new InputError(lines.join(`\n${binding.file}: `), binding.file);
}

/** Reads a binding's model and renders it. A fault in the config throws. */
export async function prepare(
  binding: Binding,
  options: Pick<RenderOptions, "imports"> & { readonly fromSnapshot?: boolean } = {},
): Promise<Prepared> {
  const { model, notes, fromSnapshot } = await obtainModel(binding, options.fromSnapshot);
  const mayDiffer =
    !fromSnapshot &&
    existsSync(binding.baseline) &&
    readFileSync(binding.baseline, "utf8") !== formatSnapshot(model);
  const baseline = mayDiffer ? await readBaseline(binding) : undefined;
  const previous =
    baseline && formatSnapshot(baseline) !== formatSnapshot(model) ? baseline : undefined;
  const prepared = {
    binding,
    model,
    notes,
    fromSnapshot,
    previous,
    ...renderBinding(binding, model, { notes, imports: options.imports }),
  };
  refuseFaults(prepared);
  await checkHelpers(binding, prepared.plan);
  return prepared;
}

/** What must change on disk for a binding's TypeScript and snapshot to be up to date. */
export function pendingChanges({ binding, model, files }: Prepared): Changes {
  const paths = [...files].map(([name, text]): [string, string] => [join(binding.out, name), text]);
  return changesTo(binding.out, new Map([...paths, [binding.snapshot, formatSnapshot(model)]]));
}
