import { join } from "node:path";
import type { Binding } from "../config/load.js";
import { pendingChanges, prepare, type Prepared } from "../generate.js";
import { applyChanges } from "../output.js";
import { packageRoot } from "../package-root.js";
import { counted, say, shown, warn } from "./common.js";
import type { GenerateFlags } from "./generate.js";
import { printNotices } from "./notices.js";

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

/** Renders and writes bindings, tells the user of them, and gives the exit code. */
export async function writeBindings(
  bindings: readonly Binding[],
  flags: GenerateFlags,
): Promise<number> {
  // Every target is rendered before any is written, so that a fault in one leaves all the output whole.
  const all: Prepared[] = [];
  for (const binding of bindings) all.push(await prepare(binding, flags));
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
