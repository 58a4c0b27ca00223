import { code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { orNull } from "./code/types.js";
import { releaseCode } from "./natives.js";
import { adoptHandle, handleCheck, ownedOutput } from "./ownership.js";
import { asOutput, codecOf, isBig, isBigValue, isSafe, typeOf } from "./value-code.js";
import { scope, type Wrapper } from "./wrapper.js";

/** Puts what the C function returns first among the outputs, if it is one. */
export function addResult(wrapper: Wrapper): void {
  const { result } = wrapper.call;
  const { module } = wrapper;
  const { value } = result;
  const add = (type: Printable, value: Printable): unknown =>
    wrapper.outputs.unshift({ key: "result", type, value });
  const converted = (): Printable => code`${codecOf(value, module)}.fromNative(result)`;
  if (wrapper.givesStatus)
    wrapper.outputs.unshift({ key: "status", type: "number", value: "status" });
  if (result.kind === "owned") {
    const name = wrapper.fresh("returned");
    wrapper.always.push(`${name}.fill(result);`);
    const output = ownedOutput(name, result, wrapper);
    add(output.type, output.value);
  } else if (result.kind === "value") {
    const converts =
      value.kind === "record" ||
      (value.kind === "number" && (isBig(value.codec) || isSafe(value.codec)));
    add(typeOf(value, "out", module), asOutput(converts ? converted() : "result", value, module));
  } else if (result.kind === "string") {
    if (result.release)
      wrapper.always.push(
        code`${scope}.defer(() => result && ${releaseCode(result.release, { pointer: "result" }, module)});`,
      );
    const text = code`${rt.stringAt}(result)`;
    add(orNull("string", result.nullable), result.nullable ? text : code`${rt.required}(${text})`);
  } else if (result.kind === "handle") {
    const type = module.value("handle", result.handle);
    // koffi gives a 64-bit integer as a number whenever one holds it.
    const name = isBigValue(value) ? wrapper.fresh("handle") : "result";
    if (isBigValue(value)) wrapper.always.push(code`const ${name} = ${converted()};`);
    if (result.owned) {
      wrapper.onSuccess.unshift(...handleCheck(name, result.handle, wrapper));
      adoptHandle(name, result.handle, wrapper);
    }
    add(
      orNull(type, !result.owned),
      code`${type}.kind.${result.owned ? `wrap(${name}, true)` : `wrapNullable(${name}, false)`}`,
    );
  }
}
