import { createRequire } from "node:module";
import { join } from "node:path";
import type { DefinedError, ValidateFunction } from "ajv";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import type { BindingConfig } from "./types.js";

/** The build compiles it from the config's JSON Schema. */
const validate = createRequire(import.meta.url)(
  join(packageRoot, "dist", "config-validator.cjs"),
) as ValidateFunction<BindingConfig>;

const TYPES: Readonly<Record<string, string>> = {
  string: "text",
  number: "a finite number",
  integer: "a whole number",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** `guards[0].min`, from `/guards/0/min`. */
function keyPath(pointer: string, ...more: string[]): string {
  const keys = pointer.split("/").map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  const step = (key: string): string =>
    /^[A-Za-z_$][\w$]*$/.test(key)
      ? `.${key}`
      : `[${/^\d+$/.test(key) ? key : JSON.stringify(key)}]`;
  return [...keys.slice(1), ...more].map(step).join("").replace(/^\./, "");
}

function messageOf(error: DefinedError): string {
  const { instancePath, parentSchema, propertyName } = error;
  const path = keyPath(instancePath, ...(propertyName === undefined ? [] : [propertyName]));
  const about = (cause: string): string => (path ? `${path}: ${cause}` : cause);
  switch (error.keyword) {
    case "required":
      return `${keyPath(instancePath, error.params.missingProperty)} is missing`;
    case "additionalProperties": {
      const known = Object.keys(parentSchema?.properties).join(", ");
      return about(`unknown key "${error.params.additionalProperty}"; the keys are ${known}`);
    }
    case "type":
      return about(`must be ${TYPES[error.params.type]}`);
    case "enum":
      return about(`must be one of "${error.params.allowedValues.join('", "')}"`);
    case "pattern":
      return about(parentSchema?.patternErrorMessage);
    case "minLength":
    case "minItems":
      return about("must not be empty");
    case "minimum":
      return about(`must be at least ${error.params.limit}`);
    default: {
      const shown = (_: string, part: unknown): unknown =>
        typeof part === "bigint" ? `${part}n` : part;
      return `${path} cannot be ${JSON.stringify(error.data, shown)}`;
    }
  }
}

/** Returns a valid config, or throws an error that names the first key at fault. */
export function checkConfig(value: unknown, file?: string): BindingConfig {
  if (validate(value)) return value;
  const errors = validate.errors as DefinedError[];
  // Of a key with several forms, the form that fits furthest has the most to say.
  const depth = ({ instancePath, keyword }: DefinedError): number =>
    instancePath.split("/").length + (keyword === "anyOf" ? 0.5 : 0);
  throw new InputError(messageOf(errors.reduce((a, b) => (depth(b) > depth(a) ? b : a))), file);
}
