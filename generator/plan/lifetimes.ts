// Who has each handle, and each piece of memory, once a call returns.
import { spellType } from "../model/spell.js";
import type { FunctionDecl } from "../model/types.js";
import type { Context } from "./context.js";
import { closersOf, configOf, contextsOf, lineageOf, parentsOf } from "./handles.js";
import { listOf, matchesFunction, parameterIndex } from "./match.js";
import type { Origin, Owner, ParameterPlan, Release, Result, Role } from "./types.js";

/** The class of the handle, or list of handles, that the caller gives here. */
export function givenHandle(role: Role): string | undefined {
  return role.kind === "handle" || role.kind === "array" ? role.handle : undefined;
}

/** The owner that a rule names. Null is the library, and undefined a fault. */
export function planOwner(
  owner: string | false,
  decl: FunctionDecl,
  where: string,
  context: Context,
): Owner | undefined {
  if (owner === false) return null;
  if (owner === "return") return owner;
  const index = parameterIndex(decl, owner);
  return index >= 0
    ? index
    : context.fault(where, `"owner" is "${owner}", but ${decl.name} has no such parameter`);
}

/** What one call has to do with handles. */
export class Lifetimes {
  /** The classes of the handles that it is given, and of those that these live within. */
  readonly reachable: ReadonlySet<string>;
  /** The parameters whose handles a new one may live within. One given to it cannot be. */
  readonly #sources: readonly number[];

  constructor(
    private readonly decl: FunctionDecl,
    private readonly params: readonly ParameterPlan[],
    private readonly context: Context,
  ) {
    const given = params.flatMap(({ role }) => {
      const handle = givenHandle(role);
      if (handle === undefined) return [];
      return "closes" in role && role.closes ? parentsOf(handle, context) : handle;
    });
    this.reachable = lineageOf(given, context);
    this.#sources = [...params.keys()].filter(
      (i) => givenHandle(params[i].role) && params[i].role.owner !== "return",
    );
  }

  #fault(where: string, message: string): undefined {
    return this.context.fault(where, `in ${this.decl.name}, ${message}`);
  }

  #label(index: number): string {
    return this.decl.params[index].name ?? `#${index + 1}`;
  }

  /** Where a handle that the call gives comes from. `owned` is whether a rule calls it the caller's. */
  originOf(handle: string, owned: boolean, where: string, owner?: Owner): Origin {
    const { context } = this;
    if (typeof owner === "number" && !this.#lasts(owner))
      this.#fault(
        where,
        `the owner, ${this.#label(owner)}, must be a handle that outlasts the call, and is ${spellType(this.decl.params[owner].type, { typedefs: true })}`,
      );
    if (owner === "return")
      this.#fault(where, 'a handle that C gives cannot have "return" as its owner');
    if (owner !== undefined)
      return {
        kind: "borrowed",
        owners: typeof owner === "number" && this.#lasts(owner) ? [owner] : [],
      };

    const lacking = contextsOf(handle, context).find((needed) => !this.reachable.has(needed));
    const isClosed = closersOf(configOf(handle, context)!).length > 0;
    if (lacking && owned)
      this.#fault(
        where,
        `a ${handle} is closed with its ${lacking}, and this function is given none`,
      );
    if (lacking || !isClosed)
      return { kind: "borrowed", owners: this.#sources.filter((i) => this.#lasts(i)) };
    const parents = parentsOf(handle, context).filter((parent) => this.reachable.has(parent));
    return { kind: owned ? "owned" : "unknown", parents, sources: this.#sources };
  }

  /** The owner that a rule for `...` names. */
  restOwner(): number | null | undefined {
    const { decl, context } = this;
    const rules = context.config.parameters ?? [];
    const rule = rules.find(
      (one) => decl.variadic && listOf(one.name).includes("...") && matchesFunction(one, decl.name),
    );
    if (!rule) return undefined;
    context.used.add(rule);
    const where = `parameters[${rules.indexOf(rule)}]`;
    const owner = planOwner(rule.owner ?? "return", decl, where, context);
    const fits = owner === null || (typeof owner === "number" && this.#lasts(owner));
    if (rule.as === "pointer" && fits) return owner;
    return context.fault(
      where,
      `"..." takes only "as": "pointer", with an "owner" that is a handle among the parameters of ${decl.name}, or false`,
    );
  }

  #lasts(index: number): boolean {
    const { role } = this.params[index];
    return role.kind === "handle" && !role.closes;
  }

  /** Notes a fault for each owner that cannot be one, and each context that the call lacks. */
  check(result: Result, resultWhere: string): void {
    this.params.forEach(({ role, where = "parameters" }, index) => {
      const { owner } = role;
      if (owner === "return" && result.kind !== "handle")
        this.#fault(
          where,
          `${this.#label(index)} has "return" as its owner, which is not a handle`,
        );
      if (typeof owner === "number" && (owner === index || !this.#lasts(owner)))
        this.#fault(
          where,
          `the owner of ${this.#label(index)} must be another handle, and one that outlasts the call`,
        );
      if ("release" in role) this.#checkRelease(role.release, where);
    });
    if ("release" in result) this.#checkRelease(result.release, resultWhere);
  }

  #checkRelease(release: Release | undefined, where: string): void {
    if (release?.kind !== "function") return;
    for (const arg of release.args)
      if (typeof arg === "object" && !this.reachable.has(arg.handle))
        this.#fault(
          where,
          `${release.name} frees with a ${arg.handle}, and this function is given none`,
        );
  }
}
