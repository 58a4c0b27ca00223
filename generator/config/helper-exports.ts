// Reads a helpers module without running it: it may import a binding that is not written yet.
import { isAbsolute, join } from "node:path";
import { ts } from "ts-morph";
import { InputError } from "../errors.js";
import type { Binding } from "./load.js";

const OPTIONS: ts.CompilerOptions = {
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  customConditions: ["node"],
  allowJs: true,
  maxNodeModuleJsDepth: 8,
  noLib: true,
  types: [],
};

/** The parameters that a caller must give. In JavaScript the compiler would call all optional. */
function requiredOf({ declaration }: ts.Signature): string[] {
  const parameters = (declaration?.parameters ?? []).filter(ts.isParameter);
  const names = parameters.map(({ name }) => name.getText().replace(/\s+/g, " "));
  const last = parameters.findLastIndex(
    (parameter) =>
      !(parameter.initializer ?? parameter.questionToken ?? parameter.dotDotDotToken) &&
      !ts.getJSDocParameterTags(parameter).some((tag) => tag.isBracketed),
  );
  return names.slice(Number(names[0] === "this"), last + 1);
}

/**
 * The required parameters of each function that a binding's helpers export. Undefined where they
 * cannot be read, as for a name that only the user's bundler resolves.
 */
export function helperExports(
  { config, folder, out, file }: Binding,
  required: boolean,
): Map<string, string[]> | undefined {
  const name = config.helpers!;
  const isPath = name.startsWith(".") || isAbsolute(name);
  const host = ts.createCompilerHost(OPTIONS, true);
  const importer = join(isPath ? folder : out, "index.ts");
  const found = ts.resolveModuleName(name, importer, OPTIONS, host).resolvedModule;
  if (!found && isPath && required) throw new InputError(`helpers: cannot find ${name}`, file);
  if (!found) return undefined;

  const program = ts.createProgram([found.resolvedFileName], OPTIONS, host);
  const source = program.getSourceFile(found.resolvedFileName)!;
  const [fault] = program.getSyntacticDiagnostics(source);
  if (fault) {
    const { line } = source.getLineAndCharacterOfPosition(fault.start);
    const cause = ts.flattenDiagnosticMessageText(fault.messageText, " ");
    throw new InputError(`this does not compile: ${cause}`, source.fileName, line + 1);
  }
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(source);
  // What CommonJS exports is known only once it has run.
  if (!module) return /\.c?js$/.test(source.fileName) ? undefined : new Map();

  const functions = checker.getExportsOfModule(module).flatMap((symbol): [string, string[]][] => {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (!checker.isUnknownSymbol(target) && !(target.flags & ts.SymbolFlags.Value)) return [];
    const type = checker.getTypeOfSymbol(target);
    const overloads = type.getCallSignatures().map(requiredOf);
    if (overloads.length > 0)
      return [[symbol.name, overloads.sort((a, b) => a.length - b.length)[0]]];
    return type.flags & ts.TypeFlags.Any ? [[symbol.name, []]] : [];
  });
  return new Map(functions);
}
