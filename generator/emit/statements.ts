// What `call.hbs` gets: the stages of one call, from taking the frame to returning the outputs.
import { braces, code, join, needsOf, property, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { failing, isNone, resultCheck } from "./failures.js";
import { statusIn } from "./slots.js";
import { NEEDS_VIEW } from "./value-code.js";
import { scope, type Wrapper } from "./wrapper.js";

/** The variable that takes what C returns. */
function targetOf({ call: { result, statusIndex, fails } }: Wrapper): string | false {
  if (result.kind === "ignored")
    return fails.length > 0 && result.value.kind !== "void" && "result";
  return result.kind === "status" && statusIndex === undefined ? "status" : "result";
}

/** The status, where C stores it in a parameter. If C returns one too, that speaks first. */
function storedStatus(wrapper: Wrapper): Code | false {
  const { result, statusIndex, ok } = wrapper.call;
  if (statusIndex === undefined) return false;
  const returned = result.kind === "status" ? `${isNone(ok, "result")} ? result : ` : "";
  return code`${returned}${statusIn(statusIndex, wrapper)}`;
}

function outputsOf({ outputs, holds }: Wrapper): Printable | false {
  if (outputs.length === 0) return false;
  const all =
    outputs.length === 1
      ? outputs[0].value
      : braces(outputs.map(({ key, value }) => property(key, value)));
  return holds ? code`${scope}.give(${all})` : all;
}

export function callStatements(native: Printable, wrapper: Wrapper): Code {
  const { call, module, args, explanations, hasStatus } = wrapper;
  const { afterAsking, always, watcher } = wrapper;
  const watching = watcher ? [code`const ${watcher} = new ${rt.WithErrno}(${native});`] : [];
  const fill = [...watching, ...wrapper.fill];
  const failure = (partial?: Printable): Printable =>
    failing({ status: "status", partial }, wrapper)[0];
  const explained = explanations.length > 0 ? code`{ ${join(explanations)} }` : undefined;
  const cleanups = wrapper.onFailure;
  const failed = hasStatus
    ? failing({ status: "status", partial: explained, cleanups }, wrapper)
    : [];
  const extra = call.decl.variadic ? ["...extra"] : [];
  const isAsked = (i: number): boolean => {
    const { role } = call.params[i];
    return role.kind === "array" && role.length.kind === "ask";
  };
  const onSuccess = [
    ...resultCheck(explained, wrapper),
    ...wrapper.verdicts,
    ...wrapper.handovers,
    ...wrapper.onSuccess,
    ...wrapper.handleChecks,
  ];
  const [status, outputs] = [storedStatus(wrapper), outputsOf(wrapper)];
  const pieces = [...fill, ...afterAsking, ...args, ...always, ...failed, ...onSuccess];
  return module.render("call", {
    frameSize: wrapper.frameSize,
    usesView: needsOf([...pieces, status || "", outputs || ""]).has(NEEDS_VIEW),
    fill,
    ask: afterAsking.length > 0 && {
      args: [...args.map((arg, i) => (isAsked(i) ? "null" : arg)), ...extra],
      failure: hasStatus && failure(),
      then: afterAsking,
    },
    target: targetOf(wrapper),
    native: watcher ?? native,
    args: [...args, ...extra],
    status,
    always,
    failed: hasStatus && isNone([...call.ok, ...call.partial]),
    onFailure: failed.slice(0, -1),
    failure: failed.at(-1) ?? false,
    onSuccess,
    partial: hasStatus &&
      call.partial.length > 0 && {
        failed: isNone(call.ok),
        failure: failure(outputs ? "outputs" : undefined),
      },
    outputs,
  });
}
