import { spellType } from "../../model/spell.js";
import type { CType } from "../../model/types.js";
import type { RuleName } from "../rules.js";
import { arrow } from "../words.js";
import type { Cause, Key } from "./cause.js";
import { changesMeaning, compareTypes, type Difference } from "./compare-types.js";
import type { Pairing } from "./pair-types.js";

/** A field, parameter, result or variable, in both models. */
export interface Use {
  readonly key: Key;
  /** How a message names it: `field depth`. */
  readonly label: string;
  readonly member?: string;
  readonly old: CType;
  readonly next: CType;
  /** The rule that a difference falls under here, if any. */
  readonly ruleFor: (difference: Difference) => RuleName | undefined;
}

/** One rule for any change of meaning; the rest is a restatement. */
export function orRestated(rule: RuleName): Use["ruleFor"] {
  return (difference) => (changesMeaning(difference) ? rule : "type-restated");
}

/** What changed in one use of a type. A typedef's change is laid to the typedef. */
export function typeCauses(use: Use, pairing: Pairing): Cause[] {
  const differences = compareTypes(use.old, use.next, pairing);
  if (differences.length === 0) return [];

  const causes = differences.flatMap((difference): Cause[] => {
    const { typedef, length } = difference;
    if (!typedef) return [];
    const values = spellBoth(typedef.old, typedef.next);
    const message = arrow(values.old, values.new);
    const key: Key = `typedef:${typedef.name}`;
    const rule = changesMeaning(difference) ? "typedef-changed" : "type-restated";
    return [{ rule, key, user: use.key, message, length, ...values }];
  });

  const own = differences.filter((found) => !found.typedef && use.ruleFor(found));
  const worst = own.find(changesMeaning) ?? own.find(({ kind }) => kind !== "restated") ?? own[0];
  const rule = worst && use.ruleFor(worst);
  if (rule) {
    const values = spellBoth(use.old, use.next);
    const message = `${use.label}: ${arrow(values.old, values.new)}`;
    causes.push({
      rule,
      key: use.key,
      member: use.member,
      message,
      length: worst.length,
      ...values,
    });
  }
  return causes;
}

/** Spells two types without their typedefs, adding whatever it takes to tell them apart. */
function spellBoth(a: CType, b: CType): { old: string; new: string } {
  const spell = (type: CType): string => spellType({ ...type, const: undefined });
  const [old, next] = [spell(a), spell(b)];
  return old === next ? { old: old + aside(a), new: next + aside(b) } : { old, new: next };
}

function aside(type: CType): string {
  switch (type.kind) {
    case "pointer":
      return type.length === undefined ? aside(type.to) : ` (${type.length} long)`;
    case "array":
      return aside(type.of);
    case "function":
      return ` (taking ${type.params.map(({ name }) => name ?? "_").join(", ")})`;
    case "int":
      return ` (${type.signed ? "signed" : "unsigned"}, ${8 * type.size} bits)`;
    default:
      return "size" in type ? ` (${8 * type.size} bits)` : "";
  }
}
