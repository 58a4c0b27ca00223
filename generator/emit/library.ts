import { homeFolders } from "../config/locate.js";
import type { BindingConfig } from "../config/types.js";
import { linkedName } from "../model/linked-name.js";
import type { Plan, Status } from "../plan/types.js";
import type { AbiModel } from "../model/types.js";
import type { LibraryOptions } from "../../runtime/loading/library.js";
import { withBeside } from "./beside.js";
import { braces, Code, code, list, type Printable } from "./code/code.js";
import type { Module } from "./module.js";
import { chooseEntries, mapTargets } from "./targets/choose.js";
import { docComment, literal } from "./text.js";

/** The soname and symbol versions in a model, unless they are those of a library by another name. */
function linkOptions(
  { library }: AbiModel,
  names: readonly string[],
): Pick<LibraryOptions, "soname" | "symbolVersions"> {
  if (library?.name !== linkedName(names)) return {};
  const byVersion = new Map<string, string[]>();
  for (const { name, version } of library.symbols) {
    if (!byVersion.has(version)) byVersion.set(version, []);
    byVersion.get(version)!.push(name);
  }
  const symbolVersions = byVersion.size > 0 ? Object.fromEntries(byVersion) : undefined;
  return { soname: library.soname, symbolVersions };
}

/** How a binding finds and checks its library. */
export function libraryOptions(config: BindingConfig, model: AbiModel): LibraryOptions {
  const { name, title = name, install, home, library } = config;
  const expected = model.constants.find(
    (constant) => constant.name === library?.version?.constant,
  )?.value;
  const names = library?.names ?? [name];
  return {
    name,
    title,
    target: model.target,
    names,
    env: library?.env ?? `${name.toUpperCase().replace(/\W/g, "_")}_LIBRARY`,
    dirs: [
      ...homeFolders(config).flatMap((folder) => home!.libDirs.map((dir) => `${folder}/${dir}`)),
      ...(library?.dirs ?? []),
    ],
    global: library?.global,
    loadFirst: library?.loadFirst,
    fallback: library?.fallback,
    version:
      library?.version && expected !== undefined
        ? {
            function: library.version.function,
            expected: String(expected),
            parts: library.version.parts,
          }
        : undefined,
    install,
    ...linkOptions(model, names),
  };
}

/** Plain data as code. */
function dataCode(value: unknown): Printable {
  if (value instanceof Code) return value;
  if (Array.isArray(value)) return code`[${list(value.map(dataCode))}]`;
  if (typeof value !== "object" || value === null) return literal(value);
  return braces(dataEntries(value));
}

function dataEntries(value: object): Code[] {
  const entries = Object.entries(value).filter(
    ([, item]) => item !== undefined && !(Array.isArray(item) && item.length === 0),
  );
  const keyCode = (key: string): string => (/^[a-z]\w*$/i.test(key) ? key : literal(key));
  return entries.map(([key, item]) => code`${keyCode(key)}: ${dataCode(item)}`);
}

function statusEntries({ config, statusCodes }: Plan): Code[] {
  const { messages = {} } = config.status ?? {};
  const message = (key: string | Status | undefined): string | undefined =>
    key !== undefined && Object.hasOwn(messages, String(key)) ? messages[String(key)] : undefined;
  const numbered = Object.keys(messages)
    .map(Number)
    .filter((status) => !Number.isNaN(status));
  const statuses = [...new Set([...statusCodes.keys(), ...numbered])].sort(
    (a, b) => Math.abs(Number(a)) - Math.abs(Number(b)) || (a < b ? -1 : 1),
  );
  return statuses.map((status) => {
    const name = statusCodes.get(status);
    const advice = message(name) ?? message(status);
    const entry = list([literal(name), ...(advice ? [literal(advice)] : [])]);
    // As a number, the key would be rounded.
    if (typeof status === "bigint") return code`...{ "${String(status)}": [${entry}] }`;
    return code`${status < 0 ? `[${status}]` : status}: [${entry}]`;
  });
}

/** `module` has the plan that unites the targets' `plans`. */
export function addLibrary(module: Module, plans: readonly Plan[], builtIn = false): void {
  const { config, describe: describer } = module.plan;
  const targets = new Map(plans.map((plan) => [plan.model.target, plan]));
  const target = plans.length > 1 ? [...targets.keys()] : plans[0].model.target;
  const options = mapTargets(targets, ({ model }) =>
    dataEntries({
      ...withBeside(libraryOptions(config, model), config, model, code`import.meta.url`),
      target,
      builtIn: builtIn || undefined,
    }),
  );
  const title = config.title ?? config.name;
  module.add("library", {
    libraryDoc: docComment([`The shared library of ${title}. It is loaded at the first call.`]),
    errorDoc: docComment([`A function of ${title} reported a failure.`]),
    options: braces(chooseEntries(options)),
    errorClass: module.names.errorClass,
    describe: describer && literal(describer.linkName ?? describer.name),
    statuses: chooseEntries(mapTargets(targets, statusEntries)).map((entry) => code`${entry},`),
  });
}
