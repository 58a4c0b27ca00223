// For generated code and a binding's helpers. Names may be added here. A change that would break
// code which has been generated already needs a codegenv2 beside it.
export * from "./index.js";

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
export { passPointer } from "./memory/pass-pointer.js";
export { defineBuffer, type BufferClass } from "./memory/buffer-layout.js";
export { CallbackType } from "./calls/callback.js";
export { none, type Codec } from "./values/codec.js";
export { array } from "./values/fixed-array.js";
export { frame } from "./calls/frame.js";
export { finite, localFile, maxBytes, oneOf, within } from "./calls/guards.js";
export { HandleKind, type HandleOptions } from "./lifetimes/handle-kind.js";
export { Layout } from "./records/layout.js";
export { Library, type LibraryOptions } from "./loading/library.js";
export { free, required } from "./memory/memory.js";
export { freeIn } from "./platforms/free.js";
export { target } from "./platforms/target.js";
export { functionsAt, NativeFunction, type Call } from "./calls/native-function.js";
export { keptVariadic, variadic } from "./calls/variadic.js";
export { Owned } from "./memory/owned.js";
export { startPool } from "./pool/index.js";
export { expectLayout } from "./records/raw-layout.js";
export { lockedScope, scope } from "./calls/scope.js";
export { standInType } from "./records/stand-in.js";
export { exactStatus, failures, textFrom, type Failure } from "./calls/status.js";
export { StructLayout } from "./records/struct-layout.js";
export { chars, cString, decodeText, readText, string } from "./values/text.js";
export { UnionLayout } from "./records/union-layout.js";
export { VariantLayout } from "./records/variant.js";
export { WithErrno } from "./calls/errno.js";
export { FunctionPointer, type FunctionPointerOptions } from "./calls/function-pointer.js";
export { Handover, keeperOf } from "./lifetimes/handover.js";
export { keeper, type Keeper } from "./lifetimes/keeper.js";
export { NewStruct, StructHandle } from "./memory/struct-handle.js";
export { bytesFrom, countedText, lengthToNull, list, packToNull } from "./values/list.js";
export { pointerTo } from "./values/pointers.js";
export { long, ulong } from "./values/scalars.js";
export {
  decodeWide,
  inputWide,
  storedText,
  textAt,
  wideChars,
  wideString,
} from "./values/stored-text.js";

// The types that those name.
export type { ArgumentLength, ArgumentRule } from "./calls/described-arguments.js";
export type { ListShape, StoredList } from "./values/list.js";
export type { Pointee, PointerCodec } from "./values/pointers.js";
export type { ElementKind } from "./memory/buffer.js";
export type { BufferShape } from "./memory/buffer-layout.js";
export type { AnyFunction } from "./calls/callback.js";
export type { IntegerField, Passed, Signature, Unit } from "./values/codec.js";
export type { FixedArray } from "./values/fixed-array.js";
export type { Frame } from "./calls/frame.js";
export type { Numbers } from "./calls/guards.js";
export type { Handles, HandleValue } from "./memory/handle.js";
export type { RecordShape } from "./records/layout.js";
export type { Shared } from "./memory/owned.js";
export type { PoolDisposal } from "./pool/types.js";
export type { Numeric, TypedArrayClass } from "./values/scalars.js";
export type { Scope } from "./calls/scope.js";
export type { LibrarySearch } from "./loading/search.js";
export type { Parts } from "./records/stand-in.js";
export type { Cause, StatusTable, Inputs } from "./calls/status.js";
export type {
  FieldsLayout,
  StructClass,
  FieldTable,
  FieldLayout,
  Members,
} from "./records/struct-layout.js";
export type { UnionClass } from "./records/union-layout.js";
export type { VariantShape } from "./records/variant.js";
export type { Beside } from "./loading/beside.js";
