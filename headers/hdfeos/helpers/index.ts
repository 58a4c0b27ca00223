// What the generated wrappers call to size, guard and tidy HDF-EOS's answers. Not for direct use.
export * from "./files.js";
export * from "./lengths.js";
export * from "./results.js";
export * from "./tables.js";
