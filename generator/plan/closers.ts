// Each class of handles, and how `dispose()` closes one.
import type { HandleConfig } from "../config/types.js";
import { spellType } from "../model/spell.js";
import type { CType } from "../model/types.js";
import { whyUncallable } from "./by-value.js";
import type { Context } from "./context.js";
import {
  closedBy,
  closersOf,
  configOf,
  handleOfType,
  handleValue,
  holdAlike,
  isPresent,
  typeOfHandle,
  usesOf,
} from "./handles.js";
import { listOf } from "./match.js";
import type { CallPlan, HandlePlan, RecordPlan } from "./types.js";
import { convertInteger } from "./values.js";

/** Why a function cannot close a handle, if it cannot. */
function whyNoCloser(close: string, name: string, context: Context): string | undefined {
  const decl = context.functions.get(close);
  if (!decl) return close.includes("*") ? `"${close}" must be one function's name` : undefined;
  const type = decl.params[closedBy(decl, name, context)]?.type;
  const indirect = type?.kind === "pointer" && handleOfType(type.to, context) === name;
  if (!type || indirect || !["int", "enum", "pointer"].includes(type.kind))
    return `${close} must take the handle, once and by value`;
  const impossible = whyUncallable(decl, context.model);
  return impossible && `${close} cannot be called: ${impossible}`;
}

/** Why `dispose()` cannot supply a closing function's arguments, if it cannot. */
function whyNotSupplied(close: CallPlan, own: number): string | undefined {
  const stray = close.params.findIndex(
    ({ role }, i) => i !== own && role.kind !== "handle" && role.kind !== "fixed",
  );
  if (stray < 0) return undefined;
  const { name = `#${stray + 1}`, type } = close.decl.params[stray];
  return `${close.decl.name} must take the handle, and otherwise only other handles and "fixed" parameters, but ${name} is ${spellType(type)}`;
}

function faultsOf(name: string, config: HandleConfig, context: Context): string[] {
  const closers = closersOf(config);
  return [
    ...closers.map((close) => whyNoCloser(close, name, context)),
    closers.length === 0 && config.type === undefined && 'it needs "close", or else "type"',
    closers.length === 0 && config.finalize && '"finalize" needs "close"',
    ...listOf(config.parent).map(
      (parent) => !configOf(parent, context) && `its parent "${parent}" is not in "handles"`,
    ),
  ].filter((fault) => typeof fault === "string");
}

/** The struct whose fields a handle of this type shows. */
function recordBehind(type: CType, records: ReadonlyMap<string, RecordPlan>): string | undefined {
  const name = type.kind === "pointer" && type.to.kind === "record" ? type.to.name : "";
  return "fields" in (records.get(name) ?? {}) ? name : undefined;
}

/** Each configured handle. `callOf` plans a closing function. */
export function planHandles(
  callOf: (name: string) => CallPlan,
  records: ReadonlyMap<string, RecordPlan>,
  context: Context,
): Map<string, HandlePlan> {
  const handles = new Map<string, HandlePlan>();
  for (const [name, config] of Object.entries(context.config.handles ?? {})) {
    const fault = (message: string): undefined => context.fault(`handles.${name}`, message);
    const faults = faultsOf(name, config, context);
    faults.forEach(fault);
    if (!isPresent(config, context)) continue;
    const type = typeOfHandle(name, context);
    const isHeld = type?.kind === "int" || type?.kind === "enum" || type?.kind === "pointer";
    if (!isHeld && faults.length === 0)
      fault(`no function takes or returns an integer or a pointer of the type "${config.type}"`);

    const stray = isHeld && usesOf(name, context).find((use) => !holdAlike(use, type));
    if (stray) fault(`its "type" matches ${spellType(stray)}, but it is ${spellType(type)}`);

    const [closer] = closersOf(config);
    const call = closer !== undefined && faults.length === 0 ? callOf(closer) : undefined;
    const own = call ? closedBy(call.decl, name, context) : -1;
    const lack = call && whyNotSupplied(call, own);
    if (lack) fault(lack);
    // One at fault is still listed, since the plans of other calls name it.
    const value = isHeld ? handleValue(type, context) : ({ kind: "pointer", to: "void" } as const);
    const hasInvalid = value.kind === "number" && config.invalid !== undefined;
    const invalid = hasInvalid
      ? (convertInteger(String(config.invalid), value.codec) ??
        fault(`${config.invalid} does not fit the handle's type`))
      : undefined;
    const record = type && recordBehind(type, records);
    handles.set(name, {
      name,
      header: (context.functions.get(closer) ?? records.get(record ?? "")?.decl)?.header,
      value,
      record,
      close: call && !lack ? { call, own } : undefined,
      invalid,
      finalize: config.finalize ?? false,
    });
  }
  return handles;
}
