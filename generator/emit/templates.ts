import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join, parse } from "node:path";
import type { RuntimeOptions } from "handlebars";
import { InputError } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { readText } from "../text/read-text.js";
import { braces, fill, list, symbol, when, type Code, type Printable } from "./code/code.js";
import { HELPERS, RUNTIME } from "./code/runtime.js";
import { withReleasedKeys } from "./released-keys.js";

/** Gives one construct as code. */
export type Render = (template: string, view: object) => Code;

type Template = (view: object) => Code;
type Compiled = (view: object, options: RuntimeOptions) => string;

const require = createRequire(import.meta.url);

/** How a template leaves the line breaks to the printer. */
const OPTIONS: RuntimeOptions = {
  helpers: {
    list: (items: readonly Printable[]) => list(items),
    braces: (items: readonly Printable[]) => braces(items),
    or: (first: unknown, second: unknown) => first || second,
    when: (condition: Printable, statement: Printable) => when(condition, [statement]),
  },
};

/** A template names the runtime and the helpers as generated code does, and so needs their imports. */
function templateOf(compiled: Compiled, source: string): Template {
  const needs = [
    ...(/\brt\./.test(source) ? [symbol("", RUNTIME)] : []),
    ...(/\bhelpers\./.test(source) ? [symbol("", HELPERS)] : []),
  ];
  return (view) => fill(() => compiled(view, OPTIONS), needs);
}

/** The build has made plain functions of ours, so they need no Handlebars. */
function ourTemplates(): Map<string, Template> {
  const built = require(join(packageRoot, "dist", "templates.cjs")) as Record<
    string,
    [Compiled, string]
  >;
  return new Map(
    Object.entries(built).map(([name, [compiled, source]]) => [name, templateOf(compiled, source)]),
  );
}

function usersTemplate(name: string, file: string): Template {
  const { compile } = require("handlebars") as typeof import("handlebars");
  const source = readText(file);
  // Views are escaped already, and for code rather than HTML.
  const render = templateOf(compile(source, { noEscape: true, strict: true }), source);
  return (view) => {
    try {
      return render(withReleasedKeys(name, view));
    } catch (error) {
      throw new InputError((error as Error).message, file);
    }
  };
}

/** Our templates, with those in `folder` taking the place of any of the same name. */
export function loadTemplates(folder?: string): Render {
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
    templates.set(name, usersTemplate(name, file));
  }
  return (name, view) => templates.get(name)!(view);
}
