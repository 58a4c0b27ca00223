import { viewOf } from "../values/codec.js";
import {
  type Api,
  ERRORS,
  type Entries,
  type Packed,
  type RecordClass,
  isClass,
} from "./packed.js";

/** Rebuilds the values of one message, over the blobs that came with it. */
export class Unpacker {
  /** The typed arrays that were made, by the index of their blob. */
  readonly arrays: ArrayBufferView[] = [];

  constructor(
    private readonly api: Api,
    private readonly blobs: readonly Uint8Array[],
    private readonly given: readonly ArrayBufferView[] = [],
  ) {}

  unpack(packed: Packed): unknown {
    if (typeof packed !== "object" || packed === null) return packed;
    switch (packed.kind) {
      case "date":
        return new Date(packed.time);
      case "list":
      case "object": {
        const value =
          packed.kind === "list" ? this.#list(packed.items) : this.#object(packed.entries);
        return packed.frozen ? Object.freeze(value) : value;
      }
      case "array": {
        const View = (globalThis as unknown as Api)[packed.type] as DataViewConstructor;
        return (this.arrays[packed.index] ??= new View(this.blobs[packed.index].buffer));
      }
      case "argument":
        return this.given[packed.index];
      case "bytes":
        return this.#class(packed.type).layout.read(viewOf(packed.bytes), 0);
      case "struct":
        return this.#class(packed.type).layout.check(this.#object(packed.entries), packed.type);
      case "buffer":
        return this.#class(packed.type).from(...this.#list(packed.parts));
      case "error": {
        // Skips the subclass's constructor, whose parameters we cannot know.
        const type = isClass(this.api[packed.type]) ? this.api[packed.type] : ERRORS[packed.type];
        const error = Reflect.construct(Error, [packed.message], type as ErrorConstructor);
        Object.assign(error, this.#object(packed.entries));
        // Again, now that the first line can have the right name.
        Error.captureStackTrace(error, this.unpack);
        return error;
      }
    }
  }

  #class(name: string): RecordClass {
    return this.api[name] as RecordClass;
  }

  #list(items: readonly Packed[]): unknown[] {
    return items.map((item) => this.unpack(item));
  }

  #object(entries: Entries): object {
    return Object.fromEntries(entries.map(([key, value]) => [key, this.unpack(value)]));
  }
}
