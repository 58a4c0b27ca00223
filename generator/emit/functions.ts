import type { CallPlan, Role } from "../plan/types.js";
import { asIdentifier } from "../text/spelling.js";
import { callbackType } from "./callbacks.js";
import { braces, code, join, needsOf, Code, type Printable } from "./code/code.js";
import { helper, rt } from "./code/runtime.js";
import { integerLiteral } from "./constants.js";
import { functionDoc } from "./function-doc.js";
import { addInputs } from "./inputs.js";
import { addAllocated, addArray } from "./lists.js";
import type { Module } from "./module.js";
import { callSignature, nativeOf, nativeResultType } from "./natives.js";
import { noHandle } from "./ownership.js";
import { addResult } from "./results.js";
import { addSlot, kept } from "./slots.js";
import { callStatements } from "./statements.js";
import { docComment, literal } from "./text.js";
import { codecOf, view } from "./value-code.js";
import { NEEDS_SCOPE, scope, Wrapper } from "./wrapper.js";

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
      code`const ${name} = ${rt.functionsAt}<${type}>(${callSignature(like, module)}, ${literal(call.decl.name)});`,
  );
  const entry = build(like, module, call.params[index].name);
  const wanted = `${module.names.symbol("function", call.decl.name).name}Entry${nth || ""}`;
  const bound = module.once(wanted, (name) =>
    addWrapper(entry, "native", {
      doc: docComment([`Calls a function that \`${call.decl.name}\` gave.`]),
      name,
      parameters: [code`native: ${rt.NativeFunction}<${type}>`, ...parametersOf(entry)],
    }),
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

function addParameter(role: Role, index: number, wrapper: Wrapper): unknown {
  const { module } = wrapper;
  const checked = wrapper.checked[index];
  const pass = (argument: Printable): Printable => (wrapper.args[index] = argument);
  switch (role.kind) {
    case "value":
      if (role.value.kind === "string") return pass(code`${rt.cString}(${checked})`);
      if (role.value.kind !== "record") return pass(checked);
      return pass(
        code`${codecOf(role.value, module)}.toNative(${kept(checked, role.value, wrapper)})`,
      );
    case "handle": {
      const value = role.closes
        ? code`${module.value("handle", role.handle)}.kind.take(${checked})`
        : `${checked}.value`;
      return pass(
        role.nullable ? code`${checked} ? ${value} : ${noHandle(role.handle, module)!}` : value,
      );
    }
    case "fixed":
      if (role.constant === null) return pass("null");
      return pass(
        role.value.kind === "number" && role.value.codec.startsWith("float")
          ? literal(Number(role.constant))
          : integerLiteral(role.constant, role.value.kind === "pointer"),
      );
    case "pointer":
      return pass(checked);
    case "callback": {
      // Even a lasting callback needs the scope, which holds its error until C has returned.
      wrapper.catches = true;
      const args = role.lifetime === "call" ? [checked, scope] : [checked];
      return pass(code`${callbackType(role, index, wrapper)}.address(${join(args)})`);
    }
    case "slot":
      return addSlot(role, index, wrapper);
    case "array":
      return addArray(role, index, wrapper);
    case "allocated":
      return addAllocated(role, index, wrapper);
    case "functionTable":
      return addFunctionTable(role, index, wrapper);
  }
}

function build(call: CallPlan, module: Module, label?: string): Wrapper {
  const wrapper = new Wrapper(call, module, label);
  addInputs(wrapper);
  // Counts come first, so that the arrays can find them in the frame.
  const isCount = (role: Role): boolean =>
    role.kind === "slot" && (role.hidden === true || role.counts !== undefined);
  call.params.forEach(({ role }, index) => isCount(role) && addParameter(role, index, wrapper));
  call.params.forEach(({ role }, index) => isCount(role) || addParameter(role, index, wrapper));
  wrapper.outputs.sort((a, b) => wrapper.keys.indexOf(a.key) - wrapper.keys.indexOf(b.key));
  addResult(wrapper);
  if (wrapper.options.length > 0)
    wrapper.checks.push(
      code`${rt.checkOptions}(options, ${literal(wrapper.options.map(({ key }) => key))});`,
    );
  if (call.decl.variadic) wrapper.checks.push(code`const extra = ${rt.variadic}(args);`);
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
    ...(call.decl.variadic ? [code`...args: ${rt.VariadicArgument}[]`] : []),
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

function addView(wrapper: Wrapper, form: Form, statements: readonly Printable[]): void {
  const { call } = wrapper;
  wrapper.module.add<FunctionView>("function", {
    exported: false,
    parameters: parametersOf(wrapper),
    returns: resultType(wrapper),
    checks: [...wrapper.checks, ...wrapper.guards],
    locked: call.locked,
    scoped: false,
    body: [...call.checks.map((check) => code`${wrapper.helper(check)};`), ...statements],
    ...form,
  });
}

function addWrapper(wrapper: Wrapper, native: Printable, form: Form): void {
  const statements = [...wrapper.prepare, callStatements(native, wrapper)];
  const scoped = wrapper.catches || needsOf(statements).has(NEEDS_SCOPE);
  const slack = scoped || wrapper.call.locked ? 0 : 2;
  addView(
    wrapper,
    { ...form, scoped },
    statements.map((each) => new Code([code`${each}`], { slack })),
  );
}

export function addFunction(call: CallPlan, module: Module): void {
  const { name } = module.names.symbol("function", call.decl.name);
  const { wrap, wrapType } = call;
  const wrapper = build(call, module);
  const form = { doc: functionDoc(wrapper), name, exported: true };
  if (!wrap) return addWrapper(wrapper, nativeOf(call, module), form);

  const addOuter = (plain?: string): void =>
    addView(wrapper, { ...form, ...(wrapType && { returns: helper(wrapType) }) }, [
      code`return ${wrapper.helper(wrap, plain)};`,
    ]);
  if (!wrap.args.some((arg) => arg.kind === "call")) return addOuter();
  const native = nativeOf(call, module);
  module.once(`${name}Plain`, (name) => {
    addOuter(name);
    // The helper has converted values, which must not be converted again.
    const params = call.params.map((param) => ({ ...param, guards: [] }));
    addWrapper(build({ ...call, params, checks: [] }, module), native, { doc: [], name });
  });
}
