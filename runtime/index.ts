// For programs.
export { box, Box, valueAt, type PointerArgument, type TypeOf } from "./memory/box.js";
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
export { addressOf, listAt, pointer, stringAt, stringsAt, type Pointer } from "./memory/memory.js";
export type { VariadicArgument } from "./calls/native-function.js";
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

// For generated code and a binding's helpers.
export {
  checkOptions,
  count,
  expectLength,
  filled,
  inputArray,
  inputBytes,
  inputList,
  outputArray,
  pack,
  packStrings,
  unpack,
  unpackStrings,
} from "./calls/array-arguments.js";
export { bigBits, bit, bits } from "./values/bits.js";
export { passPointer } from "./memory/box.js";
export { defineBuffer, type BufferClass } from "./memory/buffer-layout.js";
export { CallbackType } from "./calls/callback.js";
export { none, type Codec } from "./values/codec.js";
export { array } from "./values/fixed-array.js";
export { frame } from "./calls/frame.js";
export { finite, localFile, maxBytes, oneOf, within } from "./calls/guards.js";
export { HandleKind } from "./memory/handle.js";
export { Layout } from "./records/layout.js";
export { Library, type LibraryOptions } from "./loading/library.js";
export { free, required } from "./memory/memory.js";
export { functionsAt, NativeFunction, variadic, type Call } from "./calls/native-function.js";
export { Owned } from "./memory/owned.js";
export { startPool } from "./pool/index.js";
export { expectLayout } from "./records/raw-layout.js";
export { lockedScope, scope } from "./calls/scope.js";
export { standInType } from "./records/stand-in.js";
export { failures, type Failure } from "./calls/status.js";
export { StructLayout } from "./records/struct-layout.js";
export { chars, cString, decodeText, readText, string } from "./values/text.js";
export { UnionLayout } from "./records/union-layout.js";
export { VariantLayout } from "./records/variant.js";

// The types that those name.
export type { Pointee } from "./memory/box.js";
export type { ElementKind } from "./memory/buffer.js";
export type { BufferShape, IntegerField } from "./memory/buffer-layout.js";
export type { AnyFunction } from "./calls/callback.js";
export type { Passed, Signature } from "./values/codec.js";
export type { FixedArray } from "./values/fixed-array.js";
export type { Frame } from "./calls/frame.js";
export type { Numbers } from "./calls/guards.js";
export type { HandleValue, HandleOptions } from "./memory/handle.js";
export type { RecordShape } from "./records/layout.js";
export type { Shared } from "./memory/owned.js";
export type { PoolDisposal } from "./pool/types.js";
export type { Numeric, TypedArrayClass } from "./values/scalars.js";
export type { Scope } from "./calls/scope.js";
export type { LibrarySearch } from "./loading/search.js";
export type { Parts } from "./records/stand-in.js";
export type { StatusTable, Inputs } from "./calls/status.js";
export type {
  FieldsLayout,
  StructClass,
  FieldTable,
  FieldLayout,
  Members,
} from "./records/struct-layout.js";
export type { UnionClass } from "./records/union-layout.js";
export type { VariantShape } from "./records/variant.js";
