// The part of a draft that says where the header and the library are.
import { existsSync } from "node:fs";
import { isAbsolute, parse, relative, resolve, sep } from "node:path";
import type { Binding, TargetOptions } from "../config/load.js";
import { packageFlags } from "../config/pkg-config.js";
import type { BindingConfig } from "../config/types.js";

/** How a binding finds and reads its header, as a config in the file `out` must say it. */
export function baseConfig(
  { config, folder }: Binding,
  out: string,
  { pkgConfig = [] }: TargetOptions,
): BindingConfig {
  const { dir, name } = parse(resolve(out));
  // A path in the project moves with it, and one outside it does not.
  const moved = (path: string): string => {
    const whole = resolve(folder, path);
    if (/^[$~]/.test(path)) return path;
    if (relative(".", whole).startsWith("..") && relative(dir, whole).startsWith(".."))
      return whole;
    const near = relative(dir, whole).split(sep).join("/");
    return near.startsWith("..") ? near : `./${near}`;
  };
  const movedFile = (path: string): string =>
    existsSync(resolve(folder, path)) ? moved(path) : path;
  // pkg-config is asked again on each machine, so its folders are not written down.
  const asked = pkgConfig.length > 0 ? packageFlags(pkgConfig).includeDirs : [];
  const { library } = config;
  return {
    name: config.name,
    header: movedFile(config.header),
    snapshot: `${name.replace(/\.config$/, "")}.abi.json`,
    pkgConfig: [...(config.pkgConfig ?? []), ...pkgConfig],
    home: config.home,
    includeDirs: config.includeDirs?.filter((each) => !asked.includes(each)).map(moved),
    lateIncludeDirs: config.lateIncludeDirs?.map(moved),
    includeFirst: config.includeFirst?.map(movedFile),
    defines: config.defines,
    target: config.target,
    only: config.only,
    exclude: config.exclude,
    shim: config.shim,
    library: library && {
      names: library.names.map((each) => (isAbsolute(each) ? moved(each) : each)),
      dirs: library.dirs?.map(moved),
      carry: library.carry,
    },
  };
}
