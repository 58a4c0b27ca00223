// Reads what the package exports from the built declarations.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

function textOf(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text
    .replace(/^(export |declare )+/, "")
    .replace(/\s+/g, " ")
    .replace(/;$/, "");
}

const isPublic = (member) =>
  !(member.name && ts.isPrivateIdentifier(member.name)) &&
  !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private);

/** A line for the declaration, and one for each member, so that a new member changes no line. */
function linesOf(name, node) {
  const holder =
    ts.isVariableDeclaration(node) && node.type && ts.isTypeLiteralNode(node.type)
      ? node.type
      : node;
  // A raw function is all of its signatures, and a new one changes none of the others.
  const signatures = (ts.isVariableDeclaration(node) && node.type?.types) || [];
  if (signatures.some(ts.isParenthesizedTypeNode) && ts.isIntersectionTypeNode(node.type))
    return signatures.map((type) => `${name}: ${textOf(type)}`);
  if (!holder.members) return [textOf(node)];
  const { factory } = ts;
  const { modifiers, typeParameters, heritageClauses } = node;
  const empty = ts.isClassDeclaration(node)
    ? factory.updateClassDeclaration
    : factory.updateInterfaceDeclaration;
  const head =
    holder === node && empty(node, modifiers, node.name, typeParameters, heritageClauses, []);
  const heading = head
    ? printer
        .printNode(ts.EmitHint.Unspecified, head, node.getSourceFile())
        .replace(/^(export |declare )+|\s*{\s*}$/g, "")
    : `const ${name}`;
  return [
    heading.replace(/\s+/g, " "),
    ...holder.members.filter(isPublic).map((member) => `${name}: ${textOf(member)}`),
  ];
}

function descendants(node) {
  const found = [node];
  ts.forEachChild(
    node,
    (child) =>
      void ((!ts.isClassElement(child) || isPublic(child)) && found.push(...descendants(child))),
  );
  return found;
}

/** For each entry point, its exports: their lines, and what is amiss with them. */
export function readExports(root) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries(exports)
    .filter(([, files]) => files.types)
    .map(([path, files]) => [path, join(root, files.types)]);
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ESNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const exported = new Set(entries.flatMap(([, file]) => exportsOf(file).map(resolved)));

  /** The types of ours that a declaration names, though no entry point exports them. */
  const hiddenIn = (node) =>
    descendants(node).flatMap((part) => {
      const name = ts.isTypeReferenceNode(part)
        ? part.typeName
        : ts.isExpressionWithTypeArguments(part)
          ? part.expression
          : part.qualifier;
      const symbol = name && checker.getSymbolAtLocation(name);
      const target = symbol && resolved(symbol);
      const isOurs = target?.declarations?.[0]
        ?.getSourceFile()
        .fileName.startsWith(join(root, "dist"));
      return isOurs && !(target.flags & ts.SymbolFlags.TypeParameter) && !exported.has(target)
        ? [target]
        : [];
    });

  const describe = (name, symbol) => ({
    name,
    lines: symbol.declarations.flatMap((node) => linesOf(name, node)),
    documented: symbol.getDocumentationComment(checker).length > 0,
    usesAny: symbol.declarations
      .flatMap(descendants)
      .some((node) => node.kind === ts.SyntaxKind.AnyKeyword),
    hidden: [...new Set(symbol.declarations.flatMap(hiddenIn).map((type) => type.name))],
  });
  return entries.map(([path, file]) => ({
    path,
    exports: exportsOf(file).map((symbol) => describe(symbol.name, resolved(symbol))),
  }));
}
