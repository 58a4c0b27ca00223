// Handles and memory that change hands in a call.
import { givenHandle } from "../plan/lifetimes.js";
import type { Origin, Owner, Role } from "../plan/types.js";
import { call, code, join, type Code, type Printable } from "./code/code.js";
import { rt } from "./code/runtime.js";
import { literal } from "./text.js";
import { scope, type Wrapper } from "./wrapper.js";

const handlesAt = (indexes: readonly number[], { checked }: Wrapper): string =>
  `[${indexes.map((i) => checked[i]).join(", ")}]`;

/** The parameters that are handles, or lists of them. */
function handleParameters({ call: { params } }: Wrapper): number[] {
  return [...params.keys()].filter((i) => givenHandle(params[i].role));
}

/** The value of the call's handle of this class, or of the one that its handles live within. */
export function contextOf(handle: string, wrapper: Wrapper): Code {
  const among = wrapper.closing ? "" : handlesAt(handleParameters(wrapper), wrapper);
  return code`${wrapper.module.value("handle", handle)}.kind.context(${among})`;
}

/** The handles that a new one lives within, if there are any. */
export function parentsOf(origin: Origin, wrapper: Wrapper): Printable | undefined {
  if (origin.kind === "borrowed") return handlesAt(origin.owners, wrapper);
  const found = origin.parents.map(
    (parent) =>
      code`${wrapper.module.value("handle", parent)}.kind.among(${handlesAt(origin.sources, wrapper)})`,
  );
  return found.length > 1 ? code`[${join(found)}]` : found[0];
}

/** What keeps memory and callbacks for an owner. */
export function keeperOf(owner: Owner, wrapper: Wrapper): Printable {
  if (owner !== "return")
    return code`${rt.keeperOf}(${owner === null ? "null" : wrapper.checked[owner]})`;
  const name = wrapper.fresh("kept");
  wrapper.prepare.push(code`const ${name} = ${rt.keeper}(${scope});`);
  wrapper.toResult.push(
    (result) => code`if (${result}) ${name}.passTo(${rt.keeperOf}(${result}));`,
  );
  return name;
}

/** An argument, kept by its owner if it has one. */
export function keptFor({ owner }: Role, argument: Printable, wrapper: Wrapper): Printable {
  return owner === undefined ? argument : code`${keeperOf(owner, wrapper)}.keep(() => ${argument})`;
}

/** Whether a closing function takes nothing else that could end with the handle. */
export function closesAlone(role: Role & { kind: "handle" }, wrapper: Wrapper): boolean {
  return role.closes && !role.freeOnFailure && handleParameters(wrapper).length === 1;
}

/** Takes handles out of the program's hands, if the call frees them or gives them an owner. */
export function handOver(
  role: Role & { kind: "handle" | "array" },
  index: number,
  wrapper: Wrapper,
): void {
  const { owner, closes, freeOnFailure } = role;
  if (!closes && owner === undefined) return;
  const name = wrapper.local("given", index);
  const others = handlesAt(
    handleParameters(wrapper).filter((i) => i !== index),
    wrapper,
  );
  const made = call(rt.Handover, wrapper.checked[index], literal(wrapper.names[index]), others);
  wrapper.prepare.push(code`const ${name} = new ${made};`);
  // What a handle keeps is let go when the scope closes.
  wrapper.catches = true;
  if (closes) {
    wrapper.fill.push(`${name}.closeChildren();`);
    wrapper[freeOnFailure ? "handovers" : "always"].push(`${name}.freed();`);
    return;
  }
  if (!freeOnFailure) wrapper.always.push(code`${name}.forfeit(${scope});`);
  if (owner === "return") wrapper.toResult.push((result) => `${name}.to(${result});`);
  else wrapper.handovers.push(`${name}.to(${owner === null ? "null" : wrapper.checked[owner!]});`);
}
