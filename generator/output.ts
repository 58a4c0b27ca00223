import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { BANNER } from "./emit/emit.js";
import { InputError } from "./errors.js";

/** What must change on disk: for each path its new content, or undefined for a file to remove. */
export type Changes = ReadonlyMap<string, string | Uint8Array | undefined>;

/** Git may have changed the line ends on the way out. */
const contentOf = (file: string): string =>
  readFileSync(file, "utf8")
    .replace(/^\ufeff/, "")
    .replaceAll("\r\n", "\n");

function isOurs(file: string): boolean {
  return contentOf(file).startsWith(BANNER);
}

const SHIM = /-shim-[0-9a-f]{12}\.(so|dylib|dll)$/;

function shimsIn(folder: string): string[] {
  const native = join(folder, "native");
  if (!statSync(native, { throwIfNoEntry: false })?.isDirectory()) return [];
  const paths = readdirSync(native, { recursive: true, encoding: "utf8" });
  return paths.filter((path) => SHIM.test(path)).map((path) => join(native, path));
}

const holds = (file: string, content: string | Uint8Array): boolean =>
  existsSync(file) &&
  (typeof content === "string" ? contentOf(file) === content : readFileSync(file).equals(content));

/** How the disk differs from `files`, counting our own leftover files in `folder`. */
export function changesTo(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
): Changes {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const present = entries
    .filter((entry) => entry.isFile() && entry.name.endsWith(".ts"))
    .map((entry) => join(folder, entry.name));
  const differing = [...files].filter(([file, content]) => !holds(file, content));
  const leftover = [
    ...present.filter((file) => !files.has(file) && isOurs(file)),
    ...shimsIn(folder).filter((file) => !files.has(file)),
  ];
  return new Map([...differing, ...leftover.map((file): [string, undefined] => [file, undefined])]);
}

/** Writes every file under a temporary name first, so that a failure leaves the earlier output whole. */
export function applyChanges(changes: Changes): void {
  const foreign = [...changes.keys()].find(
    (file) => file.endsWith(".ts") && existsSync(file) && !isOurs(file),
  );
  if (foreign)
    throw new InputError(
      "this file was not generated, so it is left alone; move it, or choose another --out",
      foreign,
    );

  const temporary = (file: string): string => `${file}.${process.pid}.tmp`;
  const written: string[] = [];
  try {
    for (const [file, text] of changes) {
      if (text === undefined) continue;
      mkdirSync(dirname(file), { recursive: true });
      written.push(file);
      writeFileSync(temporary(file), text);
    }
    written.forEach((file) => renameSync(temporary(file), file));
  } finally {
    written.forEach((file) => rmSync(temporary(file), { force: true }));
  }
  for (const [file, text] of changes) if (text === undefined) rmSync(file);
}
