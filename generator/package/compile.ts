import { createRequire } from "node:module";
import { dirname, join, normalize, parse, relative } from "node:path";
import { type Diagnostic, Project, ts } from "ts-morph";
import { InputError } from "../errors.js";
import { ownExports } from "./own-exports.js";

/** A binding's TypeScript, as a program. Its files need not exist in `folder`. */
export function openProject(folder: string, files: ReadonlyMap<string, string>): Project {
  const { root } = parse(folder);
  const paths = Object.fromEntries([...ownExports()].map(([name, { types }]) => [name, [types]]));
  // The binding's folder may be far from any node_modules.
  paths.koffi = [join(dirname(createRequire(import.meta.url).resolve("koffi")), "index.d.ts")];
  const project = new Project({
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
      types: [],
      paths,
      strict: true,
      skipLibCheck: true,
      allowJs: true,
      declaration: true,
      rewriteRelativeImportExtensions: true,
      newLine: ts.NewLineKind.LineFeed,
      // Nothing is written. This only lets each output be traced to its source's folder.
      rootDir: root,
      outDir: join(root, "compiled"),
    },
  });
  for (const [name, text] of files) {
    project.createSourceFile(join(folder, name), text, { overwrite: true });
  }
  // All that generated code needs of @types/node, which an installed copy of us lacks.
  project.createSourceFile(
    join(folder, "import-meta.env.d.ts"),
    "interface ImportMeta { url: string }",
  );
  project.resolveSourceFileDependencies();
  return project;
}

function asError(diagnostic: Diagnostic): InputError {
  const cause = ts.flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, " ");
  const file = diagnostic.getSourceFile()?.getFilePath();
  return new InputError(`this does not compile: ${cause}`, file, diagnostic.getLineNumber());
}

/**
 * The JavaScript and declarations of the binding and of its helpers, by the path that each would
 * have beside its source. Helpers are not type-checked, since they may rely on @types/node.
 */
export function compile(project: Project, generated: readonly string[]): Map<string, string> {
  const program = project.getProgram();
  const [fault] = [
    ...program.getSyntacticDiagnostics(),
    ...generated.flatMap((file) =>
      program.getSemanticDiagnostics(project.getSourceFileOrThrow(file)),
    ),
  ];
  if (fault) throw asError(fault);

  const result = project.emitToMemory();
  if (result.getDiagnostics().length > 0) throw asError(result.getDiagnostics()[0]);
  const { rootDir = "", outDir = "" } = project.getCompilerOptions();
  return new Map(
    result
      .getFiles()
      .map(({ filePath, text }) => [normalize(join(rootDir, relative(outDir, filePath))), text]),
  );
}
