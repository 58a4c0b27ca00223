import type { HandleConfig } from "../config/types.js";
import type { CType } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import { listOf, matchesType } from "./match.js";
import type { CallPlan, HandlePlan, Value } from "./types.js";
import { convertInteger, valueOf } from "./values.js";

export const closersOf = ({ close }: HandleConfig): readonly string[] => listOf(close);

/** The configured handle whose C type this is. */
export function handleOfType(type: CType, context: Context): string | undefined {
  const handles = Object.entries(context.config.handles ?? {});
  const bare = type.kind === "pointer" ? { ...type, to: { ...type.to, const: undefined } } : type;
  return handles.find(
    ([, handle]) =>
      context.functions.has(closersOf(handle)[0]) &&
      (matchesType(handle.type, type) || matchesType(handle.type, bare)),
  )?.[0];
}

/** Whether a rule's handle is configured, and is there in these headers. */
export function hasHandle(
  name: string | undefined,
  where: string,
  context: Context,
): name is string {
  const { handles = {} } = context.config;
  if (name !== undefined && Object.hasOwn(handles, name))
    return context.functions.has(closersOf(handles[name])[0]);
  return context.fault(where, `"handles" has no "${name}"`) ?? false;
}

/** Whether some value of this type stands for no handle. */
export function canBeAbsent(name: string, type: CType, where: string, context: Context): boolean {
  if (type.kind === "pointer" || context.config.handles?.[name].invalid !== undefined) return true;
  return context.fault(where, `this needs handles.${name} to give its "invalid" value`) ?? false;
}

/** A handle is only ever compared, so one of 64 bits is a bigint whatever its C type. */
export function handleValue(type: CType, context: Context): Value {
  if (type.kind !== "int" || type.size !== 8) return valueOf(type, context);
  return { kind: "number", codec: type.signed ? "int64" : "uint64" };
}

/** Each configured handle. `callOf` plans a closing function. */
export function planHandles(
  callOf: (name: string) => CallPlan,
  context: Context,
): Map<string, HandlePlan> {
  const handles = new Map<string, HandlePlan>();
  for (const [name, config] of Object.entries(context.config.handles ?? {})) {
    const { finalize = false } = config;
    const [close] = closersOf(config);
    const decl = context.functions.get(close);
    if (!decl) continue;
    const type = decl.params.at(0)?.type;
    const indirect = type?.kind === "pointer" && handleOfType(type.to, context) === name;
    if (!type || indirect || decl.params.length > 1 || whyUncallable(decl, context.model)) {
      context.fault(`handles.${name}`, `${close} must take the handle and nothing else`);
      continue;
    }
    const value = handleValue(type, context);
    const hasInvalid = value.kind === "number" && config.invalid !== undefined;
    const invalid = hasInvalid
      ? (convertInteger(String(config.invalid), value.codec) ??
        context.fault(`handles.${name}`, `${config.invalid} does not fit the handle's type`))
      : undefined;
    handles.set(name, { name, value, close: callOf(close), invalid, finalize });
  }
  return handles;
}
