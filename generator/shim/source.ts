import type { AbiModel, CType, FunctionDecl, VariableDecl } from "../model/types.js";
import { TypeNames } from "../verify/type-names.js";

/** One function of a shim. */
export interface Entry {
  /** The C name of what it stands for. */
  readonly name: string;
  readonly symbol: string;
  /** One line of C. Absent if it needs a type that C cannot name. */
  readonly code?: string;
}

/** What the compiler calls the source. Its lines are the entries' positions. */
export const SHIM_FILE = "<shim>";

const POINTER_CLASS = 5;
const REAL_CLASS = 8;

/** C would cut a macro's value down to the prototype's integer, and say nothing. */
function keepsValue({ returns }: FunctionDecl, use: string): string {
  if (returns.kind !== "int" && returns.kind !== "enum") return "";
  const value = `(0, (${use}))`;
  const fits = [
    `__builtin_classify_type(${value}) != ${POINTER_CLASS}`,
    `__builtin_classify_type(${value}) != ${REAL_CLASS}`,
    `sizeof(${value}) <= ${Math.max(returns.size, 4)}`,
  ];
  return `_Static_assert(${fits.join(" && ")}, "the result type cannot hold the value"); `;
}

function functionCode(decl: FunctionDecl, spell: (type: CType) => string): string {
  const { name, renamedTo = name, linkName, returns, shim } = decl;
  const args = decl.params.map((_, index) => `misr_bindgen_${index + 1}`);
  const params = decl.params.map(({ type }, index) => `${spell(type)} ${args[index]}`);
  // The brackets keep a function-like macro of the same name out of it.
  const callee = shim === "function" ? `(${renamedTo})` : name;
  const use = shim === "value" ? name : `${callee}(${args.join(", ")})`;
  const check = shim === "macro" ? keepsValue(decl, use) : "";
  const body = returns.kind === "void" ? `${use};` : `${check}return ${use};`;
  return `${spell(returns)} ${linkName}(${params.join(", ") || "void"}) { ${body} }`;
}

const constantCode = (
  { name, linkName, type }: VariableDecl,
  spell: (type: CType) => string,
): string => `void ${linkName}(${spell(type)} *misr_bindgen_1) { *misr_bindgen_1 = (${name}); }`;

/** A function for each thing in the model that has no symbol of its own. */
export function shimEntries(model: AbiModel): Entry[] {
  const names = new TypeNames(model);
  // Flattening makes the linker blame the entry itself for a symbol that the library lacks.
  const exported = model.target.includes("windows") ? "dllexport" : 'visibility("default")';
  return [...model.functions, ...model.variables]
    .filter(({ shim }) => shim)
    .map((decl) => {
      let isWhole = true;
      const spell = (type: CType): string => {
        const spelled = names.spell(type);
        isWhole &&= spelled !== undefined;
        return `__typeof__(${spelled})`;
      };
      const code = "type" in decl ? constantCode(decl, spell) : functionCode(decl, spell);
      return {
        name: decl.name,
        symbol: decl.linkName!,
        code: isWhole ? `__attribute__((__flatten__, ${exported})) ${code}` : undefined,
      };
    });
}

/** The C that follows the header. */
export function shimSource(entries: readonly Entry[]): string {
  return `#line 1 "${SHIM_FILE}"\n${entries.map(({ code }) => `${code}\n`).join("")}`;
}
