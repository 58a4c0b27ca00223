import { join } from "node:path";
import { builtInNames, loadBinding, type Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { pendingChanges, prepare, type Prepared } from "../generate.js";
import { applyChanges } from "../output.js";
import { packageRoot } from "../package-root.js";
import { counted, say, shown, targetOptions, warn, type TargetFlags } from "./common.js";
import { printNotices } from "./notices.js";

export interface GenerateFlags extends TargetFlags {
  readonly check?: boolean;
  readonly fromSnapshot?: boolean;
  readonly verbose?: boolean;
}

async function loadAll(targets: readonly string[], flags: GenerateFlags): Promise<Binding[]> {
  const bindings: Binding[] = [];
  for (const target of new Set(targets.length > 0 ? targets : builtInNames())) {
    const binding = await loadBinding(target, targetOptions(flags));
    // Several bindings get a folder each.
    const out =
      flags.out !== undefined && targets.length !== 1 && join(flags.out, binding.config.name);
    bindings.push(out ? await loadBinding(target, targetOptions({ ...flags, out })) : binding);
  }
  for (const key of ["out", "snapshot"] as const) {
    const twin = bindings.find(
      (binding, i) => bindings.findIndex((other) => other[key] === binding[key]) < i,
    );
    if (twin)
      throw new InputError(
        `another target also writes ${shown(twin[key])}; give this one its own "${key}"`,
        twin.file,
      );
  }
  return bindings;
}

function summary({ plan, model, models }: Prepared): string {
  const wrappers = [...plan.calls.values()].filter((call) => !call.internal).length;
  const parts = [
    counted(wrappers, "function"),
    counted(plan.records.size, "record"),
    counted(model.enums.length, "enum"),
    counted(model.constants.length, "constant"),
  ];
  const targets = models.map(({ target }) => target);
  return parts.join(", ") + (targets.length > 1 ? `; for ${targets.join(", ")}` : "");
}

/** Regenerating a built-in does not by itself change what `misr-bindgen/<name>` imports. */
function nextStep({ config: { name }, out }: Binding): string {
  return out === join(packageRoot, "generated", name)
    ? `run npm run build, so that misr-bindgen/${name} has the change`
    : `import it from ${shown(out)}; misr-bindgen/${name} is as it was`;
}

export async function runGenerate(
  targets: readonly string[],
  flags: GenerateFlags,
): Promise<number> {
  // Every target is rendered before any is written, so that a fault in one leaves all the output whole.
  const all: Prepared[] = [];
  for (const binding of await loadAll(targets, flags)) all.push(await prepare(binding, flags));
  const changes = all.map(pendingChanges);
  all.forEach((prepared) => printNotices(prepared, flags.verbose));
  for (const { binding, previous, models, notes } of all) {
    // The audit is loaded only for an upgrade.
    if (previous) await (await import("./diff.js")).printUpgrade(binding, previous, models, notes);
  }
  if (!flags.check) applyChanges(new Map(changes.flatMap((change) => [...change])));

  all.forEach((prepared, i) => {
    const { config, out } = prepared.binding;
    if (flags.check) for (const file of changes[i].keys()) warn(`${shown(file)}: out of date`);
    const state =
      changes[i].size === 0
        ? "is up to date"
        : flags.check
          ? "is out of date; run generate"
          : "is written";
    say(`${config.name}: ${shown(out)} ${state} (${summary(prepared)})`);
    if (prepared.binding.kind === "built-in" && prepared.previous && !flags.check)
      warn(`${config.name}: ${nextStep(prepared.binding)}`);
  });
  return flags.check && changes.some((change) => change.size > 0) ? 1 : 0;
}
