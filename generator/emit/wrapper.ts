import { helpersOf } from "../plan/check-config.js";
import { NameScope } from "../plan/name-scope.js";
import type { CallPlan, HelperArgument, HelperPlan } from "../plan/types.js";
import { isInput } from "../plan/parameters.js";
import type { Module } from "./module.js";
import { hidesSomething } from "./records.js";
import { list, literal, property } from "./text.js";

const LOCALS = new Set([
  "args",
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

/** How deep a wrapper's statements are indented, at most. */
export const INDENT = 4;

/** One wrapper while it is being written. Each parameter adds its statements to the stages. */
export class Wrapper {
  /** Each parameter's variable, the variable with its checked value, and its key among the outputs. */
  readonly names: readonly string[];
  readonly checked: string[];
  readonly keys: readonly string[];
  readonly inputs: { name: string; type: string; nullable: boolean }[] = [];
  readonly options: { key: string; type: string }[] = [];
  readonly outputs: { key: string; type: string; code: string }[] = [];
  /** What the error of a failed call carries: inputs for its message, and text that C left. */
  readonly reported: { key: string; code: string }[] = [];
  readonly explanations: string[] = [];
  readonly args: string[] = [];
  /** The typed arrays so far, which an output array may not overlap. */
  readonly arrays: string[] = [];

  // The stages, in the order in which they run.
  readonly checks: string[] = [];
  readonly guards: string[] = [];
  /** Under the lock, before the frame is taken: these may call other wrappers. */
  readonly prepare: string[] = [];
  readonly fill: string[] = [];
  /** Between the call that asks for a length and the call proper. */
  readonly afterAsking: string[] = [];
  readonly always: string[] = [];
  readonly onFailure: string[] = [];
  readonly onSuccess: string[] = [];
  /** These may throw, so they come once every clean-up is in place. */
  readonly handleChecks: string[] = [];

  /** Where each parameter is in the frame. */
  readonly offsets: number[] = [];
  frameSize = 0;
  usesScope = false;
  /** Whether the scope holds an output until all are made. */
  holds = false;
  /** The wrapper that a `wrap` helper gets as `call`. */
  plainName = "";
  readonly #locals: NameScope;

  constructor(
    readonly call: CallPlan,
    readonly module: Module,
    /** What errors call the C function. */
    readonly label = call.decl.name,
  ) {
    const { names } = module;
    const used = helpersOf(call).flatMap(({ args }) =>
      args.flatMap((arg) => ("name" in arg ? [names.symbol(arg.kind, arg.name).name] : [])),
    );
    this.#locals = new NameScope(
      (name) => LOCALS.has(name) || used.includes(name) || hidesSomething(name, module),
    );
    const claims = call.params.map(({ name }, i) => ({
      cName: name ?? `arg${i + 1}`,
      wanted: names.parameter(call.decl.name, name, i),
    }));
    this.names = this.#locals.assign(claims);
    this.checked = [...this.names];
    this.keys = new NameScope(
      (name) =>
        name in Object.prototype ||
        ["then", "zeroCopy"].includes(name) ||
        (name === "result" && this.givesResult) ||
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

  /** The call's scope, which the wrapper then has. */
  get scope(): string {
    this.usesScope = true;
    return "scope";
  }

  #argument(arg: HelperArgument): string {
    switch (arg.kind) {
      case "literal":
        return literal(arg.value);
      case "parameter":
        return this.checked[arg.index];
      case "call":
        return this.plainName;
      case "options":
        return this.options.length > 0 ? "options" : "undefined";
      case "args":
        return list(
          "[",
          this.checked.filter((_, i) => isInput(this.call.params[i].role)),
          "]",
          INDENT + 3,
        );
      default: {
        const name = this.module.value(arg.kind, arg.name);
        if (!LOCALS.has(name)) return name;
        return this.module.declare(`${name}_`, (alias) => `const ${alias} = ${name};`);
      }
    }
  }

  /** The statement that throws what `make` gives for a status, with the inputs for its message. */
  throwing(make: string, status: string, partial?: string): string {
    const inputs = list(
      "{",
      this.reported.map(({ key, code }) => property(key, code)),
      "}",
      INDENT + 5,
    );
    const details = partial ? [inputs, partial] : this.reported.length > 0 ? [inputs] : [];
    return list(`throw ${make}(`, [status, literal(this.label), ...details], ");", INDENT + 2);
  }

  /** A call of a helper, between `before` and `after`. */
  helper({ name, args }: HelperPlan, before = "", after = ""): string {
    return list(
      `${before}helpers.${name}(`,
      args.map((arg) => this.#argument(arg)),
      `)${after}`,
      INDENT,
    );
  }
}
