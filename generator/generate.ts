import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Binding } from "./config/load.js";
import { InputError } from "./errors.js";
import { checkHelpers } from "./plan/check-helpers.js";
import { refuseEmpty } from "./model/unbound.js";
import { formatSnapshot, isFirstOf } from "./model/snapshot.js";
import { preferHost } from "./model/targets.js";
import type { AbiModel } from "./model/types.js";
import { changesTo, type Changes } from "./output.js";
import { renderBinding, type Rendered, type RenderOptions } from "./pipeline.js";
import { planBinding } from "./plan/plan.js";
import { obtainModel, type Obtained } from "./targets/obtain.js";
import { askedTargets, storedModels } from "./targets/read.js";

export { obtainModel };

/** A binding that has been rendered, but not written. */
export interface Prepared extends Rendered, Obtained {
  readonly binding: Binding;
  /** Its shims and carried libraries, by their paths from its folder. */
  readonly native: ReadonlyMap<string, Uint8Array>;
  /** The snapshot's models, if the headers now say something else. */
  readonly previous?: readonly AbiModel[];
}

const snapshots = new WeakMap<readonly AbiModel[], string>();

/** It is both compared and written. */
function snapshotOf(models: readonly AbiModel[]): string {
  if (!snapshots.has(models)) snapshots.set(models, formatSnapshot(models));
  return snapshots.get(models)!;
}

async function previousModels(binding: Binding, now: Obtained): Promise<AbiModel[] | undefined> {
  if (now.fromSnapshot || !existsSync(binding.baseline)) return undefined;
  const [text, baseline] = [snapshotOf(now.models), readFileSync(binding.baseline, "utf8")];
  if (baseline === text) return undefined;
  const isShipped = binding.baseline !== binding.snapshot;
  if (isShipped && askedTargets(binding).length === 1 && isFirstOf(text, baseline))
    return undefined;
  const stored = await storedModels(binding);
  // What we ship has more targets than someone may ask for, and is not being replaced.
  const asked = stored.filter(({ target }) => askedTargets(binding).includes(target));
  const models = isShipped && asked.length > 0 ? asked : stored;
  return formatSnapshot(models) === text ? undefined : models;
}

/** A name that an upgrade has just removed is drift to report, not a slip in the config. */
function refuseFaults({ plan, binding, previous }: Prepared): void {
  const old = previous && planBinding(preferHost(previous), binding.config);
  const before = old && new Set(old.faults.map((fault) => fault.missing));
  const faults = plan.faults.filter(({ missing }) => !missing || !before || before.has(missing));
  const lines = faults.map(({ where, message }) => `${where}: ${message}`);
  if (lines.length > 0) throw new InputError(lines.join(`\n${binding.file}: `), binding.file);
}

/** Reads a binding's model and renders it. A fault in the config throws. */
export async function prepare(
  binding: Binding,
  options: Pick<RenderOptions, "imports"> & { readonly fromSnapshot?: boolean } = {},
): Promise<Prepared> {
  const obtained = await obtainModel(binding, options.fromSnapshot);
  const { model, models, notes } = obtained;
  refuseEmpty(model, notes, binding.file);
  const prepared = {
    binding,
    ...obtained,
    native: new Map<string, Uint8Array>(),
    previous: await previousModels(binding, obtained),
    ...renderBinding(binding, models, { notes, imports: options.imports }),
  };
  refuseFaults(prepared);
  await checkHelpers(binding, prepared.plan, options.fromSnapshot);
  const needsShim = ({ functions, variables }: AbiModel): boolean =>
    [...functions, ...variables].some(({ shim }) => shim);
  if (!binding.config.library?.carry && !models.some(needsShim)) return prepared;
  const { nativeFiles } = await import("./native/files.js");
  const { files: native, warnings } = nativeFiles(binding, models, !!obtained.fromSnapshot);
  return { ...prepared, native, warnings: [...prepared.warnings, ...warnings] };
}

/** What must change on disk for a binding's TypeScript and snapshot to be up to date. */
export function pendingChanges({ binding, models, files, native }: Prepared): Changes {
  const paths = [...files, ...native].map(
    ([name, content]) => [join(binding.out, name), content] as const,
  );
  return changesTo(binding.out, new Map([...paths, [binding.snapshot, snapshotOf(models)]]));
}
