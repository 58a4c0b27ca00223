import { isBuiltin } from "node:module";
import { InputError } from "../errors.js";

const NPM_NAME = /^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/;
const LONGEST = 214;

/** A package of such a name installs, but `import` gives something else. */
const isTaken = (name: string): boolean =>
  isBuiltin(name) || ["koffi", "node_modules"].includes(name);

/** The package's name: the one that was asked for, or the binding's made fit for npm. */
export function packageName(binding: string, wanted?: string): string {
  if (wanted === undefined) {
    const plain = binding.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
    const name = plain.replace(/[^a-z0-9._-]+/g, "-").replace(/^[._-]+|-+$/g, "") || "binding";
    return isTaken(name) ? `${name}-binding` : name.slice(0, LONGEST);
  }
  if (!NPM_NAME.test(wanted) || wanted.length > LONGEST) {
    const rule = `use up to ${LONGEST} lower-case letters, digits, ".", "_" and "-", after an optional "@scope/"`;
    throw new InputError(`${JSON.stringify(wanted)} is not a name for an npm package: ${rule}`);
  }
  if (isTaken(wanted)) {
    throw new InputError(
      `a package named ${wanted} could not be imported, since that name is taken`,
    );
  }
  return wanted;
}
