import { asIdentifier } from "../text/spelling.js";
import type { CallPlan, Role } from "../plan/types.js";
import { cName, integerLiteral } from "./constants.js";
import { addInputs, callbackType } from "./inputs.js";
import { addAllocated, addArray } from "./lists.js";
import type { Module } from "./module.js";
import { callSignature, nativeOf, nativeResultType } from "./natives.js";
import { noHandle } from "./ownership.js";
import { addSlot } from "./slots.js";
import { addResult, callStatements } from "./statements.js";
import { docComment, linesOf, list, literal } from "./text.js";
import { codecOf, lends } from "./value-code.js";
import { Wrapper } from "./wrapper.js";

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
  const table = module.declare(`table_${asIdentifier(call.decl.name)}${nth || ""}`, (name) =>
    callSignature(
      `const ${name} = rt.functionsAt<${type}>(`,
      like,
      `, ${literal(call.decl.name)});`,
      module,
    ),
  );
  const entry = build(like, module, call.params[index].name);
  const wanted = `${module.names.symbol("function", call.decl.name).name}Entry${nth || ""}`;
  const doc = docComment([`Calls a function that \`${call.decl.name}\` gave.`]);
  const name = module.once(wanted, (name) =>
    addWrapper(entry, "native", { doc, name, first: `native: rt.NativeFunction<${type}>` }),
  );

  const offset = wrapper.reserve(index, role.length * 8);
  wrapper.args[index] = `frame.at(${offset})`;
  wrapper.onSuccess.push(
    `const ${wrapper.names[index]} = rt.pointer.read(view, ${offset} + 8 * Number(${wrapper.checked[role.index]}));`,
  );
  wrapper.outputs.push({
    key: wrapper.keys[index],
    type: `(${parametersOf(entry).join(", ")}) => ${resultType(entry)}`,
    code: `${name}.bind(undefined, ${table}(${wrapper.names[index]}))`,
  });
}

function addParameter(role: Role, index: number, wrapper: Wrapper): unknown {
  const { module } = wrapper;
  const checked = wrapper.checked[index];
  const pass = (code: string): string => (wrapper.args[index] = code);
  switch (role.kind) {
    case "value":
      if (role.value.kind === "string") return pass(`rt.cString(${checked})`);
      if (role.value.kind !== "record") return pass(checked);
      return pass(
        `${codecOf(role.value, module)}.toNative(${lends(role.value, module) ? `${wrapper.scope}.keep(${checked})` : checked})`,
      );
    case "handle": {
      const value = role.closes
        ? `${module.value("handle", role.handle)}.kind.take(${checked})`
        : `${checked}.value`;
      return pass(
        role.nullable ? `${checked} ? ${value} : ${noHandle(role.handle, module)}` : value,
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
      const { scope } = wrapper;
      return pass(
        `${callbackType(role, index, wrapper)}.address(${checked}${role.lifetime === "call" ? `, ${scope}` : ""})`,
      );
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
      `rt.checkOptions(options, ${literal(wrapper.options.map(({ key }) => key))});`,
    );
  if (call.decl.variadic) wrapper.checks.push("const extra = rt.variadic(args);");
  return wrapper;
}

function parametersOf({ inputs, options, call }: Wrapper): string[] {
  const lastRequired = call.decl.variadic
    ? inputs.length
    : inputs.findLastIndex((input) => !input.nullable);
  const onlyZeroCopy = options.length === 1 && options[0].key === "zeroCopy";
  const optionsType = onlyZeroCopy
    ? "rt.BufferOptions"
    : `{ ${options.map(({ key, type }) => `${key}?: ${type}`).join("; ")} }`;
  return [
    ...inputs.map(({ name, type }, i) => `${name}${i > lastRequired ? "?" : ""}: ${type}`),
    ...(options.length > 0 ? [`options?: ${optionsType}`] : []),
    ...(call.decl.variadic ? ["...args: rt.VariadicArgument[]"] : []),
  ];
}

function resultType({ outputs }: Wrapper): string {
  if (outputs.length <= 1) return outputs[0]?.type ?? "void";
  return list(
    "{",
    outputs.map(({ key, type }) => `${key}: ${type}`),
    "}",
    5,
    ";",
  );
}

interface Form {
  readonly doc: readonly string[];
  readonly name: string;
  readonly exported?: boolean;
  /** A parameter before the others. */
  readonly first?: string;
}

function addView(
  wrapper: Wrapper,
  form: Form,
  returns: string,
  statements: readonly string[],
  usesScope: boolean,
): void {
  const { call } = wrapper;
  const open = `${form.exported ? "export " : ""}function ${form.name}(`;
  const helperChecks = call.checks.map((check) => wrapper.helper(check, "", ";"));
  wrapper.module.add("function", {
    doc: form.doc,
    signature: list(
      open,
      [...(form.first ? [form.first] : []), ...parametersOf(wrapper)],
      `): ${returns} {`,
    ),
    checks: linesOf([...wrapper.checks, ...wrapper.guards]),
    enter: usesScope
      ? `const scope = rt.${call.locked ? "lockedScope" : "scope"}();`
      : call.locked && "rt.lock();",
    leave: usesScope ? "scope.close();" : "rt.unlock();",
    body: linesOf([...helperChecks, ...statements]),
  });
}

function addWrapper(wrapper: Wrapper, native: string, form: Form): void {
  addView(
    wrapper,
    form,
    resultType(wrapper),
    [...wrapper.prepare, ...callStatements(native, wrapper)],
    wrapper.usesScope,
  );
}

function docOf({ call, module, options, names }: Wrapper): string[] {
  const passed = call.params.flatMap(({ role }, i) =>
    role.kind === "pointer" ? [`\`${names[i]}\``] : [],
  );
  const lifetimes = call.params.flatMap(({ role }, i) =>
    role.kind !== "callback"
      ? []
      : `C may call \`${names[i]}\` ${role.lifetime === "call" ? "only until this returns" : "until the process ends or, if it is a `Callback`, until that is disposed"}.`,
  );
  return docComment([
    module.prose("function", call.decl.name),
    passed.length > 0 &&
      `Passed to C as given, with no check of length or lifetime: ${passed.join(", ")}.`,
    ...lifetimes,
    options.some(({ key }) => key !== "zeroCopy") && "`options` can supply the output arrays.",
    cName(call.decl.name),
  ]);
}

export function addFunction(call: CallPlan, module: Module): void {
  const { name } = module.names.symbol("function", call.decl.name);
  const { wrap, wrapType } = call;
  const wrapper = build(call, module);
  const form = { doc: docOf(wrapper), name, exported: true };
  if (!wrap) return addWrapper(wrapper, nativeOf(call, module), form);

  const callsC = wrap.args.some((arg) => arg.kind === "call");
  const native = callsC && nativeOf(call, module);
  if (native) wrapper.plainName = module.fresh(`${name}Plain`);
  addView(
    wrapper,
    form,
    wrapType ? `helpers.${wrapType}` : resultType(wrapper),
    [wrapper.helper(wrap, "return ", ";")],
    false,
  );
  if (!native) return;
  // The helper has converted values, which must not be converted again.
  const params = call.params.map((param) => ({ ...param, guards: [] }));
  const plain = build({ ...call, params, checks: [] }, module);
  addWrapper(plain, native, { doc: [], name: wrapper.plainName });
}
