import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { readJson } from "../text/read-text.js";
import { inconsistencies } from "./consistency.js";
import { snapshotSchema } from "./snapshot-schema.js";
import type { AbiModel } from "./types.js";

const isObject = (value: unknown): value is Record<PropertyKey, unknown> =>
  typeof value === "object" && value !== null;

/** The schema recurses, so depth is checked first. A level of C takes up to three of JSON. */
function tooDeep(value: unknown, room = 3 * LIMITS.nesting + 8): boolean {
  return (
    isObject(value) && (room === 0 || Object.values(value).some((item) => tooDeep(item, room - 1)))
  );
}

/** A path such as `records[point].fields[x].offset`, which is easier to find than indexes. */
function describePath(data: unknown, path: readonly PropertyKey[]): string {
  let text = "";
  let value = data;
  for (const key of path) {
    value = isObject(value) ? value[key] : undefined;
    const name =
      isObject(value) && typeof value.name === "string" && /^[\w.]+$/.test(value.name)
        ? value.name
        : key;
    text += typeof key === "number" ? `[${String(name)}]` : `.${String(key)}`;
  }
  return text.slice(1) || "top level";
}

/** Reads an `abi.json`. A snapshot is data from anywhere, so every part of it is checked. */
export function readSnapshot(file: string): AbiModel {
  const data = readJson(file);
  const refuse = (cause: string): InputError =>
    new InputError(`not a valid ABI snapshot: ${cause}`, file);
  if (!isObject(data) || !("format" in data)) throw refuse('it has no "format"');
  if (tooDeep(data)) throw refuse(`it nests deeper than the limit of ${LIMITS.nesting}`);
  if (data.format !== 1) {
    throw new InputError(
      `the snapshot has format ${JSON.stringify(data.format)}, and this version reads format 1`,
      file,
    );
  }
  const result = snapshotSchema.safeParse(data);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw refuse(`${describePath(data, path)}: ${message}`);
  }
  for (const fault of inconsistencies(result.data)) throw refuse(fault);
  return result.data;
}
