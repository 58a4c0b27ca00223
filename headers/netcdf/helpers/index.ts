export { checkClassicFile } from "./classic.js";
export * from "./lengths.js";
