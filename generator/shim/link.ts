import { spawnSync } from "node:child_process";
import { basename, dirname } from "node:path";
import type { Target } from "../model/targets.js";
import { findCompiler } from "../preprocess/compiler.js";
import type { Run } from "../preprocess/run.js";

/** The library that a shim calls. */
export interface LinkAgainst {
  /** A path, or a name for the linker to look up. */
  readonly library: string;
  /** The file will lie beside the shim. */
  readonly carried?: boolean;
}

function libraryArguments({ library, carried }: LinkAgainst, { platform }: Target): string[] {
  const [folder, file] = [dirname(library), basename(library)];
  if (file === library) return [file.includes(".so") ? `-l:${file}` : `-l${file}`];
  if (platform !== "linux") return [library];
  // A library with no soname would otherwise be recorded by its path.
  const search = carried ? [] : ["-Xlinker", "-rpath", "-Xlinker", folder];
  return [`-L${folder}`, `-l:${file}`, ...search];
}

/** Links a shim's object file, and refuses any symbol that nothing defines. */
export function linkShim(
  object: string,
  output: string,
  target: Target,
  against?: LinkAgainst,
): Run {
  const { command, args } = findCompiler(target.name);
  const library = against ? libraryArguments(against, target) : [];
  const link = (options: readonly string[]): Run => {
    const { status, stdout, stderr, error } = spawnSync(
      command,
      [...args, "-w", "-shared", object, "-o", output, ...options],
      {
        env: { ...process.env, LC_ALL: "C", SOURCE_DATE_EPOCH: "0" },
        timeout: 300_000,
        maxBuffer: 2 ** 26,
      },
    );
    return { ok: status === 0, stdout, stderr: error?.message ?? stderr.toString() };
  };
  if (target.platform === "win32") return link(library);
  if (target.platform === "darwin")
    return link([
      "-install_name",
      `@rpath/${basename(output)}`,
      "-Wl,-rpath,@loader_path",
      ...library,
    ]);

  const options = [
    "-s",
    "-Wl,-z,defs,-rpath,$ORIGIN,--no-as-needed",
    ...library,
    "-Wl,--as-needed",
    "-lm",
  ];
  const plain = link(options);
  if (plain.ok) return plain;
  // Inline code also calls the libraries that its own depends on. Not every linker can look there.
  const deep = link(["-Wl,--copy-dt-needed-entries", ...options]);
  return deep.stderr.includes("copy-dt-needed-entries") ? plain : deep;
}
