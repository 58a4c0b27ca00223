import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { expandPath, packagePrefixes } from "../../runtime/loading/search.js";
import { InputError } from "../errors.js";
import { inOrder, isHost } from "../model/targets.js";
import type { HeaderRequest, TargetName } from "../model/types.js";
import { findCompiler } from "../preprocess/compiler.js";
import type { Binding } from "./load.js";
import { supplierOfInclude } from "./suppliers.js";
import type { BindingConfig } from "./types.js";

/** A library's headers are not installed, as against being there and broken. */
export class HeadersAbsentError extends InputError {}

/** The folders in which a library that is installed under one folder may be. */
export function homeFolders({ home }: BindingConfig): string[] {
  return home ? [`$${home.env}`, ...(home.defaults ?? [])] : [];
}

/** The include folders of the first install that has any. */
function homeIncludeDirs({ config, folder }: Binding): string[] {
  for (const home of homeFolders(config).flatMap((pattern) => expandPath(pattern, folder))) {
    const dirs = config.home!.includeDirs.flatMap((dir) => expandPath(dir, home));
    if (dirs.length > 0) return dirs;
  }
  return [];
}

function pkgConfigDirs(name: string): string[] {
  const { stdout } = spawnSync(
    process.env.PKG_CONFIG ?? "pkg-config",
    ["--cflags-only-I", "--", name],
    { encoding: "utf8" },
  );
  return [...(stdout ?? "").matchAll(/(?:^|\s)-I((?:\\.|\S)+)/g)].map(([, dir]) =>
    dir.replace(/\\(.)/g, "$1"),
  );
}

/** The one target to read headers for: of several, this machine or else the first. */
export function targetOf({ target }: BindingConfig): TargetName | undefined {
  const targets = inOrder(target);
  return targets.find(isHost) ?? targets[0];
}

function systemIncludeDirs(config: BindingConfig): string[] {
  const { command, args } = findCompiler(targetOf(config));
  const { stderr } = spawnSync(command, [...args, "-E", "-v", "-x", "c", "-"], {
    input: "",
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
  });
  const listed =
    /<\.\.\.> search starts here:\n([^]*?)\nEnd of search list/.exec(stderr ?? "")?.[1] ?? "";
  return listed
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
}

function findHeader({ config, folder, file, kind }: Binding, dirs: readonly string[]): string {
  const { header } = config;
  const inAny = (folders: readonly string[]): string | undefined =>
    folders.map((dir) => resolve(dir, header)).find(existsSync);
  const found = inAny([folder, ...dirs]) ?? inAny(systemIncludeDirs(config));
  if (found) return found;
  const option = kind === "built-in" ? undefined : supplierOfInclude(header);
  if (kind === "header") {
    const advice = option
      ? `try ${option}`
      : "a target is a header, an include name, a config file, or a built-in binding's name";
    throw new InputError(`no such file, here or on the include path; ${advice}`, file);
  }
  const advice = option ? `Try ${option}.` : config.install;
  throw new HeadersAbsentError(
    `cannot find the header ${header} beside the config or on the include path${advice ? `. ${advice}` : ""}`,
    file,
  );
}

/** Finds a binding's headers on this machine. */
export function headerRequest(binding: Binding): HeaderRequest {
  const { config, folder } = binding;
  // A folder that exists is taken at its word, whatever characters its name has.
  const expand = (patterns: readonly string[] = []): string[] =>
    patterns.flatMap((pattern) =>
      existsSync(resolve(folder, pattern)) ? resolve(folder, pattern) : expandPath(pattern, folder),
    );
  const includeDirs = [
    ...expand(config.includeDirs),
    ...homeIncludeDirs(binding),
    ...(config.pkgConfig ?? []).flatMap(pkgConfigDirs),
  ];
  const target = targetOf(config);
  const prefixes = !target || isHost(target) ? packagePrefixes() : [];
  const lateIncludeDirs = expand([
    ...(config.lateIncludeDirs ?? []),
    ...prefixes.map((prefix) => `${prefix}/include`),
  ]);
  const { defines, only, exclude, borrow, comments, shim } = config;
  const header =
    binding.kind === "header" && existsSync(config.header)
      ? config.header
      : findHeader(binding, [...includeDirs, ...lateIncludeDirs]);
  const includeFirst = config.includeFirst?.map((name) =>
    existsSync(join(folder, name)) ? resolve(folder, name) : name,
  );
  return {
    header,
    includeDirs,
    lateIncludeDirs,
    includeFirst,
    defines,
    target,
    only,
    exclude,
    borrow,
    comments,
    shim: shim === true ? {} : shim || undefined,
  };
}
