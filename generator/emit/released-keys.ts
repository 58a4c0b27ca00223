// Keys that our templates no longer use, and that users' copies of earlier ones still do.
import { braces, code, list } from "./code/code.js";
import { rt } from "./code/runtime.js";
import type { FunctionView } from "./functions.js";
import type { FieldsView } from "./structs.js";

function functionKeys(view: FunctionView): object {
  const { exported, name, parameters, returns, scoped, locked } = view;
  return {
    signature: code`${exported ? "export " : ""}function ${name}(${list(parameters)}): ${returns} {`,
    enter: scoped
      ? code`const scope = ${locked ? rt.lockedScope : rt.scope}();`
      : locked && code`${rt.lock}();`,
    leave: scoped ? "scope.close();" : code`${rt.unlock}();`,
  };
}

function fieldsKeys(view: FieldsView): object {
  const { name, base, typeArguments } = view;
  return {
    tupleType: code`export type ${view.tuple} = [${list(view.tupleMembers)}];`,
    heading: code`export class ${name} extends ${base}<${list(typeArguments)}> {`,
    shape: [code`${braces(view.measures)},`],
    signature: [code`constructor(${list(view.parameters)}) {`],
    read: [code`return new ${name}(${list(view.reads)});`],
    fields: view.fields.map((field) => ({
      ...field,
      check: [code`this.${field.name} = ${field.checked};`],
    })),
  };
}

const KEYS: Readonly<Record<string, (view: never) => object>> = {
  function: functionKeys,
  struct: fieldsKeys,
  union: fieldsKeys,
};

/** A view as a user's template gets it. */
export function withReleasedKeys(template: string, view: object): object {
  return { ...view, ...KEYS[template]?.(view as never) };
}
