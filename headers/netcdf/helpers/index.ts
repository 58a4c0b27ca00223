export { checkClassicFile } from "./classic.js";
export * from "./lengths.js";
export { quietenHdf5 } from "./quiet.js";
