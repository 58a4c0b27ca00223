// Gathers every module that a binding imports, and points the imports at the copies.
import { existsSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ts } from "ts-morph";
import { InputError } from "../errors.js";
import { readText } from "../text/read-text.js";
import { ownBuild, ownExports } from "./own-exports.js";

interface Import {
  /** Where the module's name is in the text, without its quotes. */
  readonly start: number;
  readonly end: number;
  /** The JavaScript file that it means. */
  readonly file: string;
}

interface Linked {
  readonly text: string;
  readonly imports: readonly Import[];
}

const isDeclaration = (file: string): boolean => /\.d\.m?ts$/.test(file);
const declarationOf = (file: string): string => file.replace(/\.(m?)js$/, ".d.$1ts");
const isWithin = (folder: string, file: string): boolean => file.startsWith(join(folder, sep));
const slashed = (path: string): string => path.split(sep).join("/");

/** Our built helpers hold copies from other bindings, which may not suit the package's targets. */
function linkable(file: string): string {
  const isHelpers = isWithin(join(ownBuild, "headers"), file) && basename(file) === "index.js";
  return isHelpers ? join(dirname(file), "linkable.js") : file;
}

function importsOf(text: string, importer: string): Import[] {
  return ts.preProcessFile(text, true, false).importedFiles.flatMap(({ fileName: name, pos }) => {
    if (name === "koffi" || isBuiltin(name)) return [];
    const file =
      /^\.\.?\//.test(name) || isAbsolute(name)
        ? resolve(dirname(importer), name.replace(/\.(m?)ts$/, ".$1js"))
        : ownExports().get(name)?.default;
    if (!file)
      throw new InputError(
        `this imports ${name}, but a package may depend on koffi alone`,
        importer,
      );
    const start = text.indexOf(name, pos);
    return [{ start, end: start + name.length, file }];
  });
}

function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0] ?? sep);
  while (folder !== dirname(folder) && !files.every((file) => isWithin(folder, file))) {
    folder = dirname(folder);
  }
  return folder;
}

/** What to link. */
export interface LinkInput {
  /** Compiled files by absolute path. Any other that is imported is read from disk. */
  readonly compiled: ReadonlyMap<string, string>;
  /** The binding's own JavaScript files. */
  readonly binding: readonly string[];
  /** The folder in our build that holds an older copy of this very binding. */
  readonly supersedes?: string;
}

/** The package's modules, by their path in it. */
export function link({ compiled, binding, supersedes }: LinkInput): Map<string, string> {
  const folder = dirname(binding[0]);
  const modules = new Map<string, Linked>();
  const current = (file: string): string =>
    supersedes && isWithin(supersedes, file) ? join(folder, relative(supersedes, file)) : file;

  const visit = (file: string, importer?: string): void => {
    if (modules.has(file)) return;
    if (!compiled.has(file) && !existsSync(file)) {
      throw new InputError(`this imports ${file}, which does not exist`, importer);
    }
    const text = compiled.get(file) ?? readText(linkable(file));
    const imports = importsOf(text, file).map((each) => ({ ...each, file: current(each.file) }));
    modules.set(file, { text, imports });
    for (const each of imports)
      visit(isDeclaration(file) ? declarationOf(each.file) : each.file, file);
  };
  // No import need lead to the package's `/runtime`, or to the program that the pool starts by path.
  const entries = [...binding, join(ownBuild, "runtime", "index.js")];
  const roots = [
    ...entries,
    ...entries.map(declarationOf),
    join(ownBuild, "runtime", "pool", "child.js"),
  ];
  for (const file of roots) visit(file);

  const isBinding = (file: string): boolean => binding.includes(file.replace(/\.d\.ts$/, ".js"));
  const helpers = commonFolder(
    [...modules.keys()].filter((file) => !isBinding(file) && !isWithin(ownBuild, file)),
  );
  const placeOf = (file: string): string => {
    if (isBinding(file)) return join("lib", "binding", relative(folder, file));
    if (isWithin(ownBuild, file)) return join("lib", "support", relative(ownBuild, file));
    return join("lib", "helpers", relative(helpers, file));
  };

  const placed = [...modules].map(([file, { text, imports }]) => {
    const place = placeOf(file);
    const relinked = imports.reduceRight((code, { start, end, file: target }) => {
      const path = slashed(relative(dirname(place), placeOf(target)));
      return code.slice(0, start) + (path.startsWith("../") ? path : `./${path}`) + code.slice(end);
    }, text);
    return [slashed(place), relinked] as const;
  });
  return new Map(placed);
}
