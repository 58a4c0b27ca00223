import { spellFunction, spellType } from "../../model/spell.js";
import type { FunctionDecl, Parameter, VariableDecl } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow, count, list } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { swappedParameters, type Difference } from "./compare-types.js";
import { goneFrom } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import { orRestated, typeCauses } from "./type-causes.js";

const PARAMETER_RULES: Record<Difference["kind"], RuleName | undefined> = {
  type: "parameter-type-changed",
  signedness: "signedness-changed",
  pointee: "pointee-changed",
  length: "array-length-changed",
  callback: "callback-changed",
  "const-removed": "const-removed",
  "const-added": undefined,
  restated: "type-restated",
};

const labelOf = ({ name }: Parameter, i: number): string => name ?? `#${i + 1}`;

export function* functionCauses(pairing: Pairing): Generator<Cause> {
  for (const [name, old] of pairing.old.functions) {
    const next = pairing.next.functions.get(name);
    if (next) {
      yield* compareFunctions(old, next, pairing);
    } else {
      const message = goneFrom(pairing.next, name);
      yield { rule: "function-removed", key: `function:${name}`, message, old: spellFunction(old) };
    }
  }
  for (const [name, next] of pairing.next.functions) {
    if (pairing.old.functions.has(name)) continue;
    const spelled = spellFunction(next);
    yield { rule: "function-added", key: `function:${name}`, message: spelled, new: spelled };
  }
}

export function* variableCauses(pairing: Pairing): Generator<Cause> {
  for (const [name, old] of pairing.old.variables) {
    const key: Key = `variable:${name}`;
    const next = pairing.next.variables.get(name);
    if (!next) {
      const message = goneFrom(pairing.next, name);
      yield { rule: "variable-removed", key, message, old: spellType(old.type) };
      continue;
    }
    const ruleFor = orRestated("variable-type-changed");
    yield* typeCauses({ key, label: "type", old: old.type, next: next.type, ruleFor }, pairing);
    yield* compareSymbols(key, old, next);
  }
  for (const [name, { type }] of pairing.next.variables) {
    if (pairing.old.variables.has(name)) continue;
    const message = `a variable of type ${spellType(type)}`;
    yield { rule: "variable-added", key: `variable:${name}`, message, new: spellType(type) };
  }
}

function* compareFunctions(
  old: FunctionDecl,
  next: FunctionDecl,
  pairing: Pairing,
): Generator<Cause> {
  const key: Key = `function:${old.name}`;
  const whole = (rule: RuleName, message: string): Cause => {
    const values = { old: spellFunction(old), new: spellFunction(next) };
    return { rule, key, message, ...values, details: [`was ${values.old}`, `now ${values.new}`] };
  };

  const result = { key, label: "result", old: old.returns, next: next.returns };
  yield* typeCauses({ ...result, ruleFor: orRestated("return-type-changed") }, pairing);
  yield* compareSymbols(key, old, next);
  if (old.variadic !== next.variadic) {
    yield whole("variadic-changed", next.variadic ? "now variadic" : "no longer variadic");
  }
  if (old.convention !== next.convention) {
    const [a, b] = [old.convention ?? "default", next.convention ?? "default"];
    yield { rule: "calling-convention-changed", key, message: arrow(a, b), old: a, new: b };
  }
  if (old.params.length !== next.params.length) {
    const message = `takes ${count(next.params.length, "parameter")}, not ${old.params.length}`;
    yield whole("parameter-count-changed", message);
    return;
  }

  const moves = swappedParameters(old, next, pairing);
  if (moves.length > 0) {
    const moved = moves.map(([i, j]) => `${old.params[i].name} #${i + 1} → #${j + 1}`);
    yield whole("parameters-reordered", `parameters changed places: ${list(moved)}`);
  }
  const disturbed = new Set(moves.flat());
  for (const [i, param] of old.params.entries()) {
    if (disturbed.has(i)) continue;
    const label = `parameter ${labelOf(param, i)}`;
    const use = { key, label, old: param.type, next: next.params[i].type };
    yield* typeCauses({ ...use, ruleFor: ({ kind }) => PARAMETER_RULES[kind] }, pairing);
  }
}

function compareSymbols<T extends FunctionDecl | VariableDecl>(key: Key, old: T, next: T): Cause[] {
  const [a, b] = [old.linkName ?? old.name, next.linkName ?? next.name];
  if (a === b) return [];
  return [{ rule: "link-name-changed", key, message: `symbol ${arrow(a, b)}`, old: a, new: b }];
}
