import { Callback, isDisposed } from "../calls/callback.js";
import { afterCalls, collectLent } from "../calls/running.js";
import { calls } from "../calls/scope.js";
import { show, wrongType } from "../errors.js";
import type { Keeper } from "../lifetimes/keeper.js";
import { FieldsLayout, type FieldLayout } from "../records/struct-layout.js";
import { bytesAt, viewOf, type Codec } from "../values/codec.js";
import { StoredList } from "../values/list.js";
import { pointeeOf } from "../values/pointers.js";
import { isBoxed, LEND } from "./boxed.js";
import { planWrites, type Write } from "./field-writes.js";
import { Handle } from "./handle.js";
import { addressOf, copyFrom, copyTo, pointer } from "./memory.js";

/** What one pointer was given, which must live as long as it points there. */
interface Loan {
  readonly write: Write;
  readonly lent: readonly unknown[];
  /** The size of each typed array when it was lent. */
  readonly sizes: readonly number[];
}

const sizeOf = (thing: unknown): number => (ArrayBuffer.isView(thing) ? thing.byteLength : 0);

/** Reads and sets a value at a fixed address in parts, and keeps alive what its pointers are given. */
export class Fields {
  readonly #loans = new Map<number, Loan>();
  #confirming = false;

  /** Plain functions last as long as `keeper` does or, without one, for good. */
  constructor(
    private readonly codec: Codec<unknown>,
    private readonly address: bigint,
    public keeper?: Keeper,
  ) {}

  #bytes(offset: number, size: number): DataView {
    return viewOf(new Uint8Array(copyFrom(this.address + BigInt(offset), size)));
  }

  #layout(): FieldsLayout<object> {
    if (this.codec instanceof FieldsLayout) return this.codec;
    throw new TypeError("this box holds no struct, so it has no fields; use its value");
  }

  #field(name: unknown): FieldLayout {
    const { fields, name: owner } = this.#layout();
    const field = fields.find((candidate) => candidate.name === name);
    if (field) return field;
    const names = fields.map((candidate) => candidate.name).join(", ");
    throw new TypeError(`${owner} has no field ${show(name)}; it has ${names}`);
  }

  /** A copy of one field. */
  get(name: unknown): unknown {
    const { offset, codec } = this.#field(name);
    if (codec.lends) {
      // Reading it follows pointers, and may need a count beside it.
      this.confirm();
      return codec.check(codec.read(this.#bytes(0, this.codec.size), offset), String(name));
    }
    const value = codec.read(this.#bytes(offset, codec.size), 0);
    const type = pointeeOf(codec)?.function as { at(address: bigint | null): unknown } | undefined;
    return type ? type.at(value as bigint | null) : value;
  }

  /** Sets some fields, and touches no other. */
  set(changes: unknown): void {
    const layout = this.#layout();
    if (typeof changes !== "object" || changes === null)
      throw wrongType("the fields to set", "an object", changes);
    this.#apply(planWrites(layout, changes, layout.name, "some", this.keeper));
  }

  /** Sets the whole value. */
  replace(value: unknown): void {
    this.#apply(planWrites(this.codec, value, "value", "all", this.keeper));
  }

  #apply(writes: readonly Write[]): void {
    // All is encoded first, so that a refusal changes nothing.
    const copy = this.#bytes(0, this.codec.size);
    const loans = writes.map((write): Loan => {
      const lent = [...write.lent];
      collectLent(lent, () => write.codec.write(copy, write.offset, write.value));
      return { write, lent, sizes: lent.map(sizeOf) };
    });
    for (const loan of loans) {
      const { offset, codec, value } = loan.write;
      copyTo(this.address + BigInt(offset), bytesAt(copy, offset, codec.size));
      const old = this.#loans.get(offset);
      // A bare address may lie within what was lent before.
      if (loan.lent.length === 0 && value !== null) continue;
      if (old && calls.waiting) afterCalls(() => old);
      if (value === null) this.#loans.delete(offset);
      else this.#loans.set(offset, loan);
    }
  }

  /** Throws if C would reach something that is gone, or run past the end of an array. */
  confirm(): void {
    // Structs may point to each other.
    if (this.#loans.size === 0 || this.#confirming) return;
    this.#confirming = true;
    try {
      const view = this.#bytes(0, this.codec.size);
      for (const loan of this.#loans.values()) confirmLoan(loan, view);
    } finally {
      this.#confirming = false;
    }
  }
}

function confirmLoan({ write, lent, sizes }: Loan, view: DataView): void {
  const { name, offset, list } = write;
  const address = write.codec === pointer || list ? pointer.read(view, offset) : undefined;
  // C has let go of it.
  if (address === null) return;
  lent.forEach((thing, i) => {
    if (sizeOf(thing) < sizes[i])
      throw new TypeError(`the memory of ${name} was transferred, resized or disposed`);
    if (isBoxed(thing)) return void thing[LEND]();
    const isGone = thing instanceof Callback ? isDisposed(thing) : (thing as Handle)?.disposed;
    if (isGone && (address === undefined || address === write.value))
      throw new TypeError(`${name} has been disposed; set it to null, or to another`);
    // Asking for its value marks it as in use.
    if (thing instanceof Handle && !isGone) void thing.value;
  });
  if (list && address) confirmRoom(list, address, lent, view, write);
}

function confirmRoom(
  list: StoredList<unknown>,
  address: bigint,
  lent: readonly unknown[],
  view: DataView,
  { name, offset }: Write,
): void {
  const count = list.countIn(view, offset);
  // A list's own memory is lent after all that its elements point to.
  const memory = lent.at(-1);
  const size = isBoxed(memory) ? memory.codec.size : sizeOf(memory);
  if (count === undefined || !(isBoxed(memory) || ArrayBuffer.isView(memory))) return;
  const used = Number(address - (isBoxed(memory) ? memory.address : addressOf(memory)));
  const left = Math.floor((size - used) / list.element.size);
  if (used >= 0 && used <= size && !(count >= 0 && count <= left))
    throw new RangeError(`${name} has ${left} elements left, but its count says ${count}`);
}
