// The parameters of a function pointer that rules describe, on their way from C or to it.
import type { HandleKind } from "../lifetimes/handle-kind.js";
import { Box } from "../memory/box.js";
import type { Handle } from "../memory/handle.js";
import { copyFrom, copyTo, listAt, valueAt } from "../memory/memory.js";
import { lendPointer } from "../memory/pass-pointer.js";
import type { Codec, Unit } from "../values/codec.js";
import { lengthToNull, packToNull } from "../values/list.js";
import type { Numeric, TypedArray } from "../values/scalars.js";
import { decodeUnits, encodeUnits, textAt } from "../values/stored-text.js";
import { string } from "../values/text.js";
import { count, expectLength, inputArray, inputList, pack, unpack } from "./array-arguments.js";
import type { Scope } from "./scope.js";

/** How many elements: a number, the parameter at an index, or as many as come before a NULL. */
export type ArgumentLength = number | { readonly at: number } | "NULL";

/** What one parameter of a function pointer means. Null leaves it as it is declared. */
export type ArgumentRule =
  | null
  | { readonly as: "count" }
  | { readonly as: "fixed"; readonly value: unknown }
  | { readonly as: "handle"; readonly kind: unknown }
  | { readonly as: "text"; readonly unit: Unit; readonly length?: { readonly at: number } }
  | { readonly as: "value" | "box"; readonly of: Codec<unknown> }
  | {
      /** An array is a typed one. Handles are of the class `kind`. */
      readonly as: "array" | "list" | "handles";
      readonly kind?: unknown;
      readonly of: Codec<unknown>;
      readonly length: ArgumentLength;
      /** The function changes it. */
      readonly written?: boolean;
    };

type Ending = Pick<Scope, "defer">;
type Run = ArgumentRule & { as: "array" | "list" | "handles" };
type AnyKind = HandleKind<Handle<bigint>, bigint>;
type Numbers = Numeric<number, TypedArray>;

/** Whether JavaScript neither gives nor gets this parameter. */
export const isHidden = (rule: ArgumentRule): boolean =>
  rule?.as === "count" || rule?.as === "fixed";

function runFrom(
  rule: Run,
  address: bigint | null,
  args: readonly unknown[],
  visit: Ending,
): unknown {
  const { of, length } = rule;
  const size =
    length === "NULL"
      ? lengthToNull(of, address)
      : count(typeof length === "number" ? length : args[length.at], "the length that C gave");
  if (rule.as === "handles")
    return listAt(of, address, size).map((value) =>
      (rule.kind as AnyKind).visit(value as 0n, visit),
    );
  if (rule.as === "list") {
    const values = listAt(of, address, size);
    const written = (): DataView => {
      expectLength(values, size, "the callback's list");
      return pack(of, size, inputList(of, values, "the callback's list"));
    };
    if (rule.written && address) visit.defer(() => copyTo(address, written()));
    return values;
  }
  const array = new (of as Numbers).Array(copyFrom(address, size * of.size));
  if (rule.written && address) visit.defer(() => copyTo(address, array));
  return array;
}

/** What a callback gets for one of C's `args`. `visit` ends when the callback returns. */
export function fromC(
  rule: ArgumentRule,
  i: number,
  args: readonly unknown[],
  visit: Ending,
): unknown {
  const address = args[i] as bigint | null;
  switch (rule?.as) {
    case "handle":
      return (rule.kind as AnyKind).visit(address, visit);
    case "text": {
      if (!rule.length || !address) return textAt(address, rule.unit);
      const size = count(args[rule.length.at], "the length that C gave") * rule.unit;
      return decodeUnits(new Uint8Array(copyFrom(address, size)), rule.unit);
    }
    case "value":
      return address && valueAt(rule.of, address);
    case "box": {
      let open = true;
      visit.defer(() => (open = false));
      const where = (): bigint => {
        if (open) return address!;
        throw new TypeError("this box was only lent to a callback, which has returned");
      };
      return address && new Box(() => rule.of, where);
    }
    case "array":
    case "list":
    case "handles":
      return runFrom(rule, address, args, visit);
    default:
      return address;
  }
}

function runTo(rule: Run, given: unknown, name: string, counted: Counted, scope: Scope): unknown {
  const { of, length } = rule;
  const values =
    rule.as === "handles"
      ? inputList(rule.kind as AnyKind, given, name).map(({ value }) => value)
      : rule.as === "array"
        ? inputArray(of as Numbers, given, name)
        : inputList(of, given, name);
  if (length === "NULL") return packToNull(of, Array.from<unknown>(values), name);
  if (typeof length === "number") expectLength(values, length, name);
  else counted(length.at, values.length);
  if (!Array.isArray(values)) return values;
  const packed = pack(of, values.length, values);
  if (rule.written) scope.defer(() => Object.assign(given as unknown[], unpack(of, packed)));
  return packed;
}

/** Notes the length that an argument gives the parameter at an index. */
export type Counted = (at: number, length: number) => void;

/** What C gets for an argument that a rule describes. */
export function toC(
  rule: NonNullable<ArgumentRule>,
  given: unknown,
  name: string,
  counted: Counted,
  scope: Scope,
): unknown {
  if (rule.as === "fixed") return rule.value;
  if (given === null || rule.as === "count") return null;
  switch (rule.as) {
    case "handle":
      return (rule.kind as AnyKind).check(given, name).value;
    case "text": {
      const bytes = encodeUnits(`${string.check(given, name)}\0`, rule.unit);
      if (rule.length) counted(rule.length.at, bytes.length / rule.unit - 1);
      return bytes;
    }
    case "value":
      return pack(rule.of, 1, [rule.of.check(given, name)]);
    case "box":
      return lendPointer(given, name, { size: rule.of.size, array: (rule.of as Numbers).Array });
    default:
      return runTo(rule, given, name, counted, scope);
  }
}
