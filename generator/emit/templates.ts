import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { readText } from "../text/read-text.js";

/** Prints one construct. */
export type Print = (template: string, view: object) => string;

const OURS = join(packageRoot, "templates");

function checkReplacements(folder: string): void {
  if (!existsSync(folder)) throw new InputError("no such folder of templates", folder);
  const known = readdirSync(OURS);
  const stray = readdirSync(folder).find((file) => file.endsWith(".hbs") && !known.includes(file));
  if (stray)
    throw new InputError(
      `this replaces no template; they are ${known.join(", ")}`,
      join(folder, stray),
    );
}

/** Our templates, with those in `replacements` taking the place of any of the same name. */
export function loadTemplates(replacements?: string): Print {
  if (replacements) checkReplacements(replacements);
  const loaded = new Map<string, { file: string; print: (view: object) => string }>();
  const load = (name: string): { file: string; print: (view: object) => string } => {
    const file = [replacements ?? OURS, OURS]
      .map((folder) => join(folder, `${name}.hbs`))
      .find(existsSync)!;
    // Views are escaped already, and for code rather than HTML.
    return { file, print: Handlebars.compile(readText(file), { noEscape: true, strict: true }) };
  };
  return (name, view) => {
    const template = loaded.get(name) ?? load(name);
    loaded.set(name, template);
    try {
      return template.print(view).trimEnd();
    } catch (error) {
      throw new InputError((error as Error).message, template.file);
    }
  };
}
