import { z } from "zod";
import { TARGET_NAMES } from "./targets.js";
import type { AbiModel, CType, NumberTable } from "./types.js";

const ID = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const matching = (pattern: string, what: string): z.ZodString =>
  z.string().regex(new RegExp(`^(?:${pattern})$`, "u"), `expected ${what}`);

const identifier = matching(ID, "a C identifier");
const typeName = matching(
  String.raw`(?:(?:struct|union|enum) )?${ID}(?:\.${ID})*(?:#\d+)?|\(${ID}\)(?:#\d+)?`,
  "the name of a type",
);
const spelling = matching(`(?:(?:struct|union|enum) )?${ID}`, "a typedef name or a tag").nullable();
const opaqueName = matching(
  String.raw`${ID}(?: ${ID})*(?: __attribute__\(\(vector_size\(\d+\)\)\))?`,
  "the name of a type",
);
const plainName = matching(String.raw`[^\p{Cc}]+`, "a name");
const decimal = matching(String.raw`0|-?[1-9]\d{0,38}`, "a whole number in decimal");
const count = z.int().nonnegative();
const alignment = z.int().refine((n) => Number.isInteger(Math.log2(n)), "expected a power of two");
const scalarSize = z.literal([1, 2, 4, 8, 16]);
const unitSize = scalarSize.optional();
const flag = z.literal(true).optional();

const qualified = {
  const: flag,
  volatile: flag,
  restrict: flag,
  atomic: flag,
  typedefs: z.array(identifier).optional(),
};

const intType = z.strictObject({
  kind: z.literal("int"),
  name: matching(
    "signed char|(?:unsigned )?(?:char|short|int|long|long long|__int128)",
    "a C integer type",
  ),
  size: scalarSize,
  signed: z.boolean(),
  ...qualified,
});

const floatType = z.strictObject({
  kind: z.literal("float"),
  name: matching(
    String.raw`float|double|long double|_Float\d+x?|__float\d+|__fp16|__bf16`,
    "a C floating type",
  ),
  size: scalarSize,
  ...qualified,
});

const type: z.ZodType<CType> = z.lazy(() => anyType);

const signature = {
  returns: type,
  params: z.array(z.strictObject({ name: identifier.optional(), type })),
  variadic: flag,
  unprototyped: flag,
  convention: identifier.optional(),
};

const anyType = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal(["void", "bool"]), ...qualified }),
  intType,
  floatType,
  z.strictObject({
    kind: z.literal("complex"),
    of: z.discriminatedUnion("kind", [floatType, intType]),
    ...qualified,
  }),
  z.strictObject({
    kind: z.literal("enum"),
    name: typeName,
    size: scalarSize,
    signed: z.boolean(),
    ...qualified,
  }),
  z.strictObject({ kind: z.literal("record"), name: typeName, ...qualified }),
  z.strictObject({ kind: z.literal("pointer"), to: type, length: count.optional(), ...qualified }),
  z.strictObject({ kind: z.literal("array"), of: type, length: count.optional(), ...qualified }),
  z.strictObject({ kind: z.literal("function"), ...signature, ...qualified }),
  z.strictObject({
    kind: z.literal("opaque"),
    name: opaqueName,
    size: count,
    align: alignment.optional(),
    ...qualified,
  }),
]);

const header = matching(String.raw`[^/\0]+`, "a file's base name").optional();
const declaration = { name: identifier, header };
const linkName = matching(String.raw`[^\p{Cc}]+`, "a symbol").optional();
const table: z.ZodType<NumberTable> = z.lazy(() => z.array(z.union([z.number(), table])));
const symbol = { ...declaration, linkName, renamedTo: identifier.optional() };
const functions = z.array(
  z.strictObject({
    ...symbol,
    ...signature,
    params: z.array(z.strictObject({ name: identifier.optional(), type, nonnull: flag })),
    shim: z.enum(["function", "macro", "value"]).optional(),
  }),
);

/** The shape of a snapshot. */
export const snapshotSchema: z.ZodType<AbiModel> = z.strictObject({
  format: z.literal(1),
  target: z.enum(TARGET_NAMES),
  library: z
    .strictObject({
      name: plainName,
      soname: matching(String.raw`[^\p{Cc}/\\]+`, "a file name").optional(),
      symbols: z.array(z.strictObject({ name: plainName, version: plainName })),
    })
    .optional(),
  records: z.array(
    z.strictObject({
      name: typeName,
      header,
      kind: z.enum(["struct", "union"]),
      spelling,
      size: count.optional(),
      align: alignment.optional(),
      fields: z.array(
        z.strictObject({
          name: identifier,
          type,
          offset: count.optional(),
          bitOffset: count.optional(),
          bitWidth: count.min(1).optional(),
          unitSize,
        }),
      ),
      unnamedBits: z
        .array(z.strictObject({ bitOffset: count, bitWidth: count, unitSize }))
        .optional(),
    }),
  ),
  enums: z.array(
    z.strictObject({
      name: typeName,
      header,
      spelling,
      size: scalarSize,
      signed: z.boolean(),
      enumerators: z.array(z.strictObject({ name: identifier, value: decimal })),
    }),
  ),
  constants: z.array(
    z.discriminatedUnion("kind", [
      z.strictObject({ ...declaration, kind: z.literal("int"), value: decimal, type: intType }),
      z.strictObject({
        ...declaration,
        kind: z.literal("float"),
        value: z.union([z.number(), z.enum(["Infinity", "-Infinity", "NaN", "-0"])]),
      }),
      z.strictObject({ ...declaration, kind: z.literal("string"), value: z.string() }),
      z.strictObject({ ...declaration, kind: z.literal("table"), value: table }),
    ]),
  ),
  functions,
  variables: z.array(z.strictObject({ ...symbol, type, shim: z.literal("constant").optional() })),
  borrowed: functions.optional(),
  functionTypes: z.array(z.strictObject({ ...declaration, type })).optional(),
  aliases: z.array(z.strictObject({ ...declaration, of: identifier })).optional(),
  deprecated: z
    .array(
      z.strictObject({
        kind: z.enum(["function", "variable", "record", "field", "enum", "enumerator"]),
        name: z.string(),
        reason: z.string().optional(),
      }),
    )
    .optional(),
  skipped: z.array(z.strictObject({ name: z.string(), reason: z.string() })),
});
