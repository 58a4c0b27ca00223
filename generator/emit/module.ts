import type { SourceNotes } from "../model/types.js";
import { NameScope } from "../plan/name-scope.js";
import type { Names, SymbolKind } from "../plan/names.js";
import type { Plan } from "../plan/types.js";
import { list, literal } from "./text.js";

/** What every part of the emitter works from. */
export interface Source {
  readonly plan: Plan;
  readonly names: Names;
  readonly notes?: SourceNotes;
  /** How generated modules import the runtime, and the helpers. */
  readonly imports: { readonly runtime: string; readonly helpers?: string };
}

/** One construct: the template that prints it, and what that needs. */
export interface Item {
  readonly template: string;
  readonly view: object;
}

/** One generated file while it is being written. It notes what the code refers to, and imports that. */
export class Module {
  readonly plan: Plan;
  readonly names: Names;
  readonly items: Item[] = [];
  readonly #source: Source;
  readonly #private: NameScope;
  readonly #declared = new Map<string, string>();
  /** For each file, the names taken from it, and whether each is needed as a value. */
  readonly #imports = new Map<string, Map<string, boolean>>();

  constructor(
    readonly file: string,
    source: Source,
  ) {
    this.#source = source;
    this.plan = source.plan;
    this.names = source.names;
    this.#private = new NameScope(
      (name) => this.names.isTaken(name) || this.names.isParameter(name),
    );
  }

  add(template: string, view: object): void {
    this.items.push({ template, view });
  }

  #use(file: string, name: string, asValue: boolean): string {
    if (file === this.file) return name;
    const names = this.#imports.get(file) ?? new Map<string, boolean>();
    this.#imports.set(file, names.set(name, asValue || names.get(name) === true));
    return name;
  }

  /** The name of a declaration, for use as a value. */
  value(kind: SymbolKind, cName: string): string {
    const { file, name } = this.names.symbol(kind, cName);
    return this.#use(file, name, true);
  }

  /** The name of a declaration, for use as a type. */
  type(kind: SymbolKind, cName: string): string {
    const { file, name } = this.names.symbol(kind, cName);
    return this.#use(file, name, false);
  }

  /** Something that library.ts exports. */
  shared(name: "library" | "failure"): string {
    return this.#use("library", name, true);
  }

  /** A name for something that only this file sees. */
  fresh(wanted: string): string {
    return this.#private.fresh(wanted);
  }

  /** Names something private, and has `add` write it the first time that it is asked for. */
  once(wanted: string, add: (name: string) => void): string {
    const known = this.#declared.get(wanted);
    if (known) return known;
    const name = this.fresh(wanted);
    this.#declared.set(wanted, name);
    add(name);
    return name;
  }

  /** Declares a private constant once, before the first construct that uses it. */
  declare(wanted: string, code: (name: string) => string): string {
    return this.once(wanted, (name) => this.add("private", { code: code(name) }));
  }

  /** What to say of a declaration: the config's doc line, or else the header's comment. */
  prose(kind: string, cName: string): string | undefined {
    const { docs = {}, comments = true } = this.plan.config;
    if (Object.hasOwn(docs, cName)) return docs[cName];
    return comments ? this.#source.notes?.comments.get(`${kind}:${cName}`) : undefined;
  }

  /** The import statements for the finished `code`. */
  imports(code: string): string[] {
    const { runtime, helpers } = this.#source.imports;
    const own = [...this.#imports].sort(([a], [b]) => (a < b ? -1 : 1));
    return [
      ...(/\brt\./.test(code) ? [`import * as rt from ${literal(runtime)};`] : []),
      ...(helpers && /\bhelpers\./.test(code)
        ? [`import * as helpers from ${literal(helpers)};`]
        : []),
      ...own.map(([file, names]) => {
        const typesOnly = ![...names.values()].includes(true);
        const specifiers = [...names.keys()]
          .sort()
          .map((name) => (typesOnly || names.get(name) ? name : `type ${name}`));
        return list(typesOnly ? "import type {" : "import {", specifiers, `} from "./${file}.js";`);
      }),
    ];
  }
}
