import { z } from "zod";
import { InputError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { readJson } from "../text/read-text.js";
import { inconsistencies } from "./consistency.js";
import { withDifferences, type Differences } from "./differences.js";
import { snapshotSchema } from "./snapshot-schema.js";
import { inOrder, parseTarget, preferHost, TARGET_NAMES } from "./targets.js";
import type { AbiModel } from "./types.js";

const listChanges = z.strictObject({
  without: z.array(z.string()).optional(),
  with: z
    .array(z.looseObject({ name: z.string(), at: z.int().nonnegative().optional() }))
    .optional(),
});

/** What format 2 adds. Each target's model is checked once it has been put together. */
const severalSchema = z.looseObject({
  otherTargets: z.array(
    z.strictObject({
      target: z.enum(TARGET_NAMES),
      lists: z.record(z.string(), listChanges).optional(),
      keys: z.record(z.string(), z.unknown()).optional(),
    }),
  ),
});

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

/** Every target's model in an `abi.json`. A snapshot is data from anywhere, so all of it is checked. */
export function readSnapshots(file: string): AbiModel[] {
  const data = readJson(file);
  const refuse = (cause: string): InputError =>
    new InputError(`not a valid ABI snapshot: ${cause}`, file);
  if (!isObject(data) || !("format" in data)) throw refuse('it has no "format"');
  if (tooDeep(data)) throw refuse(`it nests deeper than the limit of ${LIMITS.nesting}`);
  if (data.format !== 1 && data.format !== 2) {
    throw new InputError(
      `the snapshot has format ${JSON.stringify(data.format)}, and this version reads formats 1 and 2`,
      file,
    );
  }
  const parse = <T>(schema: z.ZodType<T>, value: unknown, where = ""): T => {
    const result = schema.safeParse(value);
    if (result.success) return result.data;
    const [{ path, message }] = result.error.issues;
    throw refuse(`${where}${describePath(value, path)}: ${message}`);
  };
  const check = (value: unknown, where = ""): AbiModel => {
    const model = parse(snapshotSchema, value, where);
    for (const fault of inconsistencies(model)) throw refuse(where + fault);
    return model;
  };
  if (data.format === 1) return [check(data)];

  const { otherTargets, ...rest } = parse(severalSchema, data);
  const first = check({ ...rest, format: 1 });
  const others = otherTargets.map((other) =>
    check(withDifferences(first, other as Differences), `on ${other.target}, `),
  );
  const models = [first, ...others];
  const targets = inOrder(models.map(({ target }) => target));
  if (targets.length < models.length) throw refuse("a target is listed twice");
  return targets.map((target) => models.find((model) => model.target === target)!);
}

/**
 * Reads an `abi.json`, and gives the model for `target`. By default that is this machine's or, if
 * the snapshot lacks it, the first.
 */
export function readSnapshot(file: string, target?: string): AbiModel {
  const models = readSnapshots(file);
  // As a callback of `map`, this is given an index.
  if (typeof target !== "string") return preferHost(models);
  const found = models.find((model) => model.target === parseTarget(target));
  if (found) return found;
  const held = models.map((model) => model.target).join(", ");
  throw new InputError(`the snapshot is for ${held}, not ${parseTarget(target)}`, file);
}
