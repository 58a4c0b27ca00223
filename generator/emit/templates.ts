import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, parse } from "node:path";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { readText } from "../text/read-text.js";

/** Prints one construct. */
export type Print = (template: string, view: object) => string;

type Template = (view: object) => string;

const require = createRequire(import.meta.url);

/** The build has compiled ours, so they need only the small runtime part of Handlebars. */
function ourTemplates(): Map<string, Template> {
  const { template } =
    require("handlebars/dist/handlebars.runtime.js") as typeof import("handlebars");
  const compiled = require(join(packageRoot, "dist", "templates.cjs")) as Record<string, object>;
  return new Map(
    Object.entries(compiled).map(([name, specification]) => [name, template(specification)]),
  );
}

function usersTemplate(file: string): Template {
  const { compile } = require("handlebars") as typeof import("handlebars");
  // Views are escaped already, and for code rather than HTML.
  const print = compile(readText(file), { noEscape: true, strict: true });
  return (view) => {
    try {
      return print(view);
    } catch (error) {
      throw new InputError((error as Error).message, file);
    }
  };
}

/** Our templates, with those in `folder` taking the place of any of the same name. */
export function loadTemplates(folder?: string): Print {
  const templates = ourTemplates();
  if (folder && !existsSync(folder)) throw new InputError("no such folder of templates", folder);
  for (const file of folder ? readdirSync(folder).map((name) => join(folder, name)) : []) {
    const { name, ext } = parse(file);
    if (ext !== ".hbs") continue;
    if (!templates.has(name))
      throw new InputError(
        `this replaces no template; they are ${[...templates.keys()].join(", ")}`,
        file,
      );
    templates.set(name, usersTemplate(file));
  }
  return (name, view) => templates.get(name)!(view).trimEnd();
}
