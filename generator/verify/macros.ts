import type { AbiModel } from "../model/types.js";
import type { Macro } from "../parse/scan.js";
import { holds, sameType } from "./conditions.js";
import type { Check } from "./probe.js";
import type { TypeNames } from "./type-names.js";

/** What the model says that macros stand for. These checks need the macros still defined. */
export function macroChecks(
  { aliases = [], functions, variables }: AbiModel,
  macros: ReadonlyMap<string, Macro>,
  names: TypeNames,
): Check[] {
  const renames = [
    ...aliases,
    ...[...functions, ...variables].flatMap(({ name, renamedTo: of }) => (of ? { name, of } : [])),
  ];
  const computed = [
    ...variables.filter(({ shim }) => shim),
    ...functions
      .filter(({ shim }) => shim === "value")
      .map(({ name, returns: type }) => ({ name, type })),
  ];
  return [
    // C has no way to take the address behind a function-like macro.
    ...renames
      .filter(({ name }) => macros.get(name)?.params === undefined)
      .map(({ name, of }) => ({
        subject: name,
        claim: `it is another name for ${of}`,
        condition: `(const volatile void *)&(${name}) == (const volatile void *)&${of}`,
      })),
    ...computed.flatMap(({ name, type }) => {
      const spelled = names.spell(type);
      // The comma makes a value of an array or an object.
      const isSame = spelled && sameType(`__typeof__((0, (${name})))`, spelled);
      return isSame ? holds(name, `its value has type ${spelled}`, isSame) : [];
    }),
  ];
}
