import { findRecord } from "../model/measure.js";
import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { configOf, isPresent } from "./handles.js";
import { parameterIndex } from "./match.js";
import type { HelperArgument, HelperPlan } from "./types.js";

const CALL = /^\s*([A-Za-z_$][\w$]*)\s*\((.*)\)\s*$/s;
const ARGUMENT = /\s*("[^"]*"|'[^']*'|[^\s,"'()]+)\s*(?:,|$)/gy;
const WORDS: Readonly<Record<string, boolean | null>> = { true: true, false: false, null: null };

function resolve(
  word: string,
  decl: FunctionDecl,
  context: Context,
  inWrap: boolean,
): HelperArgument | undefined {
  if (/^["']/.test(word)) return { kind: "literal", value: word.slice(1, -1) };
  if (!Number.isNaN(Number(word))) return { kind: "literal", value: Number(word) };
  if (Object.hasOwn(WORDS, word)) return { kind: "literal", value: WORDS[word] };
  const index = parameterIndex(decl, word);
  if (index >= 0) return { kind: "parameter", index };
  if (word === "args" || (inWrap && (word === "call" || word === "options"))) return { kind: word };
  if (context.functions.has(word)) return { kind: "function", name: word };
  if (findRecord(word, context.model)?.size !== undefined) return { kind: "record", name: word };
  if (context.enums.has(word)) return { kind: "enum", name: word };
  if (context.constants.has(word)) return { kind: "constant", name: word };
  const handle = configOf(word, context);
  if (handle && isPresent(handle, context)) return { kind: "handle", name: word };
  const integer = context.integer(word);
  if (integer !== undefined) return { kind: "literal", value: Number(integer) };
  return inWrap && word === "unchecked" ? { kind: word } : undefined;
}

/** A config's call of a helper, with each argument resolved. Undefined if one is missing. */
export function planHelperCall(
  text: string,
  decl: FunctionDecl,
  where: string,
  context: Context,
  inWrap = false,
): HelperPlan | undefined {
  const [, name, list = ""] = CALL.exec(text) ?? [];
  const words = [...list.matchAll(ARGUMENT)];
  if (
    !name ||
    words
      .map(([whole]) => whole)
      .join("")
      .trim() !== list.trim()
  ) {
    return context.fault(
      where,
      `"${text}" must be a call whose arguments are names, numbers or quoted text`,
    );
  }
  if (!context.config.helpers)
    return context.fault(where, `"${text}" needs the config to name its "helpers" module`);
  const args = words.map(
    ([, word]) =>
      resolve(word, decl, context, inWrap) ??
      context.unknown(where, `parameter of ${decl.name}, or anything else, named`, word),
  );
  return args.every((arg) => arg !== undefined) ? { name, args } : undefined;
}
