import { join } from "node:path";
import { builtInNames, loadBinding, type Binding } from "../config/load.js";
import { headerRequest } from "../config/locate.js";
import { InputError } from "../errors.js";
import { preprocessAhead } from "../preprocess/preprocess.js";
import { shown, targetOptions, type TargetFlags } from "./common.js";
import { optimiseLater } from "./engine.js";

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

async function readAhead(binding: Binding): Promise<void> {
  try {
    await preprocessAhead(headerRequest(binding));
  } catch {
    // Reading the header meets the fault again, and knows what to make of it.
  }
}

export async function runGenerate(
  targets: readonly string[],
  flags: GenerateFlags,
): Promise<number> {
  const bindings = await loadAll(targets, flags);
  const reading = flags.fromSnapshot ? undefined : readAhead(bindings[0]);
  const { writeBindings } = await import("./write-bindings.js");
  if (reading) (await import("../parse/syntax.js")).loadParser();
  optimiseLater();
  await reading;
  return writeBindings(bindings, flags);
}
