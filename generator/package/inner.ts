// A package carries the built-in bindings that its helpers import, and they must have its targets.
import { join } from "node:path";
import { loadBinding, type TargetOptions } from "../config/load.js";
import { InputError } from "../errors.js";
import { prepare, type Prepared } from "../generate.js";
import { storedModels } from "../targets/read.js";
import { ownBuild } from "./own-exports.js";

const INNER = /^lib\/support\/generated\/([^/]+)\/library\.js$/;

/**
 * The built-ins among a package's files that ship without one of its targets, generated for them.
 * Each stands where the shipped one is, so that it is linked in its place.
 */
export async function innerBindings(
  outer: Prepared,
  files: Iterable<string>,
  { includeDirs, fromSnapshot }: TargetOptions & { readonly fromSnapshot?: boolean },
): Promise<Prepared[]> {
  const targets = outer.models.map(({ target }) => target);
  const inner: Prepared[] = [];
  for (const name of [...files].flatMap((file) => INNER.exec(file)?.[1] ?? [])) {
    const out = join(ownBuild, "generated", name);
    const binding = await loadBinding(name, { includeDirs, target: targets.join(), out });
    const shipped = (await storedModels(binding)).map(({ target }) => target);
    if (targets.every((target) => shipped.includes(target))) continue;
    try {
      inner.push(await prepare(binding, { fromSnapshot }));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause = `its helpers use misr-bindgen/${name}, which must have the same targets. ${error.message}`;
      throw new InputError(cause, outer.binding.file);
    }
  }
  return inner;
}
