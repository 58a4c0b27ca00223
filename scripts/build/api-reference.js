// Writes dist/api/ from the declarations that the package ships, so that the two always agree.
import { mkdirSync, writeFileSync } from "node:fs";
import ts from "typescript";

const { SymbolFlags: Flags } = ts;
const KINDS = [
  ["Functions", Flags.Function],
  ["Classes", Flags.Class],
  ["Constants and enums", Flags.Value],
  ["Types", Flags.Type],
];

/** The raw layer repeats C's own names, and the rest are for generated code. */
const isForPrograms = (path) => !/\/(raw|helpers|codegenv1)$/.test(path);

/** A declaration as it is written, under its doc comment. */
function codeOf(declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const code = node.getText().replace(/^(export )?(declare )?/, "");
  return [node.jsDoc?.at(-1).getText(), code.replace(/^ *#private;\n/m, "")]
    .filter(Boolean)
    .join("\n");
}

function entriesOf(checker, file) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(file))
    .map((exported) => {
      const symbol = exported.flags & Flags.Alias ? checker.getAliasedSymbol(exported) : exported;
      return {
        name: exported.name,
        kind: KINDS.find(([, flags]) => symbol.flags & flags)[0],
        code: symbol.declarations.map(codeOf).join("\n"),
        // An alias that is deprecated says so where it is exported.
        deprecated: exported.getJsDocTags(checker).some(({ name }) => name === "deprecated"),
      };
    })
    .filter(({ deprecated }) => !deprecated)
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

function pageOf(specifier, entries) {
  const sections = KINDS.flatMap(([title]) => {
    const listed = entries.filter(({ kind }) => kind === title);
    const blocks = listed.map(({ name, code }) => `### \`${name}\`\n\n~~~~ts\n${code}\n~~~~`);
    return listed.length > 0 ? [`## ${title}`, ...blocks] : [];
  });
  return `${[`# \`${specifier}\``, ...sections].join("\n\n")}\n`;
}

/** Takes the contents of package.json. */
export function writeApiReference({ name, exports }) {
  const points = Object.entries(exports).filter(
    ([path, { types }]) => types && isForPrograms(path),
  );
  const program = ts.createProgram(
    points.map(([, { types }]) => types),
    { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  mkdirSync("dist/api", { recursive: true });
  const rows = points.map(([path, { types }]) => {
    const specifier = name + path.slice(1);
    const file = `${path.slice(2) || "generator"}.md`;
    const entries = entriesOf(checker, program.getSourceFile(types));
    writeFileSync(`dist/api/${file}`, pageOf(specifier, entries));
    return `| [\`${specifier}\`](${file}) | ${entries.length} |\n`;
  });
  const about =
    `Generated from the package's declarations. Types that start with \`rt.\` are from \`${name}/runtime\`. ` +
    "Deprecated names are left out. [The manual](../../docs/README.md) has the guides.";
  const table = `| Import from | Exports |\n| --- | --- |\n${rows.join("")}`;
  writeFileSync("dist/api/README.md", `# API reference\n\n${about}\n\n${table}`);
}
