import { afterCalls, isInUse, now, whenUnused } from "../calls/running.js";
import { calls } from "../calls/scope.js";
import { Keeper } from "./keeper.js";

/** Who closes it: we do; the program may, since no rule says; or only its owner does. */
export type Ownership = "owned" | "unknown" | "borrowed";

/** What a life needs of its class of handles. */
export interface Species {
  readonly name: string;
  /** Makes the handle that stands for it. */
  make(life: Life): object;
  close(life: Life): void;
  forget(life: Life): void;
}

/** Most have no relatives, and share this until they do. */
const NONE = new Set<Life>();
const plus = (lives: Set<Life>, life: Life): Set<Life> =>
  (lives === NONE ? new Set<Life>() : lives).add(life);

/**
 * One object in C's memory. It outlasts the handle that stands for it, so that a parent can still
 * close a child that the program has dropped. Nothing here holds a handle strongly.
 */
export class Life {
  parents = NONE;
  children = NONE;
  readonly #born = now();
  ended = false;
  handle: WeakRef<object> | undefined;
  /** What its pointer fields were given, if it is a struct. */
  fields: { confirm(): void } | undefined;
  #keeper: Keeper | undefined;

  constructor(
    readonly species: Species,
    readonly value: number | bigint,
    public ownership: Ownership,
  ) {}

  get keeper(): Keeper {
    return (this.#keeper ??= new Keeper());
  }

  /** It and all that it lives within, nearest first. */
  lineage(): Set<Life> {
    const found = new Set<Life>([this]);
    for (const life of found) life.parents.forEach((parent) => found.add(parent));
    return found;
  }

  /** It and all that lives within it, each after its children, and the youngest first. */
  family(): Life[] {
    if (this.children.size === 0) return [this];
    // A loop, since a linked list is a family as deep as it is long.
    const order: Life[] = [];
    const seen = new Set<Life>([this]);
    const path: [Life, Life[]][] = [[this, [...this.children]]];
    while (path.length > 0) {
      const child = path.at(-1)![1].pop();
      if (!child) order.push(path.pop()![0]);
      else if (!seen.has(child)) {
        seen.add(child);
        path.push([child, [...child.children]]);
      }
    }
    return order;
  }

  /** Makes it end no later than `parent`, unless that would be a cycle. */
  attach(parent: Life): void {
    if (parent === this || this.parents.has(parent)) return;
    if (this.children.size > 0 && parent.lineage().has(this)) return;
    this.parents = plus(this.parents, parent);
    parent.children = plus(parent.children, this);
  }

  /** Those whose closing frees it: itself or, if it is borrowed, the owners at the top. */
  holders(): Life[] {
    const found = new Set<Life>([this]);
    for (const life of found)
      if (life.ownership === "borrowed") life.parents.forEach((parent) => found.add(parent));
    return [...found].filter((life) => life.ownership !== "borrowed");
  }

  /** Makes `owner` the one that frees it. What frees that now depends on its parents. */
  moveTo(owner: Life): void {
    const holders = owner.holders();
    for (const parent of this.parents) {
      parent.children.delete(this);
      for (const holder of holders) holder.attach(parent);
    }
    this.parents = NONE;
    this.ownership = "borrowed";
    this.attach(owner);
  }

  /** Throws if a running call is using it, or something that would end with it. */
  expectIdle(): void {
    if (!calls.waiting || !this.family().some(isInUse)) return;
    throw new TypeError(
      `this ${this.species.name} is in use by the call that is running, so a callback cannot end it`,
    );
  }

  /** Whether nothing ends with it, as is usual. */
  get #isAlone(): boolean {
    return this.children.size === 0 && !this.#keeper && !this.fields;
  }

  #retire(): void {
    this.ended = true;
    this.species.forget(this);
    if (this.parents !== NONE) for (const parent of this.parents) parent.children.delete(this);
  }

  /** Closes the children that are ours, which must be done while it is still open. */
  closeChildren(): void {
    if (this.children.size === 0) return;
    const errors: unknown[] = [];
    for (const life of this.family())
      if (life !== this && life.ownership === "owned" && !life.ended) life.#close(errors);
    if (errors.length > 0) throw errors[0];
  }

  /** Closes it, after its children. One that fails does not stop the rest. */
  close(): void {
    if (this.#isAlone) {
      this.#retire();
      return this.species.close(this);
    }
    const errors: unknown[] = [];
    try {
      this.closeChildren();
    } catch (error) {
      errors.push(error);
    }
    if (!this.ended) this.#close(errors);
    if (errors.length > 0) throw errors[0];
  }

  #close(errors: unknown[]): void {
    const letGo = this.#end();
    try {
      this.species.close(this);
    } catch (error) {
      errors.push(error);
    }
    whenUnused(this.#born, letGo);
  }

  /** Ends it and its family without calling C, and gives what lets go of all that they keep. */
  #end(): () => void {
    const family = this.family();
    for (const life of family) life.#retire();
    return () => {
      for (const life of family) {
        life.#keeper?.release();
        life.#keeper = life.fields = undefined;
      }
    };
  }

  /** Ends it, because the call that is under way frees it. */
  consume(): void {
    if (this.ended) return;
    if (this.#isAlone) return this.#retire();
    const keeps = this.family().some((life) => life.#keeper ?? life.fields);
    const letGo = this.#end();
    if (keeps) afterCalls(letGo);
  }

  /** Ends it, though C may go on using it, and so all that it keeps. */
  abandon(): void {
    if (this.ended) return;
    for (const life of this.family()) if (life.#keeper ?? life.fields) abandoned.push(life);
    this.#end();
  }

  /** Forgets it once no handle stands for it, if nothing is left to do for it or for its parents. */
  prune(): void {
    const pending: Life[] = [this];
    for (const life of pending) {
      const awaitsClosing = life.ownership === "owned" && life.parents.size > 0;
      const isNeeded = life.#keeper ?? life.fields ?? life.handle?.deref();
      if (life.ended || awaitsClosing || isNeeded || life.children.size > 0) continue;
      // An owned one has a finalizer of its own still to run.
      if (life !== this && life.ownership === "owned") continue;
      life.#retire();
      pending.push(...life.parents);
    }
  }
}

const abandoned: Life[] = [];
