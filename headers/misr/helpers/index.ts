// What the generated wrappers call to guard and mend the toolkit. Not for direct use.
export * from "./angles.js";
export * from "./attributes.js";
export * from "./calendar.js";
export * from "./conventional.js";
export * from "./field-names.js";
export * from "./file-names.js";
export * from "./leap-seconds.js";
export * from "./maps.js";
export * from "./metadata.js";
export * from "./pixel-time.js";
export * from "./projections.js";
export * from "./reads.js";
export * from "./regions.js";
export * from "./resampling.js";
export * from "./sizes.js";
export { openRemembering } from "./sources.js";
export * from "./times.js";
export * from "./writers.js";
