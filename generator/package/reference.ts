// The API reference, from the declarations that the package ships, so that the two always agree.
import { ts } from "ts-morph";

/** A heading of the reference, and the exports under it. */
export interface Section {
  readonly title: string;
  readonly anchor: string;
  readonly entries: readonly {
    readonly name: string;
    readonly code: string;
    readonly prose: string;
  }[];
}

const TITLES = ["Functions", "Classes", "Constants and enums", "Types"];

function titleOf(statement: ts.Statement): string {
  if (ts.isFunctionDeclaration(statement)) return "Functions";
  if (ts.isClassDeclaration(statement)) return "Classes";
  return ts.isVariableStatement(statement) ? "Constants and enums" : "Types";
}

function nameOf(statement: ts.Statement): string | undefined {
  const node = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement;
  return ts.getNameOfDeclaration(node as ts.Declaration)?.getText();
}

/** Text that Markdown shows as it is, apart from its code spans. */
export function markdownText(text: string): string {
  return text.replace(/`[^`\n]+`|[\\`*_[\]<>#&|~]|^\s*[-+=]/gm, (match) =>
    /^`.+`$/.test(match) ? match : `${match.slice(0, -1)}\\${match.slice(-1)}`,
  );
}

/** A block of code whose fence nothing in it can close. */
function fenced(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}ts\n${code}\n${fence}`;
}

function proseOf(statement: ts.Statement): string {
  const leading = statement.getFullText().slice(0, statement.getLeadingTriviaWidth());
  const comment = /\/\*\*((?:(?!\*\/)[^])*)\*\/\s*$/.exec(leading)?.[1] ?? "";
  const text = comment
    .replace(/^ *\* ?/gm, "")
    .replace(/^@/gm, "\n@")
    .replace(/\\([@/])/g, "$1");
  return markdownText(text.replace(/\n{3,}/g, "\n\n").trim());
}

const parse = (text: string): readonly ts.Statement[] =>
  ts.createSourceFile("module.d.ts", text, ts.ScriptTarget.Latest, true).statements;

/** The sections for what `index` re-exports from `modules`: declaration files, by how it names them. */
export function referenceSections(index: string, modules: ReadonlyMap<string, string>): Section[] {
  const parsed = new Map([...modules].map(([name, text]) => [name, parse(text)]));
  const exported = new Set(
    parse(index)
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause: names, moduleSpecifier: from }) =>
        names && ts.isNamedExports(names)
          ? names.elements.map(({ name }) => name.text)
          : (parsed.get((from as ts.StringLiteral).text) ?? []).map(nameOf),
      ),
  );
  // Overloads, or a value and the type of the same name, share an entry.
  const byName = new Map<string, ts.Statement[]>();
  for (const statement of [...parsed.values()].flat()) {
    const name = statement.getText().startsWith("export ") ? nameOf(statement) : undefined;
    if (name && exported.has(name)) byName.set(name, [...(byName.get(name) ?? []), statement]);
  }

  const aliases = parse(index)
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause: names }) => (names && ts.isNamedExports(names) ? names.elements : []))
    .flatMap(({ name, propertyName }) =>
      propertyName ? [[name.text, propertyName.text] as const] : [],
    );
  const targets = new Map(aliases.filter(([, of]) => byName.has(of)));
  for (const [name, of] of targets) byName.set(name, byName.get(of)!);
  const codeOf = (statement: ts.Statement, name: string): string =>
    statement
      .getText()
      .replace(/^export (declare )?/, "")
      .replace(/^(function|const) [^\s(:<]+/, (_, word) => `${word} ${name}`);

  const entries = [...byName]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, statements]) => ({
      title: TITLES.find((title) => statements.some((each) => titleOf(each) === title)),
      name,
      code: fenced(statements.map((each) => codeOf(each, name)).join("\n")),
      prose: [
        targets.has(name) && `Another name for \`${targets.get(name)}\`.`,
        ...new Set(statements.map(proseOf)),
      ]
        .filter(Boolean)
        .join("\n\n"),
    }));
  return TITLES.map((title) => ({
    title,
    anchor: title.toLowerCase().replaceAll(" ", "-"),
    entries: entries.filter((entry) => entry.title === title),
  })).filter((section) => section.entries.length > 0);
}
