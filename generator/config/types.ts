// The interfaces in keys/ are the config's one statement. The build derives the JSON Schema from
// them and from their `@must` tags, and validation is done with that schema.
import type { BindingConfig } from "./keys/binding.js";

export type * from "./keys/audit.js";
export type * from "./keys/binding.js";
export type * from "./keys/functions.js";
export type * from "./keys/library.js";
export type * from "./keys/ownership.js";
export type * from "./keys/parameters.js";

/** Gives a config its type, for editors and the compiler. */
export function defineBinding(config: BindingConfig): BindingConfig {
  return config;
}
