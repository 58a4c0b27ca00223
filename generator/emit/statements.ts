import { releaseCode } from "./natives.js";
import { adoptHandle, handleCheck, ownedOutput } from "./ownership.js";
import { countIn } from "./slots.js";
import { indented, list, literal, property } from "./text.js";
import { asOutput, codecOf, isBig, isSafe, orNull, typeOf } from "./value-code.js";
import { INDENT, type Wrapper } from "./wrapper.js";

/** The test that a status is none of `allowed`. */
export function isNone(allowed: readonly number[]): string {
  return allowed.map((status) => `status !== ${literal(status)}`).join(" && ");
}

export function ifBlock(condition: string, statements: readonly string[]): string {
  const line = `if (${condition}) ${statements.join("")}`;
  if (statements.length === 1 && line.length + INDENT <= 100 && !line.includes("\n")) return line;
  return [`if (${condition}) {`, ...statements.map(indented), "}"].join("\n");
}

/** Puts what the C function returns first among the outputs, if it is one. */
export function addResult(wrapper: Wrapper): void {
  const { result } = wrapper.call;
  const { module } = wrapper;
  const { value } = result;
  const add = (type: string, code: string): unknown =>
    wrapper.outputs.unshift({ key: "result", type, code });
  if (wrapper.givesStatus)
    wrapper.outputs.unshift({ key: "status", type: "number", code: "status" });
  if (result.kind === "owned") {
    const name = wrapper.fresh("returned");
    wrapper.always.push(`${name}.fill(result);`);
    const { type, code } = ownedOutput(name, result, wrapper);
    add(type, code);
  } else if (result.kind === "value") {
    const converted =
      value.kind === "record" ||
      (value.kind === "number" && (isBig(value.codec) || isSafe(value.codec)));
    add(
      typeOf(value, "out", module),
      asOutput(
        converted ? `${codecOf(value, module)}.fromNative(result)` : "result",
        value,
        module,
      ),
    );
  } else if (result.kind === "string") {
    if (result.release)
      wrapper.always.push(
        `${wrapper.scope}.defer(() => result && ${releaseCode(result.release, { pointer: "result" }, module)});`,
      );
    add(
      orNull("string", result.nullable),
      result.nullable ? "rt.stringAt(result)" : "rt.required(rt.stringAt(result))",
    );
  } else if (result.kind === "handle") {
    const type = module.value("handle", result.handle);
    // koffi gives a 64-bit integer as a number whenever one holds it.
    const name = value.kind === "number" && isBig(value.codec) ? wrapper.fresh("handle") : "result";
    if (name !== "result")
      wrapper.always.push(`const ${name} = ${codecOf(value, module)}.fromNative(result);`);
    if (result.owned) {
      wrapper.onSuccess.unshift(...handleCheck(name, result.handle, wrapper));
      adoptHandle(name, result.handle, wrapper);
    }
    add(
      orNull(type, !result.owned),
      `${type}.kind.${result.owned ? `wrap(${name}, true)` : `wrapNullable(${name}, false)`}`,
    );
  }
}

/** The call itself, and the status that it leaves. */
function invoke(native: string, args: readonly string[], wrapper: Wrapper): string[] {
  const { result, statusIndex, decl } = wrapper.call;
  const target =
    result.kind === "ignored"
      ? ""
      : result.kind === "status" && statusIndex === undefined
        ? "const status = "
        : "const result = ";
  const call = list(
    `${target}${native}.call(`,
    [...args, ...(decl.variadic ? ["...extra"] : [])],
    ");",
    INDENT,
  );
  if (statusIndex === undefined) return [call];
  // Where both say how the call went, the returned one speaks first.
  const returned =
    result.kind === "status"
      ? `${isNone(wrapper.call.ok).replaceAll("status", "result")} ? result : `
      : "";
  return [call, `const status = ${returned}${countIn(statusIndex, wrapper)};`];
}

function returning(wrapper: Wrapper, failure: (partial?: string) => string): string[] {
  const { outputs, call } = wrapper;
  const isPartial = call.partial.length > 0 && wrapper.hasStatus;
  if (outputs.length === 0) return isPartial ? [ifBlock(isNone(call.ok), [failure()])] : [];
  const [before, after] = wrapper.holds ? [`${wrapper.scope}.give(`, ")"] : ["", ""];
  const give = (open: string): string =>
    outputs.length === 1
      ? `${open}${before}${outputs[0].code}${after};`
      : list(
          `${open}${before}{`,
          outputs.map(({ key, code }) => property(key, code)),
          `}${after};`,
          INDENT,
        );
  if (!isPartial) return [give("return ")];
  return [
    give("const outputs = "),
    ifBlock(isNone(call.ok), [failure("outputs")]),
    "return outputs;",
  ];
}

/** Everything from taking the frame to returning the outputs. */
export function callStatements(native: string, wrapper: Wrapper): string[] {
  const { call, module, args, explanations } = wrapper;
  const failure = (partial?: string): string =>
    wrapper.throwing(module.shared("failure"), "status", partial);
  const explained = explanations.length > 0 ? `{ ${explanations.join(", ")} }` : undefined;
  const statusCheck = (before: readonly string[], partial?: string): string[] =>
    wrapper.hasStatus
      ? [ifBlock(isNone([...call.ok, ...call.partial]), [...before, failure(partial)])]
      : [];
  const isAsked = (i: number): boolean => {
    const { role } = call.params[i];
    return role.kind === "array" && role.length.kind === "ask";
  };
  const asking = [
    ...invoke(
      native,
      args.map((arg, i) => (isAsked(i) ? "null" : arg)),
      wrapper,
    ),
    ...statusCheck([]),
  ];

  const rest = [
    ...wrapper.fill,
    ...(wrapper.afterAsking.length > 0
      ? [["{", "  // Ask for the length first.", ...asking.map(indented), "}"].join("\n")]
      : []),
    ...wrapper.afterAsking,
    ...invoke(native, args, wrapper),
    ...wrapper.always,
    ...statusCheck(wrapper.onFailure, explained),
    ...wrapper.onSuccess,
    ...wrapper.handleChecks,
    ...returning(wrapper, failure),
  ];
  if (wrapper.frameSize === 0) return rest;
  const readsView = rest.some((statement) => /\bview\b/.test(statement));
  return [
    `const frame = rt.frame(${wrapper.frameSize});`,
    ...(readsView ? ["const { view } = frame;"] : []),
    ...rest,
  ];
}
