export * from "./export/index.js";
export * from "./geometry/index.js";
export * from "./grid/index.js";
export * from "./pictures/index.js";
export { openAsyncReader } from "./processes/async-reader.js";
export type { AsyncReader, AsyncReaderOptions, AsyncVariable } from "./processes/async-types.js";
export * from "./projection/index.js";
export * from "./readers/index.js";
export * from "./shoreline/index.js";
