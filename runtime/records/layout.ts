import { viewOf, type Codec, type Passed } from "../values/codec.js";
import { roomFor } from "./slab.js";
import { StandIn, type Parts } from "./stand-in.js";

/** A record's C name and measurements. */
export interface RecordShape {
  readonly name: string;
  readonly size: number;
  readonly align: number;
  /** How it travels by value, if any function passes it so. */
  readonly passedAs?: Parts;
}

/** A deep clone keeps its class, and so passes for an instance, but can be changed. */
function isImmutable(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (!Object.isFrozen(value)) return false;
  // An array's elements are all of one type.
  const isFlat = Array.isArray(value) && typeof value[0] !== "object";
  return isFlat || Object.values(value).every(isImmutable);
}

/** What every kind of record shares: its measurements, and passing it by value. */
export abstract class Layout<T extends object> implements Codec<T>, Passed<T> {
  /** The C name. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
  readonly #parts: Parts | undefined;
  #standIn: StandIn | undefined;
  /** Values are immutable, so each is encoded once. */
  readonly #encoded = new WeakMap<T, unknown>();

  constructor(shape: RecordShape) {
    this.name = shape.name;
    this.size = shape.size;
    this.align = shape.align;
    this.#parts = shape.passedAs;
  }

  abstract get lends(): boolean;
  abstract check(value: unknown, name: string): T;
  abstract read(view: DataView, at: number): T;
  abstract write(view: DataView, at: number, value: T): void;
  abstract same(value: T, other: unknown, tolerance: number): boolean;

  get #carrier(): StandIn {
    if (!this.#parts) throw new TypeError(`${this.name} is not passed by value in this binding`);
    return (this.#standIn ??= new StandIn(this.#parts));
  }

  get native(): unknown {
    return this.#carrier.type;
  }

  toNative(value: T): unknown {
    return this.#encoded.get(value) ?? this.#encode(value);
  }

  #encode(value: T): unknown {
    if (!isImmutable(value) || this.lends) {
      const { view, at } = this.written(value);
      return this.#carrier.inPlace(view.buffer as ArrayBuffer, at);
    }
    const bytes = new Uint8Array(this.#carrier.size);
    this.write(viewOf(bytes), 0, value);
    const native = this.#carrier.fromBytes(bytes);
    this.#encoded.set(value, native);
    return native;
  }

  /** Memory that holds the value, for one call. */
  protected written(value: T): { readonly view: DataView; readonly at: number } {
    const room = roomFor(this.size);
    this.write(room.view, room.at, value);
    return room;
  }

  /** `check`, for a value that serves one call and so need not be frozen. */
  argument(value: unknown, name: string): T {
    return this.check(value, name);
  }

  /** A record of zeros, as koffi takes it by value. */
  zeroNative(): unknown {
    return this.#carrier.fromBytes(new Uint8Array(this.#carrier.size));
  }

  fromNative(value: unknown): T {
    return this.read(viewOf(this.bytesOfNative(value)), 0);
  }

  /** The bytes of a record that koffi gave by value. */
  bytesOfNative(value: unknown): Uint8Array {
    return this.#carrier.toBytes(value).subarray(0, this.size);
  }
}
