export * from "./grid/index.js";
export * from "./projection/index.js";
