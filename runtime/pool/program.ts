// What a pool's processes load. A bundler can take either file away.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { PoolError } from "./error.js";

const EXPORTS_API = /\bexport\s*(\{[^}]*|\*\s*as\s+|const\s+)\bapi\b/;

/** A process that imported a bundle in the binding's place would run the whole program again. */
function isBinding(url: string): boolean {
  if (!url.startsWith("file:") || /\/pool\.m?[jt]s(\?.*)?$/.test(url)) return true;
  const file = fileURLToPath(url);
  return !existsSync(file) || EXPORTS_API.test(readFileSync(file, "utf8"));
}

/** The path of the program that will import the binding at `url`. A CommonJS bundle has no URLs. */
export function childProgram(url: string | undefined): string {
  const own: string | undefined = import.meta.url;
  const program = own && fileURLToPath(new URL(`child${own.slice(own.lastIndexOf("."))}`, own));
  if (url && program && existsSync(program) && isBinding(url)) return program;
  throw new PoolError(
    "POOL_START_FAILED",
    "A pool cannot start from inside a bundle, since its processes import the binding's own files. " +
      "Mark the binding's package as external: with esbuild, --external:misr-bindgen for a built-in binding, " +
      "or --external:NAME for one that misr-bindgen package wrote. Make a package of generated TypeScript first",
  );
}

interface Jiti {
  createJiti(from: string, options: object): { import(url: string): Promise<unknown> };
}

/** Imports a binding. A test runner may have compiled its TypeScript in a way that this process lacks. */
export async function importBinding(url: string): Promise<unknown> {
  try {
    return await import(url);
  } catch (error) {
    if (!/\.m?ts(\?.*)?$/.test(url)) throw error;
    // Generated TypeScript imports misr-bindgen, which has jiti. A standalone package never gets here.
    const { createJiti } = createRequire(import.meta.url)("jiti") as Jiti;
    return createJiti(url, { interopDefault: false }).import(fileURLToPath(url));
  }
}
