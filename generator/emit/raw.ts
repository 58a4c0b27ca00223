import { findRecord } from "../model/measure.js";
import type { CType, Declaration, FunctionDecl, RecordDecl, Signature } from "../model/types.js";
import { whyUncallable } from "../plan/by-value.js";
import { isChar } from "../plan/match.js";
import { NameScope } from "../plan/name-scope.js";
import { asIdentifier, keywords } from "../text/spelling.js";
import type { Role } from "../plan/types.js";
import { isPlainString } from "../plan/values.js";
import { braces, call, code, join, list, PURE, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import type { Module } from "./module.js";
import { signatureCode } from "./natives.js";
import { koffiScalar, RawLayouts } from "./raw-layouts.js";
import { rawParameters, rawResult } from "./raw-types.js";
import { mapTargets, type ByTarget } from "./targets/choose.js";
import { rawLayouts, rawSymbols, type RawLayout, type RawSymbol } from "./targets/raw.js";
import { literal } from "./text.js";

const NEEDED = new Set(["koffi", "rt", "library", "then", "text", "out", "inout"]);

/** Short names for what signatures say again and again. */
const SHORTHANDS = {
  text: 'const text = "const char *";',
  out: "const out = (type: Parameters<typeof koffi.out>[0]) => koffi.out(koffi.pointer(type));",
  inout:
    "const inout = (type: Parameters<typeof koffi.out>[0]) => koffi.inout(koffi.pointer(type));",
};

/** Writes C types as koffi takes them in a signature. */
class RawTypes {
  /** The declarations of the shorthands so far used. */
  readonly shorthands = new Set<string>();

  constructor(
    private readonly module: Module,
    private readonly layouts: RawLayouts,
    private readonly nameOf: (record: string) => string,
  ) {}

  short(name: keyof typeof SHORTHANDS): string {
    this.shorthands.add(SHORTHANDS[name]);
    return name;
  }

  byValue(type: CType): Printable {
    if (type.kind !== "record")
      return isPlainString(type) ? this.short("text") : koffiScalar(type)!;
    const { model, passedAs } = this.module.plan;
    return this.layouts.passesWell(findRecord(type.name, model)!)
      ? this.nameOf(type.name)
      : code`${rt.standInType}(${literal(passedAs.get(type.name))})`;
  }

  #prototype({ returns, params }: Signature): Code {
    return code`koffi.proto(${this.byValue(returns)}, [${join(params.map(({ type }) => this.byValue(type)))}])`;
  }

  parameter(type: CType, role: Role | undefined): Printable {
    if (type.kind !== "pointer") return this.byValue(type);
    const { to } = type;
    const { model } = this.module.plan;
    if (isChar(to) && (to.const || role?.kind === "value")) return this.short("text");
    if (to.kind === "function")
      return to.variadic || to.unprototyped || whyUncallable(to, model)
        ? '"void *"'
        : code`koffi.pointer(${this.#prototype(to)})`;
    const target =
      to.kind === "record"
        ? findRecord(to.name, model)?.size && this.nameOf(to.name)
        : to.kind !== "void" && koffiScalar(to);
    if (!target) return '"void *"';
    const direction =
      role && "direction" in role
        ? role.direction
        : role?.kind === "allocated"
          ? "output"
          : "inout";
    const isRead = to.const || direction === "input";
    return `${isRead ? "koffi.pointer" : this.short(direction === "output" ? "out" : "inout")}(${target})`;
  }
}

function refusal(decl: Declaration, open: string, reason: string, module: Module): Code {
  const unsupported = code`${module.shared("library")}.unsupported`;
  return code`${open} = ${PURE}${call(unsupported, literal(decl.name), literal(reason))};`;
}

function functionCode(decl: FunctionDecl, open: string, types: RawTypes, module: Module): Code {
  const library = module.shared("library");
  const reason = module.plan.uncallable.get(decl.name);
  if (reason) return refusal(decl, open, reason, module);
  const plan = module.plan.calls.get(decl.name);
  const isText =
    isPlainString(decl.returns) || (plan?.result.kind === "string" && !plan.result.release);
  const params = [
    ...decl.params.map(({ type }, i) => types.parameter(type, plan?.params[i].role)),
    ...(decl.variadic ? ['"..."'] : []),
  ];
  const signature = signatureCode(
    isText ? types.short("text") : types.byValue(decl.returns),
    params,
  );
  return module.render("raw-function", {
    declaration: open,
    parameters: rawParameters(decl, (i) => plan?.params[i].role),
    result: rawResult(decl.returns, isText),
    library,
    symbol: literal(decl.linkName ?? decl.name),
    signature,
  });
}

/** What one target has in the raw layer. */
interface RawParts {
  readonly layouts: readonly RawLayout[];
  readonly functions: readonly RawSymbol[];
  readonly variables: readonly RawSymbol[];
  readonly aliases: readonly string[];
  /** It is whole only once the functions have been written. */
  readonly shorthands: ReadonlySet<string>;
}

function rawParts(module: Module): RawParts {
  const { model, records } = module.plan;
  const locals = new NameScope((name) => keywords.has(name) || NEEDED.has(name));
  const exported = new NameScope((name) => name === "then" || name === "default");
  const aliases: string[] = [];
  const declare = (wanted: string): { local: string; open: string } => {
    const name = exported.fresh(asIdentifier(wanted));
    const local = locals.fresh(name);
    if (local !== name) aliases.push(`${local} as ${name}`);
    return { local, open: `${local === name ? "export " : ""}const ${local}` };
  };

  const functions = [...model.functions, ...(model.borrowed ?? [])].map((decl) => ({
    decl,
    ...declare(decl.name),
  }));
  // A constant that a shim computes has no address.
  const variables = model.variables
    .filter(({ shim }) => !shim)
    .map((decl) => ({ decl, ...declare(decl.name) }));
  const sized = [...records.values()].map(({ decl }) => decl).filter((decl) => decl.size! > 0);
  // C keeps tags apart from other names, as in `struct stat` and `stat()`.
  const named = new Map(
    sized.map((decl) => [
      decl.name,
      declare(exported.has(decl.name) ? `${decl.kind}_${decl.name}` : decl.name),
    ]),
  );
  const localOf = new Map(
    [...functions, ...variables].map(({ decl, local }) => [decl.name, local]),
  );
  for (const { name, of } of model.aliases ?? [])
    aliases.push(`${localOf.get(of)} as ${exported.fresh(asIdentifier(name))}`);
  const nameOf = (record: string): string => named.get(record)!.local;
  const layouts = new RawLayouts(model, nameOf);
  const types = new RawTypes(module, layouts, nameOf);

  const layout = (decl: RecordDecl): RawLayout => {
    const { type, offsets } = layouts.layout(decl);
    const measures = [decl.size!, code`[${list(offsets)}]`];
    const checked = call(rt.expectLayout, literal(decl.name), type, ...measures);
    return { ...named.get(decl.name)!, value: code`${PURE}${checked}` };
  };
  return {
    layouts: sized.map(layout),
    functions: functions.map(({ decl, ...name }) => ({
      ...name,
      write: (open) => functionCode(decl, open, types, module),
      absent: (open, reason) => refusal(decl, open, reason, module),
    })),
    variables: variables.map(({ decl, ...name }) => ({
      ...name,
      write: (open) =>
        code`${open} = (): bigint => ${module.shared("library")}.address(${literal(decl.linkName ?? decl.name)});`,
      absent: (open, reason) => refusal(decl, open, reason, module),
    })),
    aliases,
    shorthands: types.shorthands,
  };
}

/** Every function under its C name, and koffi's layout of every record. Each target has a module. */
export function addRaw(module: Module, targets: ByTarget<Module>): void {
  const all = mapTargets(targets, rawParts);
  const layouts = rawLayouts(mapTargets(all, (parts) => parts.layouts));
  const functions = rawSymbols(mapTargets(all, (parts) => parts.functions));
  const variables = rawSymbols(mapTargets(all, (parts) => parts.variables));
  const united = (key: "aliases" | "shorthands"): string[] => [
    ...new Set([...all.values()].flatMap((parts) => [...parts[key]])),
  ];
  const aliases = united("aliases");
  module.add("raw", {
    layouts,
    functions: [...united("shorthands").sort(), ...functions],
    variables,
    aliases: aliases.length > 0 ? [code`export ${braces(aliases)};`] : [],
  });
}
