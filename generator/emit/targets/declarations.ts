// One declaration of a binding that has several targets: shared, or as variants and a choice.
import type { TargetName } from "../../model/types.js";
import type { SymbolKind } from "../../plan/names.js";
import { call, code, join, symbol, when, type Code, type Printable } from "../code/code.js";
import type { FunctionView } from "../functions.js";
import type { Item } from "../module.js";
import type { Render } from "../templates.js";
import { literal } from "../text.js";
import { chooseDeclaration, isOneOf, mapTargets, type ByTarget } from "./choose.js";
import { sharedView } from "./views.js";

/** A declaration, and what each target makes of it. */
export interface Declared {
  /** Its name, and then those of the types that come with it. Empty if it is private. */
  readonly names: readonly { readonly name: string; readonly kind: SymbolKind }[];
  readonly groups: readonly (readonly TargetName[])[];
  /** Under the name of its variant. */
  readonly items: ByTarget<Item>;
  /** The binding's targets that lack it. */
  readonly lacking: readonly TargetName[];
}

const library = symbol("library", {
  kind: "declaration",
  file: "library",
  name: "library",
  asValue: true,
});

/** Why something that only these targets have cannot be called. */
export const onlyFor = (targets: Iterable<TargetName>): string =>
  `it is bound only for ${[...targets].join(", ")}`;

/** The first variant of a function keeps its name and its place in the docs, and passes on other targets' calls. */
function dispatching(view: FunctionView, { groups, items, lacking }: Declared): FunctionView {
  const refusal = call(
    code`${library}.unsupported`,
    literal(view.name),
    literal(onlyFor(items.keys())),
  );
  const first: Printable[] = [
    ...(lacking.length > 0 ? [when(isOneOf(lacking), [code`${refusal}();`])] : []),
    ...groups
      .slice(1)
      .map((targets) =>
        when(isOneOf(targets), [
          `return Reflect.apply(${items.get(targets[0])!.name}, undefined, arguments);`,
        ]),
      ),
  ];
  return { ...view, checks: [...first, ...view.checks] };
}

/** The public names of a declaration whose variants all have other names. */
function choice({ names, items }: Declared, suffix: string): Code {
  const [{ name, kind }, ...types] = names;
  const isType = kind !== "constant" && kind !== "variable";
  const chosen = chooseDeclaration(mapTargets(items, (item) => item.name!));
  const lines = [
    `/** This machine's variant. Its type is that of \`${name}${suffix}\`. */`,
    code`export const ${name}: typeof ${name}${suffix} = ${chosen};`,
    ...(isType ? [`export type ${name} = ${name}${suffix};`] : []),
    ...types.map((type) => `export type { ${type.name}${suffix} as ${type.name} };`),
  ];
  return join(lines, "\n");
}

/** The code of a declaration. `suffix` is what its first variant's name ends in. */
export function declarationCode(declared: Declared, suffix: string, render: Render): Code[] {
  const { names, groups, items, lacking } = declared;
  const isPublic = names.length > 0;
  const variants = groups.map((targets, index) => {
    const own = new Map(targets.map((target) => [target, items.get(target)!]));
    const { template, view, code: alone } = own.get(targets[0])!;
    const isEverywhere = groups.length === 1 && lacking.length === 0;
    if (isEverywhere && [...own.values()].every((item) => item.code.key === alone.key))
      return alone;
    if (template === "constant" && groups.length === 1) {
      const absent = { ...own.get(targets[0])!, view: { ...view, value: "undefined" } };
      for (const target of lacking) own.set(target, absent);
    }
    const shared = sharedView(own);
    const dispatches = template === "function" && isPublic && index === 0;
    const made = render(
      template,
      dispatches ? dispatching(shared as FunctionView, declared) : shared,
    );
    return isEverywhere ? made : code`// For ${targets.join(", ")}.\n${made}`;
  });
  return suffix ? [...variants, choice(declared, suffix)] : variants;
}
