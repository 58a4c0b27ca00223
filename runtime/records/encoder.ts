// Code of its own for each struct, so that V8 sees one shape at each place. One loop over the
// fields of every struct is many times slower. It is compiled from the layout when first needed,
// and so adds nothing to a binding's size. The codecs still do all the checking and writing.
import type { Codec } from "../values/codec.js";
import { FixedArray, isList } from "../values/fixed-array.js";

/**
 * Checks a value as it writes it, and gives a copy of what it wrote. The copy has the methods of
 * its class but is not frozen, which is the dear part. A fault throws, with no care for the message.
 */
export type Encoder<T> = (view: DataView, at: number, value: unknown) => T;

interface Field {
  readonly name: string;
  readonly offset: number;
  readonly codec: Codec<unknown>;
}

/** The encoder of a codec that is a struct. */
type Nested = (codec: Codec<unknown>) => Encoder<unknown> | undefined;

/** What encodes one part of a value, and the statement that uses it by `name` and sets `made`. */
function partOf(
  codec: Codec<unknown>,
  nested: Nested,
  [name, at, value]: readonly [name: string, at: string, value: string],
): { part: object; statement: string } {
  const encoder = codec instanceof FixedArray ? arrayEncoder(codec, nested) : nested(codec);
  return encoder
    ? { part: encoder, statement: `made = ${name}(view, ${at}, ${value});` }
    : { part: codec, statement: `${name}.write(view, ${at}, made = ${name}.check(${value}, ""));` };
}

let compiled = 0;

function compile<T>(scope: Readonly<Record<string, unknown>>, body: string): Encoder<T> {
  // V8 shares what it learns between functions of the same text, so each is numbered.
  const text = `"use strict"; ${body} // ${compiled++}`;
  return new Function(...Object.keys(scope), text)(...Object.values(scope));
}

function arrayEncoder({ element, length }: FixedArray<unknown>, nested: Nested): Encoder<unknown> {
  const at = `at + i * ${Number(element.size)}`;
  const { part, statement } = partOf(element, nested, ["part", at, "value[i]"]);
  return compile(
    { part, isList },
    `return (view, at, value) => {
      if (!(Array.isArray(value) || isList(value)) || value.length !== ${Number(length)}) throw new TypeError();
      const copy = new Array(${Number(length)});
      for (let i = 0, made; i < ${Number(length)}; i++) { ${statement} copy[i] = made; }
      return copy;
    };`,
  );
}

/** Undefined where the process may not compile code. */
export function structEncoder<T>(
  prototype: T,
  fields: readonly Field[],
  nested: Nested,
): Encoder<T> | undefined {
  try {
    const scope: Record<string, unknown> = { prototype, isList };
    const statements = fields.map(({ name, offset, codec }, i) => {
      const [key, at] = [`[${JSON.stringify(name)}]`, `at + ${Number(offset)}`];
      const { part, statement } = partOf(codec, nested, [`part${i}`, at, `value${key}`]);
      scope[`part${i}`] = part;
      return `${statement} this${key} = made;`;
    });
    return compile(
      scope,
      `function Copy(view, at, value) { let made; ${statements.join("\n")} }
      Copy.prototype = prototype;
      return (view, at, value) => {
        if (typeof value !== "object" || value === null || isList(value)) throw new TypeError();
        return new Copy(view, at, value);
      };`,
    );
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}
