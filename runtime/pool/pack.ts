import { Box } from "../memory/box.js";
import { NativeBuffer } from "../memory/buffer.js";
import { Callback } from "../calls/callback.js";
import { viewOf } from "../values/codec.js";
import { Handle } from "../memory/handle.js";
import { PoolError } from "./error.js";
import {
  type Api,
  ERRORS,
  type Entries,
  type Packed,
  type RecordClass,
  isClass,
} from "./packed.js";

/** Far deeper than any struct, so that only a cycle gets there. */
const DEEPEST = 200;

const classNames = new WeakMap<Api, Map<unknown, string>>();

/** The exported name of the nearest class that the other process knows too. */
function typeOf(value: object, api: Api): string | undefined {
  let names = classNames.get(api);
  if (!names) {
    const classes = [
      ...Object.entries(ERRORS),
      ...Object.entries(api).filter(([, x]) => isClass(x)),
    ];
    names = new Map(classes.map(([name, type]) => [(type as ErrorConstructor).prototype, name]));
    classNames.set(api, names);
  }
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype ? (names.get(prototype) ?? typeOf(prototype, api)) : undefined;
}

/** Packs the values of one message, setting their typed arrays aside. */
export class Packer {
  /** The typed arrays, whose bytes travel after the message. */
  readonly arrays: ArrayBufferView[] = [];
  /** The buffers that were met, which may hold C's memory. */
  readonly buffers: NativeBuffer[] = [];

  /** `subject` starts an error's message. `given` are arrays that the other process already has. */
  constructor(
    private readonly api: Api,
    private readonly subject: string,
    private readonly given: readonly ArrayBufferView[] = [],
  ) {}

  pack(value: unknown, depth = 0): Packed {
    if (typeof value === "function" || value instanceof Callback) this.#refuse("a function");
    if (typeof value === "symbol") this.#refuse("a symbol");
    if (typeof value !== "object" || value === null) return value as Packed;
    if (value instanceof Handle || value instanceof Box)
      this.#refuse(`a ${value.constructor.name}`);
    if (depth > DEEPEST) this.#refuse("a circular reference");

    const pack = (inner: unknown): Packed => this.pack(inner, depth + 1);
    const entries = (): Entries => Object.entries(value).map(([key, inner]) => [key, pack(inner)]);
    const frozen = Object.isFrozen(value);
    if (ArrayBuffer.isView(value)) return this.#packArray(value);
    if (Array.isArray(value)) return { kind: "list", items: Array.from(value, pack), frozen };
    if (value instanceof Date) return { kind: "date", time: value.getTime() };

    const type = typeOf(value, this.api);
    if (type === undefined) return { kind: "object", entries: entries(), frozen };
    if (value instanceof Error)
      return { kind: "error", type, message: value.message, entries: entries() };
    if (value instanceof NativeBuffer) {
      this.buffers.push(value);
      return { kind: "buffer", type, parts: [value.data, value.shape, value.datatype].map(pack) };
    }
    const { layout } = this.api[type] as RecordClass;
    if (layout.lends) return { kind: "struct", type, entries: entries() };
    // As C's bytes, which keeps what a union's fields do not show.
    const bytes = new Uint8Array(layout.size);
    layout.write(viewOf(bytes), 0, value);
    return { kind: "bytes", type, bytes };
  }

  #packArray(array: ArrayBufferView): Packed {
    if (this.given.includes(array)) return { kind: "argument", index: this.given.indexOf(array) };
    if (!this.arrays.includes(array)) this.arrays.push(array);
    const type = (array as Uint8Array)[Symbol.toStringTag];
    return { kind: "array", type, index: this.arrays.indexOf(array) };
  }

  #refuse(what: string): never {
    const message = `${this.subject} has ${what}, which cannot go from one process to another`;
    throw new PoolError("POOL_UNSUPPORTED", message);
  }
}
