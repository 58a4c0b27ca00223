import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { loadBinding } from "../../generator/config/load.js";
import { pendingChanges, prepare } from "../../generator/generate.js";
import { applyChanges } from "../../generator/output.js";
import { root, tempDir } from "./paths.js";

/** Runs the built command line. */
export function cli(args, options = {}) {
  const main = join(root, "dist/generator/cli/main.js");
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
    env: { ...process.env, ...options.env },
  });
  return { status, stdout, stderr };
}

/** A user's project that has us installed, with these files in it. */
export function project(files = {}) {
  const dir = tempDir();
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(root, join(dir, "node_modules/misr-bindgen"));
  symlinkSync(join(root, "node_modules/koffi"), join(dir, "node_modules/koffi"));
  for (const [name, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    writeFileSync(join(dir, name), text);
  }
  return dir;
}

/** Compiles C files into a shared library, and gives its path. */
export function compileLibrary(library, sources, flags = []) {
  execFileSync("cc", [
    "-shared",
    "-fPIC",
    "-O1",
    "-w",
    "-Wno-psabi",
    ...sources,
    "-o",
    library,
    ...flags,
  ]);
  return library;
}

/** Writes JavaScript beside each TypeScript file in a folder. */
export function transpile(dir) {
  for (const name of readdirSync(dir).filter((file) => file.endsWith(".ts"))) {
    const { code } = transformSync(readFileSync(join(dir, name), "utf8"), {
      loader: "ts",
      target: "node20",
    });
    writeFileSync(join(dir, name.replace(/ts$/, "js")), code);
  }
}

/**
 * Generates a binding in a new project, and imports it. `target` is a header, a config file, a
 * built-in's name or a config; `options` are the command line's. `url` is the module, for a worker.
 */
export async function generateBinding(target, options = {}, dir = project()) {
  const out = join(dir, "binding");
  const config =
    typeof target === "string" ? target : { snapshot: join(out, "abi.json"), ...target };
  const binding = await loadBinding(config, { ...options, out });
  const prepared = await prepare({ ...binding, snapshot: join(out, "abi.json") });
  applyChanges(pendingChanges(prepared));
  transpile(dir);
  transpile(out);
  const url = pathToFileURL(join(out, "index.js")).href;
  const raw = await import(pathToFileURL(join(out, "raw.js")).href);
  return { ...prepared, dir, out, url, api: await import(url), raw };
}

/** {@link generateBinding}, for a header and its C source given as text. */
export function bindC(header, source, config = {}, files = {}) {
  const dir = project({
    "sample.h": header,
    "sample.c": `#include "sample.h"\n${source}`,
    ...files,
  });
  const library = compileLibrary(join(dir, "libsample.so"), [join(dir, "sample.c")]);
  const helpers = files["helpers.ts"] && join(dir, "helpers.ts");
  const whole = { name: "sample", header: join(dir, "sample.h"), library: { names: [library] } };
  return generateBinding({ ...whole, helpers, ...config }, {}, dir);
}

/** What the compiler has against the TypeScript files in these folders, under `strict`. */
export async function typeErrors(...dirs) {
  const { Project, ts } = await import("ts-morph");
  const checker = new Project({
    compilerOptions: {
      strict: true,
      noImplicitOverride: true,
      verbatimModuleSyntax: true,
      skipLibCheck: true,
      noEmit: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
      types: ["node"],
      typeRoots: [join(root, "node_modules/@types")],
      paths: {
        "misr-bindgen": [join(root, "generator/index.ts")],
        "misr-bindgen/earth": [join(root, "earth/index.ts")],
        "misr-bindgen/*/raw": [join(root, "generated/*/raw.ts")],
        "misr-bindgen/runtime": [join(root, "runtime/index.ts")],
        "misr-bindgen/codegenv1": [join(root, "runtime/codegenv1.ts")],
        "misr-bindgen/*/helpers": [join(root, "headers/*/helpers/index.ts")],
        "misr-bindgen/*": [join(root, "generated/*/index.ts")],
      },
    },
  });
  const files = checker.addSourceFilesAtPaths(dirs.map((dir) => join(dir, "*.ts")));
  const program = checker.getProgram();
  return files
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map((found) => {
      const text = ts.flattenDiagnosticMessageText(found.compilerObject.messageText, " ");
      return `${found.getSourceFile().getFilePath()}:${found.getLineNumber()}: ${text}`;
    });
}
