import { ts } from "ts-morph";

/** An export, or a member of one, as callers see it. */
export interface Entry {
  readonly text: string;
  /** For what can be called: its parameters, and the rest of its type. */
  readonly params?: readonly Slot[];
  readonly result?: string;
  /** For a union type, its choices. */
  readonly choices?: readonly string[];
  /** The export that it is a member of. */
  readonly owner?: string;
  /** A member that callers must supply when they make a value of the type. */
  readonly required?: boolean;
}

export interface Slot {
  readonly name: string;
  readonly choices: readonly string[];
  readonly optional: boolean;
}

const printer = ts.createPrinter({ removeComments: true });
const WHOLE = ts.TypeFormatFlags.NoTruncation;

function print(node: ts.Node): string {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/\s*\n\s*/g, " ");
}

const plain = (text: string): Entry => ({ text });

function choicesOf(node: ts.TypeNode): string[] {
  return ts.isUnionTypeNode(node) ? node.types.map(print) : [print(node)];
}

/** What a module exports, by `name` and `name.member`. */
export function readExports(file: ts.SourceFile, checker: ts.TypeChecker): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const add = (name: string, entry: Entry): void => {
    // Overloads, and a value and a type of one name, are told apart by a number.
    let key = name;
    for (let n = 2; entries.has(key); n++) key = `${name} (${n})`;
    entries.set(key, entry);
  };
  const spell = (type: ts.Type): string => checker.typeToString(type, undefined, WHOLE);
  const typeOf = (node: ts.Declaration & { type?: ts.TypeNode }): string =>
    node.type ? print(node.type) : spell(checker.getTypeAtLocation(node));

  function callable(node: ts.SignatureDeclaration): Entry {
    const inferred = node.type ? undefined : checker.getSignatureFromDeclaration(node);
    const returns = inferred ? spell(inferred.getReturnType()) : typeOf(node);
    const generics = node.typeParameters ? `<${node.typeParameters.map(print).join(", ")}>` : "";
    const params = node.parameters.map((param) => ({
      name: `${param.dotDotDotToken ? "..." : ""}${print(param.name)}`,
      choices: param.type ? choicesOf(param.type) : [typeOf(param)],
      optional: Boolean(param.questionToken ?? param.initializer ?? param.dotDotDotToken),
    }));
    const list = params.map((p) => `${p.name}${p.optional ? "?" : ""}: ${p.choices.join(" | ")}`);
    const text = `${generics}(${list.join(", ")}) => ${returns}`;
    return { text, result: `${generics} => ${returns}`, params };
  }

  function addMembers(owner: string, members: readonly (ts.ClassElement | ts.TypeElement)[]): void {
    for (const member of members) {
      const flags = ts.getCombinedModifierFlags(member);
      const hidden = member.name && ts.isPrivateIdentifier(member.name);
      if (hidden || flags & ts.ModifierFlags.Private) continue;
      const own = member.name ? print(member.name) : "constructor";
      const name = `${owner}.${flags & ts.ModifierFlags.Static ? "static " : ""}${own}`;
      if (ts.isPropertyDeclaration(member) || ts.isPropertySignature(member)) {
        const required = ts.isPropertySignature(member) && !member.questionToken;
        const text = `${typeOf(member)}${member.questionToken ? " | undefined" : ""}`;
        add(name, { ...plain(text), owner, required });
      } else if (ts.isFunctionLike(member)) {
        add(name, { ...callable(member), owner });
      }
    }
  }

  function addVariable(name: string, node: ts.VariableDeclaration): void {
    if (node.type && ts.isFunctionTypeNode(node.type)) return add(name, callable(node.type));
    const type = node.type ? undefined : checker.getTypeAtLocation(node);
    const isTable = type && type.flags & ts.TypeFlags.Object && !checker.isArrayLikeType(type);
    if (!isTable || type.getCallSignatures().length > 0) return add(name, plain(typeOf(node)));
    add(name, plain("object"));
    for (const property of type.getProperties()) {
      const text = spell(checker.getTypeOfSymbol(property));
      add(`${name}.${property.name}`, { ...plain(text), owner: name });
    }
  }

  function addDeclaration(name: string, node: ts.Declaration): void {
    if (ts.isFunctionDeclaration(node)) {
      add(name, callable(node));
    } else if (ts.isVariableDeclaration(node)) {
      addVariable(name, node);
    } else if (ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node)) {
      const kind = ts.isClassDeclaration(node) ? "class" : "interface";
      const clauses = [...(node.typeParameters ?? []), ...(node.heritageClauses ?? [])];
      add(name, plain([kind, ...clauses.map((clause) => print(clause).trim())].join(" ")));
      addMembers(name, node.members);
    } else if (ts.isTypeAliasDeclaration(node) && ts.isTypeLiteralNode(node.type)) {
      add(name, plain("interface"));
      addMembers(name, node.type.members);
    } else if (ts.isTypeAliasDeclaration(node)) {
      add(name, { ...plain(print(node.type)), choices: choicesOf(node.type) });
    } else {
      add(name, plain(ts.isSourceFile(node) ? "module" : print(node)));
    }
  }

  const module = checker.getSymbolAtLocation(file);
  for (const symbol of module ? checker.getExportsOfModule(module) : []) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    // What is passed on from another package has no declaration here.
    if (!target.declarations?.length) add(symbol.name, plain("re-export"));
    for (const node of target.declarations ?? []) addDeclaration(symbol.name, node);
  }
  return entries;
}
