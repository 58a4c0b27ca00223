import type { HandleConfig, ParameterRule } from "../config/types.js";
import type { CType, FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { listOf, matchesFunction, matchesParameter, matchesType } from "./match.js";
import type { Value } from "./types.js";
import { pointeeName, valueOf } from "./values.js";

export const closersOf = ({ close }: HandleConfig): readonly string[] => listOf(close);

export function configOf(name: string | undefined, context: Context): HandleConfig | undefined {
  const { handles = {} } = context.config;
  return name !== undefined && Object.hasOwn(handles, name) ? handles[name] : undefined;
}

/** Whether these headers have a handle. One whose closing function they lack is left out. */
export function isPresent(handle: HandleConfig, context: Context): boolean {
  const [close] = closersOf(handle);
  return close === undefined ? handle.type !== undefined : context.functions.has(close);
}

/** The configured handle whose C type this is. */
export function handleOfType(type: CType, context: Context): string | undefined {
  const handles = Object.entries(context.config.handles ?? {});
  const bare =
    type.kind === "pointer" && type.to.const
      ? { ...type, to: { ...type.to, const: undefined } }
      : type;
  return handles.find(
    ([, handle]) =>
      handle.type !== undefined &&
      isPresent(handle, context) &&
      (matchesType(handle.type, type) || matchesType(handle.type, bare)),
  )?.[0];
}

/** The first rule that matches a parameter, whether or not it fits. */
export function ruleOf(
  decl: FunctionDecl,
  index: number,
  context: Context,
): ParameterRule | undefined {
  return context.config.parameters?.find(
    (rule) => matchesFunction(rule, decl.name) && matchesParameter(rule, decl, index),
  );
}

/** The handle that a parameter is, by a rule or by its type. */
export function handleAt(decl: FunctionDecl, index: number, context: Context): string | undefined {
  const rule = ruleOf(decl, index, context);
  const named = rule?.as === "handle" || rule?.as === "consumed" ? rule.handle : undefined;
  if (rule?.as === "fixed") return undefined;
  return configOf(named, context) ? named : handleOfType(decl.params[index].type, context);
}

/** Which parameter of a closing function is the handle that it closes, or −1 if that is not clear. */
export function closedBy(decl: FunctionDecl, handle: string, context: Context): number {
  const all = [...decl.params.keys()];
  if (all.length === 1) return 0;
  const ours = all.filter((i) => handleAt(decl, i, context) === handle);
  const candidates =
    ours.length > 1
      ? ours.filter((i) => ruleOf(decl, i, context)?.as === "consumed")
      : ours.length === 1
        ? ours
        : all.filter(
            (i) => !handleAt(decl, i, context) && ruleOf(decl, i, context)?.as !== "fixed",
          );
  return candidates.length === 1 ? candidates[0] : -1;
}

/** A handle's C type, as its closing function takes it or as some declaration spells it. */
export function typeOfHandle(name: string, context: Context): CType | undefined {
  const [close] = closersOf(configOf(name, context)!);
  const decl = context.functions.get(close);
  if (decl) return decl.params[closedBy(decl, name, context)]?.type;
  return usesOf(name, context)[0];
}

/** Every type in a signature that a handle's `type` matches. */
export function usesOf(name: string, context: Context): CType[] {
  if (configOf(name, context)?.type === undefined) return [];
  const signatures = [
    ...context.functions.values(),
    ...[...context.functionTypes.values()].map(({ signature }) => signature),
  ];
  return signatures
    .flatMap(({ returns, params }) => [returns, ...params.map((param) => param.type)])
    .flatMap((type) => (type.kind === "pointer" ? [type, type.to] : [type]))
    .filter((type) => handleOfType(type, context) === name);
}

/** Whether two types are both pointers, or are integers that JavaScript holds in the same way. */
export function holdAlike(a: CType, b: CType): boolean {
  const formOf = (type: CType): string =>
    type.kind === "int" || type.kind === "enum" ? `${type.size === 8}` : type.kind;
  return formOf(a) === formOf(b);
}

/** Whether a rule's handle is configured, is there in these headers, and can be of this type. */
export function fitsHandle(
  name: string | undefined,
  type: CType,
  where: string,
  context: Context,
): name is string {
  const handle = configOf(name, context);
  if (!handle) {
    const fault = name === undefined ? 'this needs a "handle"' : `"handles" has no "${name}"`;
    return context.fault(where, fault) ?? false;
  }
  if (!isPresent(handle, context) || (type.kind !== "int" && type.kind !== "pointer")) return false;
  const own = typeOfHandle(name!, context);
  return !own || holdAlike(own, type);
}

/** Whether some value of this type stands for no handle. */
export function canBeAbsent(name: string, type: CType, where: string, context: Context): boolean {
  if (type.kind === "pointer" || context.config.handles?.[name].invalid !== undefined) return true;
  return context.fault(where, `this needs handles.${name} to give its "invalid" value`) ?? false;
}

/** A handle is only ever compared, so one of 64 bits is a bigint whatever its C type. */
export function handleValue(type: CType, context: Context): Value {
  if (type.kind === "pointer") return { kind: "pointer", to: pointeeName(type.to) };
  if (type.kind !== "int" || type.size !== 8) return valueOf(type, context);
  return { kind: "number", codec: type.signed ? "int64" : "uint64" };
}

/** The handles that a handle's closing function needs besides itself. */
export function contextsOf(name: string, context: Context): string[] {
  const decl = context.functions.get(closersOf(configOf(name, context)!)[0]);
  const own = decl && closedBy(decl, name, context);
  return (decl?.params ?? []).flatMap((_, i) =>
    i === own ? [] : (handleAt(decl!, i, context) ?? []),
  );
}

/** The handles that one lives within. */
export function parentsOf(name: string, context: Context): string[] {
  const declared = listOf(configOf(name, context)!.parent).filter((parent) => {
    const config = configOf(parent, context);
    return config && isPresent(config, context);
  });
  return [...new Set([...declared, ...contextsOf(name, context)])];
}

/** These handles, and all that they live within. */
export function lineageOf(names: readonly string[], context: Context): Set<string> {
  const found = new Set(names);
  for (const name of found) parentsOf(name, context).forEach((parent) => found.add(parent));
  return found;
}
