// References to what generated code imports as a namespace. A name that the runtime lacks does not compile.
import type * as runtime from "../../../runtime/codegenv1.js";
import { symbol, type Code, type Need } from "./code.js";

/** The runtime's types that the emitter names. `keyof` finds only its values. */
interface RuntimeTypes {
  BufferOptions: runtime.BufferOptions;
  Callable: runtime.Callable<never>;
  CallbackArgument: runtime.CallbackArgument<never>;
  FieldChanges: runtime.FieldChanges<never>;
  Numbers: runtime.Numbers;
  Open: runtime.Open<never>;
  Pointer: runtime.Pointer<never>;
  PointerArgument: runtime.PointerArgument<never, never>;
  VariadicArgument: runtime.VariadicArgument;
}

export type RuntimeName = keyof typeof runtime | keyof RuntimeTypes;

export const RUNTIME: Need = { kind: "runtime" };
export const HELPERS: Need = { kind: "helpers" };

const known: Partial<Record<RuntimeName, Code>> = {};

/** `rt.within`, and so on: each is the code that names that export. */
export const rt = new Proxy(known as Readonly<Record<RuntimeName, Code>>, {
  get: (_, name: RuntimeName) => (known[name] ??= symbol(`rt.${name}`, RUNTIME)),
});

/** An export of the config's helpers. */
export const helper = (name: string): Code => symbol(`helpers.${name}`, HELPERS);
