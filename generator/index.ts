export {
  generate,
  readAbi,
  verify,
  type GenerateOptions,
  type GenerateResult,
  type Target,
  type VerifyResult,
} from "./api.js";
export { builtInNames, type TargetOptions } from "./config/load.js";
export * from "./config/types.js";
export { InputError } from "./errors.js";
export type { Installed } from "./library.js";
export { readSnapshot } from "./model/read-snapshot.js";
export { formatSnapshot } from "./model/snapshot.js";
export type * from "./model/types.js";
export type { Renamed } from "./plan/name-scope.js";
export type { Undescribed } from "./plan/types.js";
export * from "./audit/index.js";
export { packageBinding, type Packaged, type PackageOptions } from "./package/index.js";
