import { spellFunction, spellType } from "../../model/spell.js";
import type { CType, FunctionDecl, Parameter, VariableDecl } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow, count, list } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { isConst, swappedParameters, type Difference } from "./compare-types.js";
import { goneFrom } from "./model-index.js";
import type { Pairing } from "./pair-types.js";
import type { Policy } from "./policy.js";
import { orRestated, typeCauses, type Use } from "./type-causes.js";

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

const parameterRule: Use["ruleFor"] = ({ kind }) => PARAMETER_RULES[kind];

const labelOf = ({ name }: Parameter, i: number): string => name ?? `#${i + 1}`;

export function* functionCauses(pairing: Pairing, policy: Policy): Generator<Cause> {
  for (const [name, old] of pairing.old.functions) {
    const next = pairing.next.functions.get(name);
    if (next) {
      yield* compareFunctions(old, next, pairing, policy);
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

function* compareFunctions(
  old: FunctionDecl,
  next: FunctionDecl,
  pairing: Pairing,
  policy: Policy,
): Generator<Cause> {
  const key: Key = `function:${old.name}`;
  const whole = (rule: RuleName, message: string): Cause => {
    const values = { old: spellFunction(old), new: spellFunction(next) };
    return { rule, key, message, ...values, details: [`was ${values.old}`, `now ${values.new}`] };
  };

  /** Memory that C calls `const` is usually its own, and freeing that aborts the process. */
  function* compare(use: Use, at: number | "result"): Generator<Cause> {
    const causes = typeCauses(use, pairing);
    const [a, b] = [use.old, use.next].map((type) => (at === "result" ? type : pointee(type)));
    if (!policy.frees(old.name, at) || !gainsConst(a, b)) return yield* causes;
    yield* causes.filter(({ rule }) => rule !== "type-restated");
    const values = { old: spellType(use.old), new: spellType(use.next) };
    const message = `${use.label}: ${arrow(values.old, values.new)}, which the config frees`;
    yield { rule: "freed-result-made-const", key, member: use.member, message, ...values };
  }

  const gained = old.returns.kind === "void" && fitsARegister(next.returns);
  const ruleFor = orRestated(gained ? "result-added" : "return-type-changed");
  yield* compare({ key, label: "result", old: old.returns, next: next.returns, ruleFor }, "result");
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
    const member = labelOf(param, i);
    const use = { key, member, label: `parameter ${member}`, old: param.type };
    yield* compare({ ...use, next: next.params[i].type, ruleFor: parameterRule }, i);
  }
}

/** A caller of a `void` function already takes such a register to be overwritten. */
function fitsARegister(type: CType): boolean {
  const { kind } = type;
  return (
    kind === "bool" || ((kind === "int" || kind === "enum" || kind === "float") && type.size <= 8)
  );
}

function pointee(type: CType | undefined): CType | undefined {
  return type?.kind === "pointer" ? type.to : undefined;
}

/** Whether anything that a pointer leads to is newly `const`. */
function gainsConst(old: CType | undefined, next: CType | undefined): boolean {
  const [a, b] = [pointee(old), pointee(next)];
  return !!a && !!b && ((isConst(b) && !isConst(a)) || gainsConst(a, b));
}

export function compareSymbols<T extends FunctionDecl | VariableDecl>(
  key: Key,
  old: T,
  next: T,
): Cause[] {
  const [a, b] = [old.linkName ?? old.name, next.linkName ?? next.name];
  if (a === b) return [];
  return [{ rule: "link-name-changed", key, message: `symbol ${arrow(a, b)}`, old: a, new: b }];
}
