// For programs.
export { box, Box, valueAt, type PointerArgument, type TypeOf } from "./box.js";
export { NativeBuffer, type Indices, type Nested, type RowIndices } from "./buffer.js";
export { Callback, type CallbackArgument } from "./callback.js";
export { enumName, type Open } from "./enums.js";
export {
  LibraryError,
  NativeError,
  type LibraryErrorCode,
  type NativeErrorDetails,
} from "./errors.js";
export { Handle } from "./handle.js";
export { lock, lockEpoch, unlock, withLock } from "./lock.js";
export { addressOf, listAt, pointer, stringAt, stringsAt, type Pointer } from "./memory.js";
export type { VariadicArgument } from "./native-function.js";
export type { BufferOptions } from "./owned.js";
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
} from "./scalars.js";
export {
  BareStruct,
  BufferStruct,
  equals,
  fromArray,
  Struct,
  toArray,
  withFields,
  type EqualsOptions,
} from "./struct.js";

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
} from "./array-arguments.js";
export { bigBits, bit, bits } from "./bits.js";
export { passPointer } from "./box.js";
export { defineBuffer, type BufferClass } from "./buffer-layout.js";
export { CallbackType } from "./callback.js";
export { none, type Codec } from "./codec.js";
export { array } from "./fixed-array.js";
export { frame } from "./frame.js";
export { finite, localFile, maxBytes, oneOf, within } from "./guards.js";
export { HandleKind } from "./handle.js";
export { Layout } from "./layout.js";
export { Library, type LibraryOptions } from "./library.js";
export { free, required } from "./memory.js";
export { functionsAt, NativeFunction, variadic, type Call } from "./native-function.js";
export { Owned } from "./owned.js";
export { startPool } from "./pool/index.js";
export { expectLayout } from "./raw-layout.js";
export { lockedScope, scope } from "./scope.js";
export { standInType } from "./stand-in.js";
export { failures, type Failure } from "./status.js";
export { StructLayout } from "./struct-layout.js";
export { chars, cString, decodeText, readText, string } from "./text.js";
export { UnionLayout } from "./union-layout.js";
export { VariantLayout } from "./variant.js";

// The types that those name.
export type { Pointee } from "./box.js";
export type { ElementKind } from "./buffer.js";
export type { BufferShape, IntegerField } from "./buffer-layout.js";
export type { AnyFunction } from "./callback.js";
export type { Passed, Signature } from "./codec.js";
export type { FixedArray } from "./fixed-array.js";
export type { Frame } from "./frame.js";
export type { Numbers } from "./guards.js";
export type { HandleValue, HandleOptions } from "./handle.js";
export type { RecordShape } from "./layout.js";
export type { Shared } from "./owned.js";
export type { PoolDisposal } from "./pool/types.js";
export type { Numeric, TypedArrayClass } from "./scalars.js";
export type { Scope } from "./scope.js";
export type { LibrarySearch } from "./search.js";
export type { Parts } from "./stand-in.js";
export type { StatusTable, Inputs } from "./status.js";
export type {
  FieldsLayout,
  StructClass,
  FieldTable,
  FieldLayout,
  Members,
} from "./struct-layout.js";
export type { UnionClass } from "./union-layout.js";
export type { VariantShape } from "./variant.js";
