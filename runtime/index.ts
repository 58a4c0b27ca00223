// What programs call. What generated code needs besides is in codegenv1.ts.
export { box, boxAt, Box, type PointerArgument } from "./memory/box.js";
export type {
  Callable,
  FieldChanges,
  FieldOf,
  InitOf,
  Pointable,
  Settable,
} from "./memory/field-types.js";
export type { TypeOf } from "./values/codec.js";
export type { FunctionPointer } from "./calls/function-pointer.js";
export type { StructHandle } from "./memory/struct-handle.js";
export { NativeBuffer, type Indices, type Nested, type RowIndices } from "./memory/buffer.js";
export { Callback, type CallbackArgument } from "./calls/callback.js";
export { enumName, type Open } from "./values/enums.js";
export {
  LibraryError,
  NativeError,
  type LibraryErrorCode,
  type NativeErrorDetails,
} from "./errors.js";
export { Handle } from "./memory/handle.js";
export { lock, lockEpoch, unlock, withLock } from "./threads/lock.js";
export {
  addressOf,
  listAt,
  pointer,
  stringAt,
  stringsAt,
  valueAt,
  type Pointer,
} from "./memory/memory.js";
export type { VariadicArgument } from "./calls/variadic.js";
export type { BufferOptions } from "./memory/owned.js";
export {
  PoolError,
  type CallOptions,
  type Pool,
  type PoolCalls,
  type PoolErrorCode,
  type PoolOptions,
  type PoolSignal,
} from "./pool/index.js";
export {
  bool,
  float32,
  float64,
  int8,
  int16,
  int32,
  int64,
  safeInt64,
  safeUint64,
  uint8,
  uint16,
  uint32,
  uint64,
  type TypedArray,
} from "./values/scalars.js";
export {
  BareStruct,
  BufferStruct,
  equals,
  fromArray,
  Struct,
  toArray,
  withFields,
  type EqualsOptions,
} from "./records/struct.js";

export * from "./deprecated.js";
