import { closing, Unreadable, type Token } from "../../parse/tokens.js";
import { sizeType } from "../declare/basic-types.js";
import { extentOf, layoutOf } from "../declare/c-type.js";
import { readTypeName } from "../declare/declarator.js";
import type { Scope } from "../declare/scope.js";
import { callBuiltin } from "./builtins.js";
import { variableValue } from "./initializer.js";
import { characterLiteral, numberLiteral, stringLiteral } from "./literals.js";
import { convert, decayed, integerOf, unknown, type Operand } from "./operand.js";
import { binary, conditional, unary } from "./operators.js";

const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap(
    (level, index) => level.split(" ").map((operator) => [operator, index + 1] as const),
  ),
);

/** Whether a type name starts with this token. It is what tells `(T) - 2` from `(N) - 2`. */
export function startsType(token: Token | undefined, scope: Scope): boolean {
  if (token?.kind !== "word") return false;
  const role = scope.keywords.get(token.text)?.role;
  return role ? /^(type|tag|modifier|typeof|attribute)$/.test(role) : scope.isTypedef(token.text);
}

function memberOf({ type, address }: Operand, name: string): Operand {
  const member =
    type.kind === "record" && layoutOf(type.def).members.find((item) => item.name === name);
  if (!member) throw new Unreadable(`there is no member ${name}`);
  if (member.bitWidth !== undefined) throw new Unreadable(`it uses the bitfield ${name}`);
  return {
    type: member.type,
    address: address === undefined ? undefined : address + BigInt(member.bitOffset / 8),
    isObject: true,
  };
}

/** What running an expression would do. */
export interface Effects {
  /** Its value comes from a call, or from memory that a pointer leads to. */
  live: boolean;
  /** Its value comes from a variable that can change. */
  reads: boolean;
  /** The operands that a comma discards. */
  readonly discarded: (readonly Token[])[];
}

/** Parses and evaluates in one pass, since what a name means decides how C parses it. */
class Evaluator {
  readonly effects: Effects = { live: false, reads: false, discarded: [] };
  #index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scope: Scope,
  ) {}

  whole(): Operand {
    const operand = this.#conditional();
    if (this.#index < this.tokens.length) throw this.#unexpected();
    return operand;
  }

  #unexpected(): Unreadable {
    const token = this.tokens[this.#index];
    return new Unreadable(
      token ? `"${token.text}" is not expected in an expression` : "the expression is incomplete",
    );
  }

  #accept(text: string): boolean {
    if (this.tokens[this.#index]?.text !== text) return false;
    this.#index++;
    return true;
  }

  #inner(end: string): Operand {
    const operand = this.scope.nested(() => this.#comma());
    if (!this.#accept(end)) throw this.#unexpected();
    return operand;
  }

  #comma(): Operand {
    const { effects } = this;
    const { live, reads } = effects;
    for (let first = true; ; first = false) {
      const start = this.#index;
      const operand = this.#conditional();
      if (!this.#accept(","))
        return first ? operand : unknown(decayed(operand).type, "it runs code before its value");
      effects.discarded.push(this.tokens.slice(start, this.#index - 1));
      Object.assign(effects, { live, reads });
    }
  }

  #dereference(pointer: Operand): Operand {
    this.effects.live = true;
    return unary("*", pointer, this.scope.target);
  }

  /** Where a variable is does not depend on what it holds. */
  #address(operand: () => Operand): Operand {
    const { reads } = this.effects;
    const object = operand();
    this.effects.reads = reads;
    return unary("&", object, this.scope.target);
  }

  /** The tokens inside the brackets that come next. */
  #bracketed(): Token[] {
    const start = this.#index + 1;
    this.#index = closing(this.tokens, this.#index) + 1;
    return this.tokens.slice(start, this.#index - 1);
  }

  #atTypeName(): boolean {
    return (
      this.tokens[this.#index]?.text === "(" && startsType(this.tokens[this.#index + 1], this.scope)
    );
  }

  #conditional(): Operand {
    const condition = this.#binary(1);
    if (!this.#accept("?")) return condition;
    const ifTrue = this.#accept(":") ? condition : this.#inner(":");
    return conditional(
      condition,
      ifTrue,
      this.scope.nested(() => this.#conditional()),
      this.scope.target,
    );
  }

  #binary(least: number): Operand {
    let left = this.#unary();
    for (;;) {
      const operator = this.tokens[this.#index]?.text;
      const level = PRECEDENCE.get(operator) ?? 0;
      if (level < least) return left;
      this.#index++;
      left = binary(operator, left, this.#binary(level + 1), this.scope.dialect);
    }
  }

  #unary(): Operand {
    const { scope } = this;
    const text = this.tokens[this.#index]?.text ?? "";
    const operand = (): Operand => scope.nested(() => this.#unary());
    if (this.#atTypeName()) {
      const type = readTypeName(this.#bracketed(), scope);
      const from = operand();
      return {
        ...convert(from, type, scope.target),
        bytes:
          type.kind === "pointer" && "name" in type.to && type.to.size === 1
            ? from.bytes
            : undefined,
      };
    }
    const keyword = scope.keywords.get(text)?.name;
    if (this.#accept("__extension__")) return operand();
    if (this.#accept("*")) return this.#dereference(operand());
    if (this.#accept("&")) return this.#address(operand);
    if (/^[-+~!]$/.test(text) && this.#accept(text)) return unary(text, operand(), scope.target);
    if (keyword !== "sizeof" && keyword !== "_Alignof") return this.#postfix();

    this.#index++;
    const { type, isObject }: Operand = this.#atTypeName()
      ? { type: readTypeName(this.#bracketed(), scope) }
      : operand();
    if (keyword === "_Alignof" && isObject)
      throw new Unreadable("the alignment of an object is not supported");
    if (keyword === "sizeof" && type.kind === "array" && type.length === undefined)
      throw new Unreadable("it needs the size of an array of unknown length");
    const { size, align } =
      type.kind === "void" ? { size: 1, align: 1 } : extentOf(type, scope.dialect.clang);
    return { type: sizeType(scope.target), value: BigInt(keyword === "sizeof" ? size : align) };
  }

  #postfix(): Operand {
    const { dialect } = this.scope;
    const name = (): string => this.tokens[this.#index++]?.text ?? "";
    for (let operand = this.#primary(); ;) {
      if (this.#accept("["))
        operand = this.#dereference(binary("+", operand, this.#inner("]"), dialect));
      else if (this.#accept("->")) operand = memberOf(this.#dereference(operand), name());
      else if (this.#accept(".")) operand = memberOf(operand, name());
      else if (this.tokens[this.#index]?.text !== "(") return operand;
      else {
        const { type } = decayed(operand);
        if (type.kind !== "pointer" || type.to.kind !== "function") throw this.#unexpected();
        this.#bracketed();
        this.effects.live = true;
        operand = unknown(type.to.returns, "it calls a function");
      }
    }
  }

  #primary(): Operand {
    const { tokens, scope } = this;
    if (this.#accept("(")) return this.#inner(")");
    const token = tokens[this.#index];
    if (!token || token.kind === "punctuator") throw this.#unexpected();
    this.#index++;
    const known = scope.known.get(token);
    if (known) return known;
    if (token.kind === "word") return this.#word(token.text);
    if (token.kind === "number") return numberLiteral(token.text, scope.dialect);
    if (token.kind === "character") return characterLiteral(token.text, scope.target);
    const literals = [token.text];
    while (tokens[this.#index]?.kind === "string") literals.push(tokens[this.#index++].text);
    return stringLiteral(literals, scope.target);
  }

  #word(name: string): Operand {
    const { scope } = this;
    if (name.startsWith("__builtin_") && this.tokens[this.#index]?.text === "(") {
      return scope.nested(() => callBuiltin(name, this.#bracketed(), scope));
    }
    if (scope.keywords.has(name) || scope.isTypedef(name)) {
      if (scope.keywords.has(name) && (name === "true" || name === "false"))
        return { type: { kind: "bool" }, value: name === "true" ? 1n : 0n };
      throw new Unreadable(`"${name}" is not expected in an expression`);
    }
    const parameter = scope.parameters.findLast((names) => names.has(name))?.get(name);
    if (parameter) return unknown(parameter, `it uses the parameter ${name}`);
    const enumerator = scope.enumerators.get(name);
    if (enumerator) return enumerator;
    const entity = scope.entity(name);
    if (!entity) throw new Unreadable(`it uses ${name}, which is not a known constant`);
    const { type } = entity;
    if (type.kind !== "function" && type.kind !== "array" && (!type.const || type.volatile))
      this.effects.reads = true;
    return { ...variableValue(entity, scope), isObject: true };
  }
}

/** Evaluates an expression with C's types. */
export function evaluate(tokens: readonly Token[], scope: Scope): Operand {
  return new Evaluator(tokens, scope).whole();
}

/** The same, with what running it would do. */
export function evaluateWithEffects(
  tokens: readonly Token[],
  scope: Scope,
): { operand: Operand; effects: Effects } {
  const evaluator = new Evaluator(tokens, scope);
  return { operand: evaluator.whole(), effects: evaluator.effects };
}

export function evaluateInteger(tokens: readonly Token[], scope: Scope): bigint {
  return integerOf(evaluate(tokens, scope), scope.target);
}
