import { memo } from "../memo.js";
import type { SourceNotes } from "../model/types.js";
import { matchesName } from "../plan/match.js";
import { NameScope } from "../plan/name-scope.js";
import type { Names, SymbolKind } from "../plan/names.js";
import type { Plan } from "../plan/types.js";
import { symbol, type Code } from "./code/code.js";
import { settled } from "./code/print.js";
import { rt, type RuntimeName } from "./code/runtime.js";
import { deprecationOf, withoutDeprecation } from "./deprecated.js";
import type { Render } from "./templates.js";
import type { Tag } from "./text.js";

/** What every part of the emitter works from. */
export interface Source {
  readonly plan: Plan;
  readonly names: Names;
  readonly notes?: SourceNotes;
  /** How generated modules import the runtime, and the helpers. */
  readonly imports: { readonly runtime: string; readonly helpers?: string };
  readonly render: Render;
  /** The binding comes with this package. */
  readonly builtIn?: boolean;
  /** Its items will be merged with other targets', which takes their views. */
  readonly keepsViews?: boolean;
  /** Gives the name of a file's nth private declaration, where that is already settled. */
  readonly privateName?: (file: string, nth: number) => string;
}

/** One construct at the top of a file. */
export interface Item {
  readonly template: string;
  /** What it declares, if that is one thing. */
  readonly name?: string;
  readonly view: object;
  readonly code: Code;
}

const declaration = (file: string, name: string, asValue = true): Code =>
  symbol(name, { kind: "declaration", file, name, asValue });

/** A key of the config's docs that is `owner.member`. The lowest rank that matches decides. */
interface PartKey {
  readonly text: string;
  readonly owner: string;
  readonly rank: number;
}

const partKeysOf = memo(({ config: { docs = {} } }: Plan) => {
  const byMember = new Map<string | undefined, PartKey[]>();
  Object.keys(docs)
    .filter((key) => key.includes("."))
    .sort((a, b) => Number(a.includes("*")) - Number(b.includes("*")) || b.length - a.length)
    .forEach((key, rank) => {
      const [owner, member] = key.split(".");
      const entry = { text: docs[key], owner, rank };
      if (!byMember.get(member)?.push(entry)) byMember.set(member, [entry]);
    });
  return byMember;
}, new WeakMap());

/** One generated file while it is being written. */
export class Module {
  readonly plan: Plan;
  readonly names: Names;
  readonly render: Render;
  /** The file of the guards that all wrappers share. */
  readonly guards: Module;
  readonly items: Item[] = [];
  /** The names of its private declarations, in the order that they were asked for. */
  readonly privates: string[] = [];
  readonly #privateName: Source["privateName"];
  readonly #notes: SourceNotes | undefined;
  readonly #keepsViews: boolean;
  readonly #private: NameScope;
  readonly #declared = new Map<string, Code>();
  readonly #runtime: Partial<Record<RuntimeName, Code>> = {};

  constructor(
    readonly file: string,
    source: Source,
    guards?: Module,
  ) {
    this.guards = guards ?? this;
    this.plan = source.plan;
    this.names = source.names;
    this.render = source.render;
    this.#notes = source.notes;
    this.#keepsViews = source.keepsViews ?? false;
    this.#privateName = source.privateName;
    this.#private = new NameScope(
      (name) => this.names.isTaken(name) || this.names.isParameter(name),
    );
  }

  add<View extends object>(template: string, view: View & { readonly name?: string }): void {
    const code = settled(this.render(template, view));
    this.items.push({ template, name: view.name, view: this.#keepsViews ? view : {}, code });
  }

  /** A declaration, for use as a value. */
  value(kind: SymbolKind, cName: string): Code {
    const { file, name } = this.names.symbol(kind, cName);
    return declaration(file, name);
  }

  /** A declaration, for use as a type. */
  type(kind: SymbolKind, cName: string): Code {
    const { file, name } = this.names.symbol(kind, cName);
    return declaration(file, name, false);
  }

  /** A much-used export of the runtime: by its bare name, unless the binding has that name too. */
  runtime(name: RuntimeName): Code {
    const { names } = this;
    return (this.#runtime[name] ??=
      names.isTaken(name) || names.isMember(name)
        ? rt[name]
        : symbol(name, { kind: "import", name }));
  }

  /** Something that library.ts exports. */
  shared(name: "library" | "failure"): Code {
    return declaration("library", name);
  }

  /** Refers to something private, and has `add` write it the first time that `key` is asked for. */
  once(wanted: string, add: (name: string) => void, key = wanted): Code {
    const known = this.#declared.get(key);
    if (known) return known;
    const name =
      this.#privateName?.(this.file, this.privates.length) ?? this.#private.fresh(wanted);
    this.privates.push(name);
    const reference = declaration(this.file, name);
    this.#declared.set(key, reference);
    add(name);
    return reference;
  }

  /** Declares something private once, before the first construct that uses it. */
  declare(wanted: string, write: (name: string) => Code, key = wanted): Code {
    return this.once(wanted, (name) => this.add("private", { name, code: write(name) }), key);
  }

  /** The config's doc line for a parameter or result. An exact key decides, or else the longest. */
  proseOfPart(fn: string, members: readonly (string | undefined)[]): string | undefined {
    const keys = partKeysOf(this.plan);
    let best: PartKey | undefined;
    for (const member of members) {
      const found = keys.get(member)?.find(({ owner }) => matchesName(owner, fn));
      if (found && !(best && best.rank < found.rank)) best = found;
    }
    return best?.text;
  }

  /** What to say of a declaration: the config's doc line, or else the header's comment. */
  prose(kind: string, cName: string): string | undefined {
    const { docs = {} } = this.plan.config;
    if (Object.hasOwn(docs, cName)) return docs[cName];
    const comment = this.#comment(`${kind}:${cName}`);
    return comment && withoutDeprecation(comment);
  }

  /** The tags that any kind of declaration may have. */
  tags(kind: string, cName: string): Tag[] {
    const key = `${kind}:${cName}`;
    return deprecationOf(key, this.plan.model, this.#comment(key));
  }

  #comment(key: string): string | undefined {
    return this.plan.config.comments === false ? undefined : this.#notes?.comments.get(key);
  }
}
