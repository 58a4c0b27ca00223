export * from "./grid/index.js";
export * from "./projection/index.js";
export * from "./readers/index.js";
