import { isInput } from "../plan/parameters.js";
import type { CallPlan, Role } from "../plan/types.js";
import { asIdentifier } from "../text/spelling.js";
import { addArgument, addVariadic } from "./arguments.js";
import {
  braces,
  code,
  Final,
  join,
  list,
  needsOf,
  PURE,
  type Code,
  type Printable,
} from "./code/code.js";
import { helper, rt } from "./code/runtime.js";
import { functionDoc } from "./function-doc.js";
import { familyOf } from "./families.js";
import { addInputs } from "./inputs.js";
import type { Module } from "./module.js";
import { callSignature, nativeNamed, nativeOf, nativeResultType, symbolOf } from "./natives.js";
import { addResult } from "./results.js";
import { callStatements } from "./statements.js";
import { docComment, literal } from "./text.js";
import { view } from "./value-code.js";
import { NEEDS_SCOPE, Wrapper, type WrapperOptions } from "./wrapper.js";

/** What `function.hbs` gets. */
export interface FunctionView {
  readonly doc: readonly string[];
  readonly exported: boolean;
  readonly name: string;
  readonly parameters: readonly Printable[];
  readonly returns: Printable;
  readonly checks: readonly Printable[];
  readonly locked: boolean;
  /** It has something to clean up. */
  readonly scoped: boolean;
  readonly body: readonly Printable[];
}

/** C gives a function by address. Its wrapper is the one for `like`, with the address bound. */
function addFunctionTable(
  role: Role & { kind: "functionTable" },
  index: number,
  wrapper: Wrapper,
): void {
  const { module, call } = wrapper;
  const like = module.plan.entries.get(role.like)!;
  const type = nativeResultType(like);
  const nth = call.params.slice(0, index).filter((param) => param.role.kind === role.kind).length;
  const table = module.declare(
    `table_${asIdentifier(call.decl.name)}${nth || ""}`,
    (name) =>
      code`const ${name} = ${PURE}${rt.functionsAt}<${type}>(${callSignature(like, module)}, ${literal(call.decl.name)});`,
  );
  const entry = build(like, module, { label: literal(call.params[index].name ?? like.decl.name) });
  const wanted = `${module.names.symbol("function", call.decl.name).name}Entry${nth || ""}`;
  const bound = module.once(wanted, (name) =>
    module.add(
      "function",
      callingView(entry, "native", {
        doc: docComment([`Calls a function that \`${call.decl.name}\` gave.`]),
        name,
        parameters: [code`native: ${rt.NativeFunction}<${type}>`, ...parametersOf(entry)],
      }),
    ),
  );

  const offset = wrapper.reserve(index, role.length * 8);
  wrapper.args[index] = `frame.at(${offset})`;
  wrapper.onSuccess.push(
    code`const ${wrapper.names[index]} = ${rt.pointer}.read(${view}, ${offset} + 8 * Number(${wrapper.checked[role.index]}));`,
  );
  wrapper.output(index, {
    type: code`(${join(parametersOf(entry))}) => ${resultType(entry)}`,
    value: code`${bound}.bind(undefined, ${table}(${wrapper.names[index]}))`,
  });
}

function addParameter(role: Role, index: number, wrapper: Wrapper): void {
  if (role.kind === "functionTable") addFunctionTable(role, index, wrapper);
  else addArgument(role, index, wrapper);
}

function build(call: CallPlan, module: Module, options?: WrapperOptions): Wrapper {
  const wrapper = new Wrapper(call, module, options);
  addInputs(wrapper);
  // Counts come first, so that the arrays can find them in the frame.
  const isCount = (role: Role): boolean =>
    role.kind === "slot" && (role.hidden === true || role.counts !== undefined);
  call.params.forEach(({ role }, index) => isCount(role) && addParameter(role, index, wrapper));
  call.params.forEach(({ role }, index) => isCount(role) || addParameter(role, index, wrapper));
  wrapper.outputs.sort((a, b) => wrapper.keys.indexOf(a.key) - wrapper.keys.indexOf(b.key));
  addResult(wrapper);
  if (wrapper.options.length > 0 && !wrapper.trusting)
    wrapper.checks.push(
      code`${module.runtime("checkOptions")}(options, ${literal(wrapper.options.map(({ key }) => key))});`,
    );
  if (call.decl.variadic) addVariadic(wrapper);
  return wrapper;
}

function parametersOf({ inputs, options, call }: Wrapper): Code[] {
  const lastRequired = call.decl.variadic
    ? inputs.length
    : inputs.findLastIndex((input) => !input.nullable);
  const onlyZeroCopy = options.length === 1 && options[0].key === "zeroCopy";
  const optionsType = onlyZeroCopy
    ? rt.BufferOptions
    : `{ ${options.map(({ key, type }) => `${key}?: ${type}`).join("; ")} }`;
  return [
    ...inputs.map(({ name, type }, i) => code`${name}${i > lastRequired ? "?" : ""}: ${type}`),
    ...(options.length > 0 ? [code`options?: ${optionsType}`] : []),
    ...(call.decl.variadic ? [new Final(["...args: ", rt.VariadicArgument, "[]"])] : []),
  ];
}

function resultType({ outputs }: Wrapper): Printable {
  if (outputs.length <= 1) return outputs[0]?.type ?? "void";
  return braces(
    outputs.map(({ key, type }) => code`${key}: ${type}`),
    ";",
  );
}

type Form = Pick<FunctionView, "doc" | "name"> & Partial<FunctionView>;

function viewOf(wrapper: Wrapper, form: Form, statements: readonly Printable[]): FunctionView {
  const { call } = wrapper;
  return {
    exported: false,
    parameters: parametersOf(wrapper),
    returns: resultType(wrapper),
    checks: [...wrapper.checks, ...wrapper.guards],
    locked: call.locked,
    scoped: false,
    body: [...call.checks.map((check) => code`${wrapper.helper(check)};`), ...statements],
    ...form,
  };
}

/** A function that calls C itself. */
function callingView(wrapper: Wrapper, native: Printable, form: Form): FunctionView {
  const statements = [...wrapper.prepare, callStatements(native, wrapper)];
  const scoped = wrapper.catches || needsOf(statements).has(NEEDS_SCOPE);
  return viewOf(wrapper, { ...form, scoped }, statements);
}

/** A call, less its guards and its helpers' checks: a helper's values must not be converted again. */
function bare(call: CallPlan, locked: boolean): CallPlan {
  const params = call.params.map((param) => ({ ...param, guards: [] }));
  return { ...call, params, checks: [], locked };
}

/** What a `wrap` helper gets as `call`. It may be given other values, or be kept for later. */
function plainFunction({ call, module }: Wrapper): Code {
  const add = (name: string): void => {
    const plain = build(bare(call, call.locked), module);
    module.add("function", callingView(plain, nativeOf(call, module), { doc: [], name }));
  };
  return module.once(`${module.names.symbol("function", call.decl.name).name}Plain`, add);
}

/** The function that passes checked arguments to C, under the caller's lock. A family has it once. */
function uncheckedFunction({ call, module }: Wrapper): Code {
  const wanted = `call_${asIdentifier(call.decl.name)}`;
  const family = familyOf(call, module);
  const view = (native: Printable, name: string, label?: string): FunctionView =>
    callingView(build(bare(call, false), module, { trusting: true, label }), native, {
      doc: [],
      name,
    });
  if (!family)
    return module.once(wanted, (name) =>
      module.add("function", view(nativeOf(call, module), name)),
    );

  const make = module.once(`like_${asIdentifier(family.decl.name)}`, (name) =>
    module.add("family", {
      name,
      native: nativeNamed("native", "c_name", call, module),
      function: module.render("function", view("native", "c_call", "c_name")),
    }),
  );
  return module.declare(
    wanted,
    (name) => code`const ${name} = ${PURE}${make}(${symbolOf(call.decl)});`,
  );
}

/** The one statement of a wrapper that leaves calling C to a helper, or to its family. */
function delegation(wrapper: Wrapper): Code {
  const { call, checked, options } = wrapper;
  if (call.wrap) {
    const inner = { call: plainFunction, unchecked: uncheckedFunction };
    return code`return ${wrapper.helper(call.wrap, (kind) => inner[kind](wrapper))};`;
  }
  const inputs = checked.filter((_, i) => isInput(call.params[i].role));
  const args = [...inputs, ...(options.length > 0 ? ["options"] : [])];
  return code`return ${uncheckedFunction(wrapper)}(${list(args)});`;
}

/** No module can export a type under one of the language's own names. */
const wrapTypeOf = (name: string): Code =>
  /^(string|number|bigint|boolean|void|unknown)$/.test(name) ? code`${name}` : helper(name);

export function addFunction(call: CallPlan, module: Module): void {
  const { name } = module.names.symbol("function", call.decl.name);
  const wrapper = build(call, module);
  const returns = call.wrapType && { returns: wrapTypeOf(call.wrapType) };
  const form = { doc: functionDoc(wrapper), name, exported: true, ...(call.wrap && returns) };
  module.add(
    "function",
    call.wrap || familyOf(call, module)
      ? viewOf(wrapper, form, [delegation(wrapper)])
      : callingView(wrapper, nativeOf(call, module), form),
  );
}
