// Bindings that were generated before `codegenv1` import these from `misr-bindgen/runtime`.
// Add nothing here.
export {
  /** @deprecated */ checkOptions,
  /** @deprecated */ count,
  /** @deprecated */ expectLength,
  /** @deprecated */ filled,
  /** @deprecated */ inputArray,
  /** @deprecated */ inputBytes,
  /** @deprecated */ inputList,
  /** @deprecated */ outputArray,
  /** @deprecated */ pack,
  /** @deprecated */ packStrings,
  /** @deprecated */ unpack,
  /** @deprecated */ unpackStrings,
} from "./calls/array-arguments.js";
export {
  /** @deprecated */ bigBits,
  /** @deprecated */ bit,
  /** @deprecated */ bits,
} from "./values/bits.js";
export { /** @deprecated */ passPointer } from "./memory/pass-pointer.js";
export {
  /** @deprecated */ defineBuffer,
  /** @deprecated */ type BufferClass,
} from "./memory/buffer-layout.js";
export { /** @deprecated */ CallbackType } from "./calls/callback.js";
export { /** @deprecated */ none, /** @deprecated */ type Codec } from "./values/codec.js";
export { /** @deprecated */ array } from "./values/fixed-array.js";
export { /** @deprecated */ frame } from "./calls/frame.js";
export {
  /** @deprecated */ finite,
  /** @deprecated */ localFile,
  /** @deprecated */ maxBytes,
  /** @deprecated */ oneOf,
  /** @deprecated */ within,
} from "./calls/guards.js";
export { /** @deprecated */ HandleKind } from "./lifetimes/handle-kind.js";
export { /** @deprecated */ Layout } from "./records/layout.js";
export {
  /** @deprecated */ Library,
  /** @deprecated */ type LibraryOptions,
} from "./loading/library.js";
export { /** @deprecated */ free, /** @deprecated */ required } from "./memory/memory.js";
export {
  /** @deprecated */ functionsAt,
  /** @deprecated */ NativeFunction,
  /** @deprecated */ type Call,
} from "./calls/native-function.js";
export { /** @deprecated */ variadic } from "./calls/variadic.js";
export { /** @deprecated */ Owned } from "./memory/owned.js";
export { /** @deprecated */ startPool } from "./pool/index.js";
export { /** @deprecated */ expectLayout } from "./records/raw-layout.js";
export { /** @deprecated */ lockedScope, /** @deprecated */ scope } from "./calls/scope.js";
export { /** @deprecated */ standInType } from "./records/stand-in.js";
export { /** @deprecated */ failures, /** @deprecated */ type Failure } from "./calls/status.js";
export { /** @deprecated */ StructLayout } from "./records/struct-layout.js";
export {
  /** @deprecated */ chars,
  /** @deprecated */ cString,
  /** @deprecated */ decodeText,
  /** @deprecated */ readText,
  /** @deprecated */ string,
} from "./values/text.js";
export { /** @deprecated */ UnionLayout } from "./records/union-layout.js";
export { /** @deprecated */ VariantLayout } from "./records/variant.js";
export type { /** @deprecated */ Pointee } from "./values/pointers.js";
export type { /** @deprecated */ ElementKind } from "./memory/buffer.js";
export type { /** @deprecated */ BufferShape } from "./memory/buffer-layout.js";
export type { /** @deprecated */ AnyFunction } from "./calls/callback.js";
export type { /** @deprecated */ Passed, /** @deprecated */ Signature } from "./values/codec.js";
export type { /** @deprecated */ FixedArray } from "./values/fixed-array.js";
export type { /** @deprecated */ Frame } from "./calls/frame.js";
export type { /** @deprecated */ Numbers } from "./calls/guards.js";
export type { /** @deprecated */ HandleValue } from "./memory/handle.js";
export type { /** @deprecated */ HandleOptions } from "./lifetimes/handle-kind.js";
export type { /** @deprecated */ RecordShape } from "./records/layout.js";
export type { /** @deprecated */ Shared } from "./memory/owned.js";
export type { /** @deprecated */ PoolDisposal } from "./pool/types.js";
export type {
  /** @deprecated */ Numeric,
  /** @deprecated */ TypedArrayClass,
} from "./values/scalars.js";
export type { /** @deprecated */ Scope } from "./calls/scope.js";
export type { /** @deprecated */ LibrarySearch } from "./loading/search.js";
export type { /** @deprecated */ Parts } from "./records/stand-in.js";
export type { /** @deprecated */ StatusTable, /** @deprecated */ Inputs } from "./calls/status.js";
export type {
  /** @deprecated */ FieldsLayout,
  /** @deprecated */ StructClass,
  /** @deprecated */ FieldTable,
  /** @deprecated */ FieldLayout,
  /** @deprecated */ Members,
} from "./records/struct-layout.js";
export type { /** @deprecated */ UnionClass } from "./records/union-layout.js";
export type { /** @deprecated */ VariantShape } from "./records/variant.js";
export type { /** @deprecated */ IntegerField } from "./values/codec.js";
