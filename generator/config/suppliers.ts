// Finds the pkg-config package that has what is missing. Asking pkg-config about each of a
// machine's packages would take seconds, so their files are read here.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, delimiter, dirname, join, parse, resolve, sep } from "node:path";
import type { Binding } from "./load.js";
import { parseFlags, runPkgConfig, type PackageFlags } from "./pkg-config.js";

interface Package extends PackageFlags {
  readonly name: string;
}

function readPackage(file: string): Package {
  const variables = new Map([["pcfiledir", dirname(file)]]);
  let flags = "";
  for (const line of readFileSync(file, "utf8").replaceAll("\\\n", " ").split("\n")) {
    const [, key, kind, written] = /^\s*([\w.]+)\s*([=:])\s*([^#]*)/.exec(line) ?? [];
    const value = written?.trim().replace(/\$\{(\w+)\}/g, (_, name) => variables.get(name) ?? "");
    if (kind === "=") variables.set(key, value);
    else if (/^(cflags|libs)$/i.test(key)) flags += ` ${value}`;
  }
  return { name: parse(file).name, ...parseFlags(flags) };
}

/** What cannot be read only goes without a hint. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function installedPackages(): Package[] {
  const { PKG_CONFIG_PATH = "", PKG_CONFIG_LIBDIR } = process.env;
  const usual = runPkgConfig(["--variable", "pc_path", "pkg-config"]);
  if ("fault" in usual) return [];
  const folders = [PKG_CONFIG_PATH, PKG_CONFIG_LIBDIR ?? usual.output.trim()]
    .flatMap((path) => path.split(delimiter))
    .filter(Boolean);
  const all = folders
    .flatMap((folder) => orNone(() => readdirSync(folder).map((name) => join(folder, name))))
    .filter((file) => file.endsWith(".pc"))
    .flatMap((file) => orNone(() => [readPackage(file)]));
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

const stemOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^lib/, "")
    .replace(/[-_.]?[\d.]+$/, "");

/** How well a package's names go with the folders and the name of a header. */
function likeness({ name, libraries }: Package, header: string): number {
  const words = [parse(header).name, basename(dirname(header))]
    .map(stemOf)
    .filter((word) => word.length > 1 && word !== "include");
  const names = [name, ...libraries.slice(0, 1)].map(stemOf);
  if (words.some((word) => names.includes(word))) return 2;
  return Number(words.some((word) => word.length > 3 && names.some((each) => each.includes(word))));
}

function advice(
  packages: readonly Package[],
  score: (each: Package) => number,
): string | undefined {
  const scores = packages.map(score);
  const best = Math.max(0, ...scores);
  const names = packages
    .filter((_, index) => best > 0 && scores[index] === best)
    .map(({ name }) => name)
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return (
    names
      .slice(0, 3)
      .map((name) => `--pkg-config ${name}`)
      .join(" or ") || undefined
  );
}

/** The option that would let the compiler find an include, as in `--pkg-config NAME`. */
export function supplierOfInclude(include: string, includer = include): string | undefined {
  return advice(installedPackages(), (each) =>
    each.includeDirs.some((folder) => existsSync(join(folder, include)))
      ? 1 + likeness(each, include) + likeness(each, includer)
      : 0,
  );
}

/** The option that would give a header's library, which was looked for under `names`. */
function supplierOfLibrary(names: readonly string[], header: string): string | undefined {
  return advice(installedPackages(), (each) => {
    if (each.libraries.length === 0) return 0;
    if (names.includes(each.libraries[0]) || names.includes(each.name)) return 9;
    // Every package has the usual include folder, so that one says nothing.
    const holds = each.includeDirs.some(
      (folder) => header.startsWith(folder + sep) && !/^include$|-linux-/.test(basename(folder)),
    );
    return 3 * Number(holds) + likeness(each, header);
  });
}

/** A sentence that names the package with a binding's library, if pkg-config knows one. */
export function libraryAdvice(
  { config, kind }: Binding,
  header = config.header,
): string | undefined {
  const names = config.library?.names ?? [config.name];
  const option = kind === "built-in" ? undefined : supplierOfLibrary(names, resolve(header));
  return option && `Try ${option}.`;
}
