import type { Release, Result } from "../plan/types.js";
import { addCopiedList, textOutput } from "./allocated.js";
import { code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { orNull } from "./code/types.js";
import { adoptHandle, handleCheck, ownedOutput, releaseCode, wrapHandle } from "./ownership.js";
import { asOutput, codecOf, isBig, isBigValue, isSafe, typeOf } from "./value-code.js";
import { scope, type Typed, type Wrapper } from "./wrapper.js";

/** When the returned pointer is to be freed. One that may be a sentinel must first be tested. */
const stageOf = ({ call }: Wrapper): "always" | "onSuccess" =>
  call.fails.length > 0 ? "onSuccess" : "always";

function freeResult(release: Release | undefined, wrapper: Wrapper): void {
  if (!release) return;
  const free = releaseCode(release, { pointer: "result" }, wrapper);
  wrapper[stageOf(wrapper)].push(code`${scope}.defer(() => result && ${free});`);
}

/** An output that is null for a null pointer, unless that is a failure. */
function unlessNull({ type, value }: Typed, { call }: Wrapper): Typed {
  const isTested = call.fails.some((test) => test.kind === "equals" && test.value === null);
  return isTested
    ? { type, value }
    : { type: orNull(type, true), value: code`result === null ? null : ${value}` };
}

function handleResult(result: Result & { kind: "handle" }, wrapper: Wrapper): Typed {
  const { module } = wrapper;
  const { value, handle, nullable } = result;
  // koffi gives a 64-bit integer as a number whenever one holds it.
  const name = isBigValue(value) ? wrapper.fresh("handle") : "result";
  if (isBigValue(value))
    wrapper.always.push(code`const ${name} = ${codecOf(value, module)}.fromNative(result);`);
  if (!nullable) wrapper.verdicts.push(...handleCheck(name, handle, wrapper));
  adoptHandle({ ...result, name }, wrapper);
  const type = orNull(module.value("handle", handle), nullable);
  const made = wrapHandle({ ...result, name }, wrapper);
  if (wrapper.toResult.length === 0) return { type, value: made };
  const opened = wrapper.fresh("opened");
  wrapper.onSuccess.push(
    code`const ${opened} = ${made};`,
    ...wrapper.toResult.map((give) => give(opened)),
  );
  return { type, value: opened };
}

function outputOf(result: Result, wrapper: Wrapper): Typed | undefined {
  const { module } = wrapper;
  const { value } = result;
  switch (result.kind) {
    case "owned": {
      const name = wrapper.fresh("returned");
      wrapper.always.push(`${name}.fill(result);`);
      return ownedOutput(name, result, wrapper);
    }
    case "value": {
      const converts =
        value.kind === "record" ||
        (value.kind === "number" && (isBig(value.codec) || isSafe(value.codec)));
      const given: Printable = converts
        ? code`${codecOf(value, module)}.fromNative(result)`
        : "result";
      return { type: typeOf(value, "out", module), value: asOutput(given, value, module) };
    }
    case "string":
      freeResult(result.release, wrapper);
      return textOutput("result", result.unit, result.nullable);
    case "pointee": {
      freeResult(result.release, wrapper);
      const read = code`${rt.valueAt}(${codecOf(result.pointee, module)}, result)`;
      return unlessNull({ type: typeOf(result.pointee, "out", module), value: read }, wrapper);
    }
    case "list":
      return addCopiedList({ ...result, name: "result", stage: stageOf(wrapper) }, wrapper);
    case "function": {
      const type = module.value("functionType", result.type);
      return unlessNull(
        { type: code`${rt.Callable}<${type}>`, value: code`${type}.at(result)!` },
        wrapper,
      );
    }
    case "handle":
      return handleResult(result, wrapper);
    default:
      return undefined;
  }
}

/** Puts what the C function returns first among the outputs, if it is one, and `errno` last. */
export function addResult(wrapper: Wrapper): void {
  const { result, ok, errno } = wrapper.call;
  const type = ok.some((status) => typeof status === "bigint") ? "number | bigint" : "number";
  if (wrapper.givesStatus) wrapper.outputs.unshift({ key: "status", type, value: "status" });
  const output = outputOf(result, wrapper);
  if (output) wrapper.outputs.unshift({ key: "result", ...output });
  if (errno === "output")
    wrapper.outputs.push({ key: "errno", type: "number", value: `${wrapper.watcher}.errno` });
}
