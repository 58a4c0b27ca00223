import { helpersOf } from "../plan/check-config.js";
import { NameScope } from "../plan/name-scope.js";
import type { CallPlan, HelperArgument, HelperPlan } from "../plan/types.js";
import { isInput } from "../plan/parameters.js";
import {
  braces,
  call,
  code,
  list,
  property,
  symbol,
  type Code,
  type Need,
  type Printable,
} from "./code/code.js";
import { helper } from "./code/runtime.js";
import type { Module } from "./module.js";
import { hidesSomething } from "./structs.js";
import { literal } from "./text.js";

const LOCALS = new Set([
  "args",
  "c_name",
  "extra",
  "frame",
  "native",
  "options",
  "outputs",
  "result",
  "scope",
  "status",
  "view",
]);

export const NEEDS_SCOPE: Need = { kind: "scope" };
/** What a call cleans up with. A wrapper has one only if its code uses this. */
export const scope = symbol("scope", NEEDS_SCOPE);

/** An expression, and its type. */
export interface Typed {
  readonly type: Printable;
  readonly value: Printable;
}

export interface WrapperOptions {
  /** What errors call the C function, as an expression. */
  readonly label?: string;
  /** Its arguments have been checked already. */
  readonly trusting?: boolean;
  /** It is a handle's `close`, which finds its contexts above that handle. */
  readonly closing?: boolean;
}

/** Gives the function through which a `wrap` helper calls C. */
type Inner = (kind: "call" | "unchecked") => Code;

/** One wrapper while it is being written. Each parameter adds its statements to the stages. */
export class Wrapper {
  /** Each parameter's variable, the variable with its checked value, and its key among the outputs. */
  readonly names: readonly string[];
  readonly checked: string[];
  readonly keys: readonly string[];
  readonly inputs: { name: string; type: Printable; nullable: boolean }[] = [];
  readonly options: { key: string; type: string }[] = [];
  readonly outputs: (Typed & { key: string })[] = [];
  /** What the error of a failed call carries: inputs for its message, and text that C left. */
  readonly reported: { key: string; value: Printable }[] = [];
  readonly explanations: Printable[] = [];
  readonly args: Printable[] = [];
  /** The typed arrays so far, which an output array may not overlap. */
  readonly arrays: string[] = [];

  // The stages, in the order in which they run.
  readonly checks: Printable[] = [];
  readonly guards: Printable[] = [];
  /** Under the lock, before the frame is taken: these may call other wrappers. */
  readonly prepare: Printable[] = [];
  readonly fill: Printable[] = [];
  /** Between the call that asks for a length and the call proper. */
  readonly afterAsking: Printable[] = [];
  readonly always: Printable[] = [];
  readonly onFailure: Printable[] = [];
  /** These throw if the result is a failure. */
  readonly verdicts: Printable[] = [];
  /** Handles change hands before any output is made, which may have the address of one. */
  readonly handovers: Printable[] = [];
  readonly onSuccess: Printable[] = [];
  /** Each gives something to the returned handle, which is in the variable that it is told. */
  readonly toResult: ((result: string) => Printable)[] = [];
  /** These may throw, so they come once every clean-up is in place. */
  readonly handleChecks: Printable[] = [];

  /** Where each parameter is in the frame. */
  readonly offsets: number[] = [];
  frameSize = 0;
  /** Whether C may call back, so that an error must be held until it has returned. */
  catches = false;
  /** Whether the scope holds an output until all are made. */
  holds = false;
  readonly label: string;
  readonly trusting: boolean;
  readonly closing: boolean;
  /** The variable through which C is called, if that captures `errno`. */
  readonly watcher: string | undefined;
  readonly #locals: NameScope;

  constructor(
    readonly call: CallPlan,
    readonly module: Module,
    { label = literal(call.decl.name), trusting = false, closing = false }: WrapperOptions = {},
  ) {
    this.label = label;
    this.trusting = trusting;
    this.closing = closing;
    this.catches = call.guardsHandles;
    const { names } = module;
    const used = helpersOf(call).flatMap(({ args }) =>
      args.flatMap((arg) => ("name" in arg ? [names.symbol(arg.kind, arg.name).name] : [])),
    );
    this.#locals = new NameScope(
      (name) => LOCALS.has(name) || used.includes(name) || hidesSomething(name, module),
    );
    const wanted = names.parametersOf(call.decl);
    const claims = call.params.map(({ name }, i) => ({
      cName: name ?? `arg${i + 1}`,
      wanted: wanted[i],
    }));
    this.names = this.#locals.assign(claims);
    this.checked = [...this.names];
    this.watcher = call.errno && this.fresh("watched");
    this.keys = new NameScope(
      (name) =>
        name in Object.prototype ||
        name === "then" ||
        name === "zeroCopy" ||
        (name === "result" && this.givesResult) ||
        (name === "errno" && call.errno === "output") ||
        (name === "status" && this.givesStatus),
    ).assign(claims);
  }

  get hasStatus(): boolean {
    return this.call.result.kind === "status" || this.call.statusIndex !== undefined;
  }

  /** Whether the status is among the outputs. */
  get givesStatus(): boolean {
    return this.hasStatus && this.call.ok.length > 1;
  }

  /** Whether the returned value is among the outputs. */
  get givesResult(): boolean {
    return this.call.result.kind !== "status" && this.call.result.kind !== "ignored";
  }

  /** Whether another output, or a callback, can fail the call once one output has been made. */
  get mayFailLate(): boolean {
    const roles = this.call.params.map(({ role }) => role);
    const outputs = roles.filter(
      (role) => role.kind === "allocated" || ("direction" in role && role.direction !== "input"),
    );
    return (
      outputs.length + Number(this.givesResult) > 1 ||
      this.call.guardsHandles ||
      roles.some((role) => role.kind === "callback")
    );
  }

  /** A new variable. */
  fresh(wanted: string): string {
    return this.#locals.fresh(wanted);
  }

  /** A new variable, named after a parameter: `checkedRegion`. */
  local(prefix: string, index: number): string {
    const name = this.names[index];
    return this.fresh(`${prefix}${name[0].toUpperCase()}${name.slice(1)}`);
  }

  /** Gives a parameter its place in the frame. */
  reserve(index: number, size: number, align = 8): number {
    const step = Math.max(align, 8);
    const offset = Math.ceil(this.frameSize / step) * step;
    this.frameSize = offset + Math.max(8, Math.ceil(size / 8) * 8);
    return (this.offsets[index] = offset);
  }

  /** Makes a parameter one of the outputs. */
  output(index: number, output: Typed): void {
    this.outputs.push({ key: this.keys[index], ...output });
  }

  #argument(arg: HelperArgument, inner?: Inner): Printable {
    switch (arg.kind) {
      case "literal":
        return literal(arg.value);
      case "parameter":
        return this.checked[arg.index];
      case "call":
      case "unchecked":
        return inner!(arg.kind);
      case "options":
        return this.options.length > 0 ? "options" : "undefined";
      case "args":
        return code`[${list(this.checked.filter((_, i) => isInput(this.call.params[i].role)))}]`;
      default: {
        const { name } = this.module.names.symbol(arg.kind, arg.name);
        const value = this.module.value(arg.kind, arg.name);
        if (!LOCALS.has(name)) return value;
        return this.module.declare(`${name}_`, (alias) => code`const ${alias} = ${value};`);
      }
    }
  }

  /** The statement that throws what `make` gives for a status, with the inputs for its message. */
  throwing(make: Code, status: Printable, partial?: Printable): Code {
    const inputs = braces(this.reported.map(({ key, value }) => property(key, value)));
    const details = partial ? [inputs, partial] : this.reported.length > 0 ? [inputs] : [];
    return code`throw ${call(make, status, this.label, ...details)};`;
  }

  /** A call of a helper. */
  helper({ name, args }: HelperPlan, inner?: Inner): Code {
    return call(helper(name), ...args.map((arg) => this.#argument(arg, inner)));
  }
}
