import { rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../errors.js";
import { readJson, readText } from "../text/read-text.js";
import { checkConfig } from "./schema.js";
import type { BindingConfig } from "./types.js";

/** Node 20 cannot import TypeScript. The compiled copy goes beside the file, so that its imports resolve. */
async function importTypeScript(file: string): Promise<{ default?: unknown }> {
  const { ts } = await import("ts-morph");
  const compilerOptions = { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 };
  const { outputText, diagnostics: [fault] = [] } = ts.transpileModule(readText(file), {
    compilerOptions,
    fileName: file,
    reportDiagnostics: true,
  });
  if (fault) {
    const line = fault.file?.getLineAndCharacterOfPosition(fault.start ?? 0).line ?? 0;
    throw new InputError(ts.flattenDiagnosticMessageText(fault.messageText, " "), file, line + 1);
  }
  const compiled = `${resolve(file)}.${process.pid}.mjs`;
  writeFileSync(compiled, outputText);
  try {
    return await import(pathToFileURL(compiled).href);
  } finally {
    rmSync(compiled);
  }
}

async function importDefault(file: string): Promise<unknown> {
  const loading: Promise<{ default?: unknown }> = file.endsWith("ts")
    ? importTypeScript(file)
    : import(pathToFileURL(resolve(file)).href);
  const module = await loading.catch((error: Error) => {
    throw error instanceof InputError ? error : new InputError(error.message, file);
  });
  if (module.default === undefined)
    throw new InputError("the config must be the default export", file);
  return module.default;
}

/** Reads and validates a user's config: JSON, or a JavaScript or TypeScript module. */
export async function readConfig(file: string): Promise<BindingConfig> {
  return checkConfig(/\.json$/i.test(file) ? readJson(file) : await importDefault(file), file);
}
