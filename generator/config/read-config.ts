import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../errors.js";
import { readJson, readText } from "../text/read-text.js";
import { checkConfig } from "./schema.js";
import type { BindingConfig } from "./types.js";

interface ConfigModule {
  readonly default?: unknown;
}

/** Node 20 cannot import TypeScript. Nothing is cached, so nothing is written and edits count. */
async function importTypeScript(file: string): Promise<ConfigModule> {
  const { createJiti } = await import("jiti");
  const filename = resolve(file);
  const jiti = createJiti(filename, { fsCache: false, moduleCache: false, interopDefault: false });
  // Our own reading takes the encodings that editors save.
  return (await jiti.evalModule(readText(file), { filename, async: true })) as ConfigModule;
}

/** A syntax error ends with its own file and line, which may be those of an imported file. */
function asInputError(error: unknown, file: string): InputError {
  if (error instanceof InputError) return error;
  const message = error instanceof Error ? error.message : String(error);
  const [, cause, place, line] = /^ParseError: (.*?)\s*\n\s*(.+):(\d+):\d+$/s.exec(message) ?? [];
  if (!cause) return new InputError(message.replace(/\nRequire stack:.*/s, ""), file);
  return new InputError(cause, place === resolve(file) ? file : place, Number(line));
}

async function importDefault(file: string): Promise<unknown> {
  const loading: Promise<ConfigModule> = /ts$/i.test(file)
    ? importTypeScript(file)
    : import(pathToFileURL(resolve(file)).href);
  const module = await loading.catch((error: unknown) => {
    throw asInputError(error, file);
  });
  if (module.default === undefined)
    throw new InputError("the config must be the default export", file);
  return module.default;
}

/** Reads and validates a user's config: JSON, or a JavaScript or TypeScript module. */
export async function readConfig(file: string): Promise<BindingConfig> {
  return checkConfig(/\.json$/i.test(file) ? readJson(file) : await importDefault(file), file);
}
