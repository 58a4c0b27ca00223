import type { Scope } from "../calls/scope.js";
import { expectOwn, handleOf, lifeOf, livesOf, tie } from "../memory/handle.js";
import type { Handle, Handles } from "../memory/handle.js";
import { Keeper } from "./keeper.js";
import type { Life } from "./life.js";

/** The handles of one parameter, on their way from the program's hands into C's. */
export class Handover {
  readonly #lives: readonly Life[];
  #settled = false;

  /** Throws unless `given` are the program's to give, and the call's `others` can outlast them. */
  constructor(given: Handles[number], name: string, others: Handles) {
    this.#lives = livesOf([given]);
    this.#lives.forEach((life) => expectOwn(life, name));
    const all = new Set(this.#lives);
    const isWithin = (life: Life): boolean => [...life.lineage()].some((above) => all.has(above));
    const nested = this.#lives.some((life) => [...life.parents].some(isWithin));
    if (all.size < this.#lives.length || nested || livesOf(others).some(isWithin))
      throw new TypeError(
        `${name} is given away, so no other argument can be it, or live within it`,
      );
  }

  /** Closes their children, before a call that frees them. */
  closeChildren(): void {
    for (const life of this.#lives) life.closeChildren();
  }

  /** Refuses them when the call ends, unless it succeeds. C may or may not have freed them by then. */
  forfeit(scope: Scope): void {
    scope.defer(() => this.#settled || this.#lives.forEach((life) => life.abandon()));
  }

  /** C has freed them. */
  freed(): void {
    this.#settled = true;
    for (const life of this.#lives) life.consume();
  }

  /** C frees them with `owner`, from which they are now borrowed. With none, their fate is unknown. */
  to(owner: Handle | null): void {
    this.#settled = true;
    for (const life of this.#lives) {
      if (!owner || owner.disposed) life.abandon();
      else if (life !== lifeOf(owner) && !life.ended) {
        life.moveTo(lifeOf(owner));
        tie(handleOf(life), life);
        for (const holder of life.holders()) tie(handleOf(holder), holder);
      }
    }
  }
}

const forGood = new Keeper();

/** What keeps memory and callbacks until a handle is closed or, with none, for good. */
export function keeperOf(owner: Handle | null): Keeper {
  return owner ? lifeOf(owner).keeper : forGood;
}
