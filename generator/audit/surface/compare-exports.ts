import { Project, ts } from "ts-morph";
import type { Bump, SurfaceChange } from "../types.js";
import { readExports, type Entry, type Slot } from "./read-exports.js";

/** Generated files: their text by relative path. */
export type FileSet = ReadonlyMap<string, string>;

/** The changes in what the entry points of two sets of files export. */
export function compareExports(
  old: FileSet,
  next: FileSet,
  entryPoints: readonly string[],
): SurfaceChange[] {
  // Other packages stay unresolved. They are the same on both sides, and are compared by name.
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: { strict: true, target: ts.ScriptTarget.ES2022, lib: ["lib.es2022.d.ts"] },
  });
  for (const [side, files] of Object.entries({ old, next })) {
    for (const [path, text] of files) {
      if (path.endsWith(".ts")) project.createSourceFile(`/${side}/${path}`, text);
    }
  }
  const program = project.getProgram().compilerObject;
  const exportsOf = (path: string): Map<string, Entry> => {
    const file = program.getSourceFile(path);
    return file ? readExports(file, program.getTypeChecker()) : new Map();
  };
  return entryPoints.flatMap((module) => [
    ...compareModule(module, exportsOf(`/old/${module}`), exportsOf(`/next/${module}`)),
  ]);
}

function* compareModule(
  module: string,
  old: ReadonlyMap<string, Entry>,
  next: ReadonlyMap<string, Entry>,
): Generator<SurfaceChange> {
  // The members of an export that came or went as a whole are not listed again.
  const standsOut = ({ owner }: Entry): boolean =>
    owner === undefined || (old.has(owner) && next.has(owner));
  for (const [name, was] of old) {
    const now = next.get(name);
    if (!now && standsOut(was)) {
      yield { module, name, change: "removed", bump: "major", old: was.text };
    } else if (now && (now.text !== was.text || now.required !== was.required)) {
      const bump = bumpFor(was, now);
      yield { module, name, change: "changed", bump, old: was.text, new: now.text };
    }
  }
  for (const [name, now] of next) {
    if (old.has(name) || !standsOut(now)) continue;
    yield { module, name, change: "added", bump: now.required ? "major" : "minor", new: now.text };
  }
}

function covers(wide: readonly string[], narrow: readonly string[]): boolean {
  const choices = new Set(wide);
  return narrow.every((choice) => choices.has(choice));
}

/** Whether every call that `old` allows, `next` allows too. */
function takesAll(next: readonly Slot[], old: readonly Slot[]): boolean {
  return (
    next.length >= old.length &&
    next.every(({ choices, optional }, i) =>
      i < old.length ? covers(choices, old[i].choices) && (optional || !old[i].optional) : optional,
    )
  );
}

/** Whether a parameter's name has gone to another position. */
function renamedAround(old: readonly Slot[], next: readonly Slot[]): boolean {
  return old.some(({ name }, i) => next.some((other, j) => j !== i && other.name === name));
}

function bumpFor(old: Entry, next: Entry): Bump {
  if (old.choices && next.choices && covers(next.choices, old.choices)) {
    return covers(old.choices, next.choices) ? "patch" : "minor";
  }
  if (old.params && next.params && renamedAround(old.params, next.params)) return "major";
  if (
    old.params &&
    next.params &&
    old.result === next.result &&
    takesAll(next.params, old.params)
  ) {
    return takesAll(old.params, next.params) ? "patch" : "minor";
  }
  return "major";
}
