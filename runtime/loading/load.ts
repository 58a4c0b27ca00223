import { existsSync } from "node:fs";
import type { LibraryHandle } from "koffi";
import { keepLoaded } from "./keep-loaded.js";
import { koffi } from "../koffi.js";
import {
  behindLinkerScript,
  expandVariables,
  fileNameOf,
  findFile,
  type LibrarySearch,
} from "./search.js";

/** A library and the name that opened it, or a line for each place that was tried. */
export type Opened =
  { readonly handle: LibraryHandle; readonly file: string } | { readonly tried: readonly string[] };

function open(file: string, label = file): Opened {
  try {
    const handle = koffi().load(file);
    keepLoaded(file);
    return { handle, file };
  } catch (error) {
    const cause = (error as Error).message.replace(/^Failed to load shared library: /, "");
    const real =
      /invalid ELF header|file too short/.test(cause) &&
      !existsSync(file) &&
      behindLinkerScript(file);
    return real ? open(real) : { tried: [`${label}: ${cause}`] };
  }
}

/** Loads the first library that a search finds. */
export function openLibrary({ names, env, dirs = [] }: LibrarySearch): Opened {
  const given = env && process.env[env];
  if (given) return open(given, `${given} (from ${env})`);

  const files = names.map(fileNameOf);
  // One that is there but does not load is the fault to report, not a reason to take another.
  const found = findFile(dirs, files);
  if (found) return open(found);

  const tried = dirs.map((dir) => {
    const folder = expandVariables(dir);
    return folder === undefined
      ? `${dir}: the variable is not set`
      : `${folder}: no ${files.join(" or ")}`;
  });
  for (const file of files) {
    const opened = open(file, /[\\/]/.test(file) ? file : `${file} on the loader's path`);
    if ("handle" in opened) return opened;
    tried.push(...opened.tried);
  }
  return { tried };
}
