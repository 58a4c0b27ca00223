import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { libraryOptions } from "../emit/library.js";
import { loadTemplates } from "../emit/templates.js";
import { InputError } from "../errors.js";
import type { Prepared } from "../generate.js";
import { packageRoot } from "../package-root.js";
import { readText } from "../text/read-text.js";
import { compile, openProject } from "./compile.js";
import { link } from "./link.js";
import { manifest } from "./manifest.js";
import { ownBuild } from "./own-exports.js";
import { markdownText, referenceSections } from "./reference.js";

/** The package's name, which is already checked, and its version. */
export interface PackageIdentity {
  readonly name: string;
  readonly version?: string;
}

function modulesOf({ binding, files }: Prepared, inner: readonly Prepared[]): Map<string, string> {
  const declarations = join(ownBuild, "runtime", "index.d.ts");
  if (!existsSync(declarations))
    throw new InputError("this is not built yet; run npm run build", declarations);
  const sourcesOf = (one: Pick<Prepared, "binding" | "files">): string[] =>
    [...one.files.keys()].map((file) => join(one.binding.out, file));
  const sources = sourcesOf({ binding, files });
  const compiled = [...inner, { binding, files }].flatMap((one) => [
    ...compile(openProject(one.binding.out, one.files), sourcesOf(one)),
  ]);
  return link({
    compiled: new Map(compiled),
    binding: sources.map((file) => file.replace(/\.ts$/, ".js")),
    supersedes:
      binding.kind === "built-in" ? join(ownBuild, "generated", binding.config.name) : undefined,
  });
}

function documents(
  prepared: Prepared,
  name: string,
  modules: ReadonlyMap<string, string>,
): [string, string][] {
  const { binding, model, names } = prepared;
  const render = loadTemplates(binding.config.templates);
  const print = (template: string, view: object): string => render(template, view).key;
  const library = libraryOptions(binding.config, model);
  const declarations = [...modules].filter(([path]) =>
    /^lib\/binding\/(?!raw\.d).*\.d\.ts$/.test(path),
  );
  // The index also passes on the runtime's look-up of enum names.
  const enums = modules.get("lib/support/runtime/values/enums.d.ts") ?? "";
  const sections = referenceSections(
    modules.get("lib/binding/index.d.ts")!,
    new Map([
      ["enums", enums],
      ...declarations.map(([path, text]) => [`./${basename(path, ".d.ts")}.js`, text] as const),
    ]),
  );
  const heading = markdownText(name);
  const readme = print("package-readme", {
    name,
    heading,
    title: markdownText(library.title),
    libraryVersion: markdownText(library.version?.expected ?? ""),
    // A bare header's advice is about generating, which the package's users do not do.
    install: binding.kind === "header" ? "" : markdownText(library.install ?? ""),
    target: prepared.models.map(({ target }) => target).join(", "),
    variable: library.env,
    carried: binding.config.library?.carry ?? false,
    errorClass: names.errorClass,
  });
  return [
    ["README.md", `${readme}\n`],
    ["API.md", `${print("package-reference", { name, heading, sections })}\n`],
  ];
}

/** The content of every file of a standalone package, by its path in the package. `inner` replace built-ins that it imports. */
export function buildPackage(
  prepared: Prepared,
  { name, version }: PackageIdentity,
  inner: readonly Prepared[] = [],
): Map<string, string | Uint8Array> {
  const { config } = prepared.binding;
  const packageJson = manifest(name, config.title ?? config.name, version);
  const modules = modulesOf(prepared, inner);
  return new Map<string, string | Uint8Array>([
    ["package.json", packageJson],
    ...documents(prepared, name, modules),
    ...modules,
    ...[...prepared.native].map(([path, bytes]) => [`lib/binding/${path}`, bytes] as const),
    ["lib/support/LICENSE", readText(join(packageRoot, "LICENSE"))],
  ]);
}
