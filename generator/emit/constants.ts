import type { ConstantDecl, CType, EnumDecl } from "../model/types.js";
import type { Plan } from "../plan/types.js";
import { isBigInt } from "../plan/values.js";
import { code, either, join, PURE, rows, type Code, type Printable } from "./code/code.js";
import { WIDTH } from "./code/print.js";
import { rt } from "./code/runtime.js";
import type { Module } from "./module.js";
import { docComment, fold, literal } from "./text.js";
import { codecOf, needsCast, typeOf } from "./value-code.js";

/** An integer as a literal. One that a number cannot hold is a bigint whatever its C type. */
export function integerLiteral(decimal: string, big: boolean): string {
  const value = BigInt(decimal);
  return big || !Number.isSafeInteger(Number(value)) ? `${value}n` : String(value);
}

/** The line of a doc comment that gives the C name. */
export function cName(name: string): string {
  return `C: \`${name}\``;
}

/** A table of numbers, with its innermost rows filled to the line's width. */
function table(values: readonly unknown[]): Code {
  const lines = (): Code =>
    values.some(Array.isArray)
      ? rows(
          values.map((value) => (Array.isArray(value) ? table(value) : literal(value))),
          ",",
        )
      : rows(fold(`${values.map(literal).join(", ")},`, WIDTH - 4));
  return either(code`${literal(values)}`, () => code`[${lines()}]`);
}

function constantCode(decl: ConstantDecl, plan: Plan): Printable {
  switch (decl.kind) {
    case "int":
      return integerLiteral(decl.value, isBigInt(decl.type, plan.config.integers, decl.name));
    case "float":
      return literal(Number(decl.value));
    case "string":
      return literal(decl.value);
    case "table":
      return code`${table(decl.value)} as const`;
  }
}

export function addConstant(decl: ConstantDecl, module: Module): void {
  const { name } = module.names.symbol("constant", decl.name);
  const prose = module.prose("constant", decl.name);
  const doc = docComment(
    [prose, (!prose || name !== decl.name) && cName(decl.name)],
    0,
    module.tags("constant", decl.name),
  );
  module.add("constant", { doc, name, value: constantCode(decl, module.plan) });
}

export function addBareEnumerator(
  member: { name: string; value: string; big: boolean },
  module: Module,
): void {
  const { name } = module.names.symbol("constant", member.name);
  const prose = module.prose("enumerator", member.name);
  const doc = docComment(
    [prose, (!prose || name !== member.name) && cName(member.name)],
    0,
    module.tags("enumerator", member.name),
  );
  module.add("constant", { doc, name, value: integerLiteral(member.value, member.big) });
}

export function addEnum(decl: EnumDecl, module: Module): void {
  module.add("enum", {
    doc: docComment(
      [module.prose("enum", decl.name), cName(decl.name)],
      0,
      module.tags("enum", decl.name),
    ),
    name: module.names.symbol("enum", decl.name).name,
    members: decl.enumerators.map(({ name, value }) => ({
      doc: docComment(
        [module.prose("enumerator", name), cName(name)],
        2,
        module.tags("enumerator", name),
      ),
      name: module.names.enumerator(name),
      value: integerLiteral(value, decl.size > 4),
    })),
  });
}

const isConst = (type: CType): boolean =>
  type.const === true || (type.kind === "array" && isConst(type.of));

export function addVariable({ decl, value }: Plan["variables"][number], module: Module): void {
  const args = [
    literal(decl.linkName ?? decl.name),
    code`() => ${codecOf(value, module)}`,
    ...(isConst(decl.type) ? ["true"] : []),
  ];
  const method = decl.shim ? "constant" : "variable";
  const made = code`${PURE}${module.shared("library")}.${method}(${join(args)})`;
  const held = typeOf(value, "out", module);
  const type = decl.shim ? held : code`${rt.Box}<${held}>`;
  module.add("variable", {
    doc: docComment(
      [module.prose("variable", decl.name), cName(decl.name)],
      0,
      module.tags("variable", decl.name),
    ),
    name: module.names.symbol("variable", decl.name).name,
    type,
    value: needsCast(value) ? code`${made} as ${type}` : made,
  });
}
