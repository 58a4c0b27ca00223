import { LIMITS } from "../../limits.js";
import type { Keywords } from "../../parse/keywords.js";
import type { Modifier } from "../../parse/modifiers.js";
import type { Vocabulary } from "../../parse/outline.js";
import { Unreadable, type Token } from "../../parse/tokens.js";
import type { Operand } from "../evaluate/operand.js";
import type { Target } from "../targets.js";
import { builtinTypedefs } from "./basic-types.js";
import type { EnumDef, RecordDef, Span, Type } from "./c-type.js";
import type { Dialect } from "./dialect.js";

/** A function or a variable. */
export interface Entity {
  readonly name: string;
  readonly type: Type;
  /** Each of its declarations. */
  readonly spans: Span[];
  /** From all of them. */
  readonly modifiers: readonly Modifier[];
  readonly linkName?: string;
  readonly isStatic: boolean;
  /** Every declaration so far says `inline`. */
  readonly isInline: boolean;
  /** Why it cannot be reached through a symbol. */
  readonly obstacle?: string;
  readonly initializer?: readonly Token[];
}

/** A declaration that could not be read. */
export interface Failure {
  readonly names: readonly string[];
  readonly span: Span;
  readonly reason: string;
}

/** Everything that is declared so far. */
export class Scope implements Vocabulary {
  readonly target: Target;
  readonly keywords: Keywords;
  readonly typedefs: Map<string, Type>;
  readonly tags = new Map<string, RecordDef | EnumDef>();
  /** In order of definition, which puts a record after those that it holds. */
  readonly definitions = new Set<RecordDef | EnumDef>();
  readonly enumerators = new Map<string, Operand>();
  readonly entities = new Map<string, Entity>();
  /** The parameters of the prototypes being read, which hide other names. */
  readonly parameters: Map<string, Type>[] = [];
  readonly failures: Failure[] = [];
  /** The values of the tokens that stand in for macros. */
  readonly known = new WeakMap<Token, Operand>();
  /** Reads any declarations of this name that were put off. */
  demand: (name: string) => void = () => {};
  #depth = 0;

  constructor(readonly dialect: Dialect) {
    this.target = dialect.target;
    this.keywords = dialect.keywords;
    this.typedefs = new Map(builtinTypedefs(dialect.target));
  }

  isTypedef(name: string): boolean {
    return this.typedefs.has(name) && !this.parameters.some((names) => names.has(name));
  }

  entity(name: string): Entity | undefined {
    this.demand(name);
    return this.entities.get(name);
  }

  /** Runs one level of a recursion that the input controls. */
  nested<T>(read: () => T): T {
    if (this.#depth >= LIMITS.nesting)
      throw new Unreadable(`it nests deeper than the limit of ${LIMITS.nesting}`);
    this.#depth++;
    try {
      return read();
    } finally {
      this.#depth--;
    }
  }
}

export function spanOf(first: Token, last = first): Span {
  return { file: first.file, line: first.line, lastLine: last.line };
}
