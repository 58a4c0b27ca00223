// The form in which arguments, results and errors go between processes, keeping their classes.
import { bytesAt } from "../values/codec.js";
import { LibraryError, NativeError } from "../errors.js";
import type { Layout } from "../records/layout.js";
import { PoolError } from "./error.js";

/** A binding's exports. */
export type Api = Readonly<Record<string, unknown>>;

export type Entries = readonly (readonly [string, Packed])[];

/** A value as data that `v8.serialize` keeps exactly. `type` is the name of a class. */
export type Packed =
  | string
  | number
  | bigint
  | boolean
  | null
  | undefined
  | { readonly kind: "date"; readonly time: number }
  | { readonly kind: "list"; readonly items: readonly Packed[]; readonly frozen: boolean }
  | { readonly kind: "object"; readonly entries: Entries; readonly frozen: boolean }
  | { readonly kind: "array"; readonly type: string; readonly index: number }
  | { readonly kind: "argument"; readonly index: number }
  | { readonly kind: "bytes"; readonly type: string; readonly bytes: Uint8Array }
  | { readonly kind: "struct"; readonly type: string; readonly entries: Entries }
  | { readonly kind: "buffer"; readonly type: string; readonly parts: readonly Packed[] }
  | {
      readonly kind: "error";
      readonly type: string;
      readonly message: string;
      readonly entries: Entries;
    };

/** A generated struct or buffer class. */
export interface RecordClass {
  readonly layout: Layout<object>;
  from(...parts: unknown[]): unknown;
}

/** The error classes that a binding need not export. */
export const ERRORS: Api = {
  NativeError,
  LibraryError,
  PoolError,
  TypeError,
  RangeError,
  SyntaxError,
  Error,
};

export const bytesOf = (view: ArrayBufferView): Uint8Array => bytesAt(view, 0, view.byteLength);

/** Only a class has a `prototype` that cannot be replaced. */
export const isClass = (value: unknown): boolean =>
  typeof value === "function" &&
  Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
