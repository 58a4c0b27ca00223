// Reading a header for a target whose system headers this machine may not have.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Binding } from "../config/load.js";
import { InputError, MissingIncludeError } from "../errors.js";
import { withLinkedLibrary } from "../linked-library.js";
import { hostTarget, isHost, TARGETS } from "../model/targets.js";
import type { TargetName } from "../model/types.js";
import { readModel, type ReadModel } from "../pipeline.js";
import { compilerVariable } from "../preprocess/compiler.js";
import { markerPath, withPreprocessed } from "../preprocess/preprocess.js";

/** A target's model, and the headers of this machine's system that went into it. */
export interface ReadTarget extends ReadModel {
  readonly hostHeaders?: readonly string[];
}

/** Where this machine's own packages put their headers. */
const HOST_FOLDER =
  /^\/(usr\/(local\/)?include|usr\/lib(64|\/[^/]+-linux-gnu)|opt\/(homebrew|local))\//;
/** What the C library's headers include first. */
const C_LIBRARY_PART = /^(bits|gnu|asm)\/|^sys\/cdefs\.h$/;
const SHOWN = 3;

function advice(target: TargetName): string {
  const { platform, arch } = TARGETS[target];
  const variable = compilerVariable(target);
  if (platform === "darwin") return `set SDKROOT to the folder of a macOS SDK`;
  if (platform === "win32")
    return `install MinGW-w64 and set ${variable}=x86_64-w64-mingw32-gcc, or set INCLUDE to the folders of Microsoft's headers`;
  const debian = `libc6-dev-${arch === "x64" ? "amd64" : arch}-cross`;
  return `install them (Debian's ${debian}), or set ${variable}="clang --sysroot=DIR"`;
}

const wrongSystem = (binding: Binding, target: TargetName, file: string): InputError =>
  new InputError(
    `this needs the system headers of ${target}, and ${file} is this machine's; ${advice(target)}`,
    binding.file,
  );

function isHostCLibrary(file: string, target: TargetName): boolean {
  if (TARGETS[target].platform !== "linux" && file === "/usr/include/features.h") return true;
  return ["", `${hostTarget()}/`].some((part) => file.startsWith(`/usr/include/${part}bits/`));
}

/** A newer glibc does not even compile for another system, so the fault shows as one in its header. */
const needsHostCLibrary = (file: string): boolean =>
  HOST_FOLDER.test(file) &&
  existsSync(file) &&
  /^#\s*include <(features\.h>|bits\/)/m.test(readFileSync(file, "latin1"));

function readOrAdvise(binding: Binding, target: TargetName): ReadModel {
  try {
    return readModel(binding);
  } catch (error) {
    if (isHost(target) || !(error instanceof InputError)) throw error;
    if (!(error instanceof MissingIncludeError)) {
      const { file = "" } = error;
      const isWrong = TARGETS[target].platform !== "linux" && needsHostCLibrary(file);
      throw isWrong ? wrongSystem(binding, target, file) : error;
    }
    const { include, file = "", line } = error;
    if (HOST_FOLDER.test(file) && C_LIBRARY_PART.test(include))
      throw wrongSystem(binding, target, file);
    const cause = `cannot find the included file ${include} for ${target}. If it is a library's, add its folder with -I or includeDirs. For the system's headers, ${advice(target)}`;
    throw new MissingIncludeError(include, cause, file, line);
  }
}

/** We lay records out as Microsoft's compiler does. MinGW agrees on all but some rare shapes. */
async function proveWithMinGw({ model, request }: ReadModel, file: string): Promise<void> {
  const [first] = (await import("../verify/verify.js")).verifyModel(model, request).failures;
  if (!first) return;
  throw new InputError(
    `MinGW differs from Microsoft's compiler on ${first.subject}: ${first.message}; leave it out with "exclude"`,
    file,
  );
}

/** Reads a binding's header with the compiler for `target`. This machine's C library is refused for another. */
export async function readWithCompiler(binding: Binding, target: TargetName): Promise<ReadTarget> {
  const headers = readOrAdvise({ ...binding, config: { ...binding.config, target } }, target);
  const read = { ...headers, model: await withLinkedLibrary(binding, headers.model) };
  if (isHost(target) && TARGETS[target].platform !== "win32") return read;

  const text = withPreprocessed(read.request, (source) => source.text);
  if (/^#define __MINGW32__ /m.test(text)) await proveWithMinGw(read, binding.file);
  const opened = [...text.matchAll(/^# \d+ "(.*)" 1/gm)].map(([, path]) =>
    resolve(markerPath(path)),
  );
  const hostHeaders = [...new Set(opened)].filter(
    (file) => HOST_FOLDER.test(file) && !file.includes(`/${target}/`),
  );
  const wrong = hostHeaders.find((file) => isHostCLibrary(file, target));
  if (wrong) throw wrongSystem(binding, target, wrong);
  return { ...read, hostHeaders };
}

/** What to tell someone whose model for another target rests on this machine's headers. */
export function hostHeaderNotices({ model, hostHeaders = [] }: ReadTarget): string[] {
  if (hostHeaders.length === 0) return [];
  const more = hostHeaders.length > SHOWN ? ` and ${hostHeaders.length - SHOWN} more` : "";
  return [
    `for ${model.target}, this machine's ${hostHeaders.slice(0, SHOWN).join(", ")}${more} had to serve; if that target's copies differ, give their folder with -I`,
  ];
}
