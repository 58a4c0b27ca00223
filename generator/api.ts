import { verifyBinary } from "./audit/binary/verify-binary.js";
import type { BinaryCheck } from "./audit/types.js";
import { loadBinding, type TargetOptions } from "./config/load.js";
import type { BindingConfig } from "./config/types.js";
import { obtainModel, pendingChanges, prepare, type Prepared } from "./generate.js";
import { inspectLibrary, type Installed } from "./library.js";
import { refuseEmpty, unbound } from "./model/unbound.js";
import { preferHost } from "./model/targets.js";
import type { AbiModel, Skipped } from "./model/types.js";
import { applyChanges } from "./output.js";
import type { Renamed } from "./plan/name-scope.js";
import type { Undescribed } from "./plan/types.js";
import { readAsked } from "./targets/read.js";
import { verifyModel } from "./verify/verify.js";

/** A built-in binding's name, the path of a config file or a header, or a config itself. */
export type Target = string | BindingConfig;

/** Settings for {@link generate}. */
export interface GenerateOptions extends TargetOptions {
  /** Writes nothing, and only finds what is out of date. */
  readonly check?: boolean;
  /** Works from the snapshot, and reads no header. */
  readonly fromSnapshot?: boolean;
}

/** What {@link generate} did. */
export interface GenerateResult {
  /** The folder of the TypeScript files. */
  readonly out: string;
  /** The files that were written or removed or, with `check`, that would be. */
  readonly changed: readonly string[];
  /** This machine's model, or else the first target's. */
  readonly model: AbiModel;
  /** What else to know, such as files that were left out, or taken from this machine for another target. */
  readonly warnings: readonly string[];
  /** Whether the model came from the snapshot. */
  readonly fromSnapshot: boolean;
  /** What is declared but has no wrapper, and why. */
  readonly skipped: readonly Skipped[];
  /** The pointers that no rule describes. */
  readonly undescribed: readonly Undescribed[];
  /** The names that clashed. */
  readonly renamed: readonly Renamed[];
}

export function omissions({
  model,
  plan,
  names,
}: Prepared): Pick<GenerateResult, "skipped" | "undescribed" | "renamed"> {
  return {
    skipped: [...unbound(model), ...plan.skipped],
    undescribed: plan.undescribed,
    renamed: names.renamed,
  };
}

/** Writes a binding's TypeScript and its snapshot. Bad input rejects with an `InputError`. */
export async function generate(
  target: Target,
  options: GenerateOptions = {},
): Promise<GenerateResult> {
  const prepared = await prepare(await loadBinding(target, options), {
    fromSnapshot: options.fromSnapshot,
  });
  const { binding, model } = prepared;
  const changes = pendingChanges(prepared);
  if (!options.check) applyChanges(changes);
  return {
    out: binding.out,
    changed: [...changes.keys()],
    model,
    warnings: prepared.warnings,
    fromSnapshot: prepared.fromSnapshot !== undefined,
    ...omissions(prepared),
  };
}

/** A target's ABI model: from its headers or, for a built-in that lacks them, from its snapshot. */
export async function readAbi(target: Target, options: TargetOptions = {}): Promise<AbiModel> {
  return (await obtainModel(await loadBinding(target, options))).model;
}

/** What {@link verify} found. */
export interface VerifyResult {
  /** How many facts of the model were put to the C compiler. */
  readonly checked: number;
  /** Those that it contradicts, or that the library's debug information does. */
  readonly failures: readonly { readonly subject: string; readonly message: string }[];
  /** The installed library, and the declared symbols that it lacks. */
  readonly library: Installed;
  /** How far the library's debug information was checked. Absent if there is no library. */
  readonly binary?: BinaryCheck;
}

/** Has the C compiler confirm a target's model, and holds the library's symbols and debug information against it. */
export async function verify(target: Target, options: TargetOptions = {}): Promise<VerifyResult> {
  const binding = await loadBinding(target, options);
  const all = await readAsked(binding);
  for (const { model, notes } of all) refuseEmpty(model, notes, binding.file);
  const results = all.map(({ model, request }) => verifyModel(model, request));
  const model = preferHost(all.map((read) => read.model));
  const library = inspectLibrary(binding.config, model);
  const built = library.found
    ? await verifyBinary(binding.config, library.file, { model })
    : undefined;
  const contradicted = built?.findings.map(({ subject, message }) => ({ subject, message })) ?? [];
  return {
    checked: results.reduce((sum, { checked }) => sum + checked, 0),
    failures: results
      .flatMap(({ failures }, i) => {
        const on = all.length > 1 ? ` (on ${all[i].model.target})` : "";
        return failures.map(({ subject, message }) => ({ subject, message: message + on }));
      })
      .concat(contradicted),
    library,
    binary: built?.binary,
  };
}
