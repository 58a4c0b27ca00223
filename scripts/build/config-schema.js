// Derives the config's JSON Schema from its interfaces. It reads syntax alone, which keeps it quick.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import ts from "typescript";

const KEYS = "generator/config/keys";
const matching = (pattern) => (message) => ({ string: { pattern, patternErrorMessage: message } });
const IDENTIFIER = "^[\\p{ID_Start}$_][\\p{ID_Continue}$]*$";

/** What each tag adds to the strings, numbers, arrays and tables in its key's type. */
const TAGS = {
  "may be empty": () => ({ string: { minLength: 0 } }),
  "must be whole": () => ({ number: { type: "integer" } }),
  "must be whole and positive": () => ({ number: { type: "integer", minimum: 1 } }),
  "must list at least one": () => ({ array: { minItems: 1 } }),
  "must be an identifier": matching(IDENTIFIER),
  "must be the name of a type": matching("^(readonly )?[A-Za-z_$][\\w$.]*(\\[\\])*$"),
  "must be letters, digits, dots, dashes and underscores": matching("^[A-Za-z0-9][\\w.-]*$"),
  "must have identifiers as keys": () => ({
    table: {
      propertyNames: { type: "string", ...matching(IDENTIFIER)("must be an identifier").string },
    },
  }),
};

function declarationsIn(files) {
  const statements = files.flatMap(
    (file) =>
      ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true)
        .statements,
  );
  return new Map(statements.filter(({ name }) => name).map((node) => [node.name.text, node]));
}

function unsupported(node, what) {
  throw new Error(`${node.getSourceFile().fileName}: the config's schema cannot state ${what}`);
}

function limitsOf(member) {
  const limits = {};
  for (const { tagName, comment } of ts.getJSDocTags(member)) {
    if (!["must", "may"].includes(tagName.text)) continue;
    const phrase = `${tagName.text} ${comment}`;
    Object.assign(limits, (TAGS[phrase] ?? unsupported(member, `@${phrase}`))(phrase));
  }
  return limits;
}

function described(node) {
  const text = ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment);
  const description = text?.replace(/\{@link ([^}]*)\}/g, "`$1`");
  return description && { description, markdownDescription: description };
}

function configSchema() {
  const declarations = declarationsIn([
    ...readdirSync(KEYS).map((name) => `${KEYS}/${name}`),
    "generator/model/types.ts",
  ]);
  const declared = (name) => declarations.get(name.getText()) ?? unsupported(name, name.getText());

  const membersOf = (node) => [
    ...(node.heritageClauses?.[0].types ?? []).flatMap((base) =>
      membersOf(declared(base.expression)),
    ),
    ...node.members,
  ];

  function object(node) {
    const members = membersOf(node);
    const property = (member) => [
      member.name.text,
      { ...described(member), ...schemaOf(member.type, limitsOf(member)) },
    ];
    return {
      type: "object",
      properties: Object.fromEntries(members.map(property)),
      required: members.filter((member) => !member.questionToken).map(({ name }) => name.text),
      additionalProperties: false,
    };
  }

  function union(node, limits) {
    const choices = node.types
      .map((type) => schemaOf(type, limits))
      .flatMap((one) => one.anyOf ?? one);
    const words = choices.flatMap((choice) => choice.enum ?? []);
    const all = [
      ...(words.length > 0 ? [{ enum: words }] : []),
      ...choices.filter((one) => !one.enum),
    ];
    return all.length === 1 ? all[0] : { anyOf: all };
  }

  function reference({ typeName, typeArguments }, limits) {
    if (typeName.text === "Readonly") return schemaOf(typeArguments[0], limits);
    if (typeName.text === "Record") {
      return {
        type: "object",
        additionalProperties: schemaOf(typeArguments[1], limits),
        ...limits.table,
      };
    }
    const target = declared(typeName);
    return target.members ? object(target) : schemaOf(target.type, limits);
  }

  function schemaOf(node, limits) {
    const { SyntaxKind: Kind } = ts;
    switch (node.kind) {
      case Kind.StringKeyword:
        return { type: "string", minLength: 1, ...limits.string };
      case Kind.NumberKeyword:
        return { type: "number", ...limits.number };
      case Kind.BooleanKeyword:
        return { type: "boolean" };
      case Kind.LiteralType: {
        const value = JSON.parse(node.getText());
        return typeof value === "string" ? { enum: [value] } : { const: value };
      }
      case Kind.ArrayType:
        return { type: "array", items: schemaOf(node.elementType, limits), ...limits.array };
      case Kind.TypeOperator:
      case Kind.ParenthesizedType:
        return schemaOf(node.type, limits);
      case Kind.TypeLiteral:
        return object(node);
      case Kind.UnionType:
        return union(node, limits);
      case Kind.TypeReference:
        return reference(node, limits);
      default:
        return unsupported(node, node.getText());
    }
  }

  const config = declarations.get("BindingConfig");
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "misr-bindgen config",
    ...described(config),
    ...object(config),
  };
}

/** Writes the schema for editors, and its validator, compiled so that `generate` need not. */
export function writeConfigSchema() {
  const schema = configSchema();
  writeFileSync("dist/config.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
  const ajv = new Ajv({
    code: { source: true, optimize: false },
    keywords: ["markdownDescription", "patternErrorMessage"],
    verbose: true,
    messages: false,
    validateSchema: false,
    // Counting code points would make the validator need Ajv itself.
    unicode: false,
    logger: false,
  });
  writeFileSync("dist/config-validator.cjs", standalone(ajv, ajv.compile(schema)));
}
