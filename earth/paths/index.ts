// MISR's fixed paths and blocks, for the rest of earth. Nothing here is exported to users.
export * from "./blocks.js";
export * from "./grids.js";
export * from "./onto-map.js";
