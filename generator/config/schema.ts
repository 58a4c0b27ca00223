import { z } from "zod";
import { InputError } from "../errors.js";
import { TARGET_NAMES } from "../model/targets.js";
import { isIdentifier } from "../text/spelling.js";
import type { BindingConfig } from "./types.js";

const text = z.string().min(1);
const texts = z.array(text);
const names = z.union([text, texts]);
const flag = z.boolean();
const integer = z.number().int();
/** These go into generated code as they are. */
const identifier = z.string().refine(isIdentifier, "must be an identifier");
const typeName = z
  .string()
  .regex(/^(readonly )?[A-Za-z_$][\w$.]*(\[\])*$/, "must be the name of a type");
const table = <T extends z.ZodType>(value: T): z.ZodRecord<z.ZodString, T> =>
  z.record(z.string(), value);
const free = z.union([text, z.literal(false)]);

/** An object that has the `required` keys, may have the `optional` ones, and has no others. */
function object(required: z.ZodRawShape, optional: z.ZodRawShape = {}): z.ZodType {
  const shape = { ...required, ...z.object(optional).partial().shape };
  const known = Object.keys(shape).join(", ");
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? `unknown key "${issue.keys.join('", "')}"; the keys are ${known}`
        : undefined,
  });
}

const match = { function: names, except: names, name: names, type: names, beside: names };

const parameterRule = object(
  {
    as: z.enum([
      "string",
      "input",
      "output",
      "inout",
      "allocated",
      "status",
      "handle",
      "callback",
      "functionTable",
      "fixed",
      "pointer",
    ]),
  },
  {
    ...match,
    length: z.union([integer.positive(), names, object({ helper: text }), object({ ask: text })]),
    bytes: flag,
    nullable: flag,
    free,
    freeOnFailure: flag,
    handle: text,
    lifetime: z.enum(["call", "process"]),
    onThrow: z.number(),
    index: text,
    like: text,
    value: z.union([z.number(), text, z.null()]),
  },
);

const guard = object(
  { why: text },
  {
    ...match,
    min: z.number(),
    max: z.number(),
    finite: flag,
    oneOf: z.array(z.union([z.number(), z.string()])),
    maxBytes: integer,
    file: z.enum(["read", "write"]),
    check: identifier,
    convert: identifier,
    accepts: z.array(typeName).min(1),
  },
);

const functionRule = object(
  { function: names },
  {
    except: names,
    returnType: names,
    pure: flag,
    skip: text,
    internal: flag,
    stateful: flag,
    ok: z.array(integer).min(1),
    absent: flag,
    returns: z.union([
      z.enum(["status", "value", "pointer", "ignored"]),
      object({ string: object({ free }, { nullable: flag }) }),
      object({ handle: text }),
    ]),
    partial: texts,
    checks: texts,
    wrap: text,
    wrapType: identifier,
  },
);

const element = z.enum([
  "char",
  "uchar",
  "int8",
  "uint8",
  "int16",
  "uint16",
  "int32",
  "uint32",
  "int64",
  "uint64",
  "float32",
  "float64",
]);
const buffer = object(
  { shape: texts.min(1), data: text, datatype: text, types: table(element) },
  { elementSize: text, rows: texts, lent: table(integer) },
);
const search = { env: text, dirs: texts };

const binding = object(
  {
    name: z
      .string()
      .regex(/^[A-Za-z0-9][\w.-]*$/, "must be letters, digits, dots, dashes and underscores"),
    header: text,
  },
  {
    title: text,
    install: text,
    includeDirs: texts,
    lateIncludeDirs: texts,
    includeFirst: texts,
    defines: texts,
    pkgConfig: texts,
    home: object({ env: text, includeDirs: texts, libDirs: texts }, { defaults: texts }),
    target: z.enum(TARGET_NAMES),
    only: texts,
    exclude: texts,
    borrow: texts,
    optional: texts,
    library: object(
      { names: texts.min(1) },
      {
        ...search,
        loadFirst: z.array(object({ names: texts.min(1) }, search)),
        version: object({ function: text, constant: text }, { parts: integer.positive() }),
      },
    ),
    snapshot: text,
    out: text,
    templates: text,
    helpers: text,
    naming: object({}, { prefixes: texts, suffixes: texts, rename: table(identifier) }),
    integers: table(z.enum(["number", "bigint"])),
    byteFields: texts,
    lock: flag,
    status: object(
      {},
      { ok: z.array(integer).min(1), codes: names, messages: table(text), describe: text },
    ),
    parameters: z.array(parameterRule),
    guards: z.array(guard),
    functions: z.array(functionRule),
    buffers: table(buffer),
    variants: table(object({ tag: text, count: text, cases: table(text) })),
    owned: table(text),
    handles: z.record(
      identifier,
      object({ close: text }, { type: text, invalid: integer, finalize: flag }),
    ),
    docs: table(z.string()),
    comments: flag,
    audit: object(
      {},
      {
        versionConstants: texts,
        accept: z.array(object({ rule: text, subject: text, reason: text })),
      },
    ),
  },
);

/** Returns a valid config, or throws an error that names the first key at fault. */
export function checkConfig(value: unknown, file?: string): BindingConfig {
  const [issue] = binding.safeParse(value).error?.issues ?? [];
  if (!issue) return value as BindingConfig;
  const path = z.core.toDotPath(issue.path);
  const given = issue.path.reduce(
    (part, key) => (part as Record<PropertyKey, unknown>)[key],
    value,
  );
  const cause =
    given === undefined
      ? "is missing"
      : issue.code === "invalid_union"
        ? `cannot be ${JSON.stringify(given)}`
        : issue.message;
  throw new InputError(
    path ? `${path}${issue.message === cause ? ":" : ""} ${cause}` : cause,
    file,
  );
}
