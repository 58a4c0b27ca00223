import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder that holds our package.json, whether we run from source, a build or an install. */
export const packageRoot: string = dirname(
  createRequire(import.meta.url).resolve("misr-bindgen/package.json"),
);
