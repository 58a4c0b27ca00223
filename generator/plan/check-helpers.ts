import type { Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { helpersOf } from "./check-config.js";
import type { CallPlan, Plan } from "./types.js";

interface Use {
  readonly name: string;
  readonly argumentCount: number;
  readonly by: string;
}

function usesIn(call: CallPlan): Use[] {
  const by = call.decl.name;
  // A guard's helper gets the value and its name.
  const guards = call.params
    .flatMap((param) => param.guards)
    .flatMap(({ check, convert }) => [check ?? [], convert ?? []].flat());
  return [
    ...helpersOf(call).map(({ name, args }) => ({ name, argumentCount: args.length, by })),
    ...guards.map((name) => ({ name, argumentCount: 2, by })),
  ];
}

/**
 * Refuses a call of a helper that is not there, or that would get too few arguments.
 * Working from a snapshot needs none of the sources, so then the whole module may be absent.
 */
export async function checkHelpers(
  binding: Binding,
  plan: Plan,
  fromSnapshot = false,
): Promise<void> {
  const { helpers } = binding.config;
  const uses = [...plan.calls.values(), ...plan.entries.values()].flatMap(usesIn);
  // Reading a module takes the TypeScript compiler. Our own build has done that for the built-ins.
  if (helpers === undefined || uses.length === 0 || binding.kind === "built-in") return;
  const exported = (await import("../config/helper-exports.js")).helperExports(
    binding,
    !fromSnapshot,
  );
  if (!exported) return;

  const faults = new Map<string, string>();
  for (const { name, argumentCount, by } of uses) {
    const needs = exported.get(name);
    const fault =
      needs === undefined
        ? `${helpers} exports no function "${name}"`
        : argumentCount < needs.length &&
          `${name}(${needs.join(", ")}) would get ${argumentCount} of its ${needs.length} arguments`;
    if (fault && !faults.has(fault)) faults.set(fault, `the rules for ${by}: ${fault}`);
  }
  if (faults.size > 0)
    throw new InputError([...faults.values()].join(`\n${binding.file}: `), binding.file);
}
