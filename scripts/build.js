// Compiles the source into dist/.
// `--js` leaves out the declarations and the API reference, which take most of the time.
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { basename, isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { importThroughLoader, writeBytecode } from "./build/bytecode.js";
import { writeConfigSchema } from "./build/config-schema.js";
import { byPathFrom, copyFrom, requireBuiltins } from "./build/start-up.js";
import { writeTemplates } from "./build/templates.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** In a user's CommonJS bundle there is no `import.meta.url`, but there is `__filename`. */
const surviveBundling = {
  name: "survive-bundling",
  renderChunk: (code) =>
    code.replace(/(createRequire[$\d]*\(import\.meta\.url)\)/g, "$1 ?? __filename)"),
};

/**
 * Node takes about as long to load a small module as to parse a large one, so each part is bundled.
 * An entry is a module, or a name and a module.
 * `apart` names modules of the part that stay imports, so that there is one copy of each, and
 * `copied` names bindings from which it takes a copy of what it uses.
 */
function bundle(
  folder,
  entries,
  { apart = [], copied = [], plugins = [requireBuiltins, surviveBundling], ...output } = {},
) {
  const named = entries.map((entry) => (Array.isArray(entry) ? entry : [entry, entry]));
  return build({
    input: Object.fromEntries(named.map(([name, source]) => [name, `./${folder}/${source}.ts`])),
    external: (name) =>
      apart.includes(name) ||
      !(/^(\.|\0|node:)/.test(name) || isAbsolute(name) || copied.includes(name.split("/")[1])),
    plugins: [...plugins, copyFrom(copied, `dist/${folder}`)],
    platform: "node",
    // What the command loads late, the API may need at once.
    checks: { ineffectiveDynamicImport: false },
    transform: { target: "node20" },
    output: {
      dir: `dist/${folder}`,
      comments: { annotation: true, jsdoc: false, legal: false },
      ...output,
    },
  });
}

const foldersIn = (folder) =>
  existsSync(folder) ? readdirSync(folder).map((name) => `${folder}/${name}`) : [];

const BINDINGS = foldersIn("generated").map((folder) => basename(folder));
const COMMAND = "dist/generator/command";

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle("generator", ["index"]),
  bundle("generator", [["cli/main", "cli/launch"], "cli/compiled"]),
  bundle("generator", [["main", "cli/main"]], {
    dir: COMMAND,
    format: "cjs",
    entryFileNames: "[name].cjs",
    chunkFileNames: "[name]-[hash].cjs",
    plugins: [importThroughLoader],
  }),
  bundle("runtime", ["index", "codegenv1", "pool/child"], {
    // The pool finds its child's program beside its own code.
    chunkFileNames: "pool/[name]-[hash].js",
    // What every binding loads is one file.
    codeSplitting: {
      groups: [{ name: "core", minShareCount: 2, test: (id) => !/pool.(program|frames)/.test(id) }],
    },
  }),
  bundle("earth", ["index", "cli/main", "cli/child", "processes/tasks"]),
  ...foldersIn("headers").map((folder) => bundle(folder, ["binding"])),
  ...foldersIn("headers")
    .filter((folder) => existsSync(`${folder}/helpers`))
    .flatMap((folder) => [
      bundle(`${folder}/helpers`, ["index"], {
        copied: BINDINGS.filter((name) => name !== basename(folder)),
        paths: byPathFrom(`dist/${folder}/helpers`),
      }),
      // A package may need those bindings for other targets, so it takes helpers that import them.
      bundle(`${folder}/helpers`, [["linkable", "index"]]),
    ]),
  ...foldersIn("generated").map((folder) =>
    bundle(folder, ["index", "library", "pool", "raw"], {
      apart: ["./index.js", "./library.js", "./pool.js"],
      paths: byPathFrom(`dist/${folder}`),
    }),
  ),
]);
await writeBytecode(COMMAND, "dist/generator/cli/compiled.js");
writeTemplates("templates", "dist/templates.cjs");
writeConfigSchema();
const manifest = JSON.parse(readFileSync("package.json", "utf8"));
for (const bin of Object.values(manifest.bin)) chmodSync(bin, 0o755);

if (!process.argv.includes("--js")) {
  (await import("./build/declarations.js")).writeDeclarations(manifest.exports);
  (await import("./build/api-reference.js")).writeApiReference(manifest);
}
