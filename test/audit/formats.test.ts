import { join } from "node:path";
import { Lexer, marked } from "marked";
import { SaxesParser } from "saxes";
import { Project } from "ts-morph";
import { describe, expect, it } from "vitest";
import { finding, reportOf } from "../../generator/audit/findings.js";
import { formatReport } from "../../generator/audit/formats/index.js";
import { root } from "../support/paths.js";
import { diff } from "./support.js";

const MARKUP = '<img src=x> ]]> & "q" `` ``` | *b* [a](http://x.invalid) @someone {0} %0A a,b:c';
const CONTROLS = "\n::error::forged\r\x1b[31m\0\u202e\u2028\ud800";
const EVIL = MARKUP + CONTROLS;
const SHOWN = `${MARKUP}\\u{a}::error::forged\\u{d}\\u{1b}[31m\\u{0}\\u{202e}\\u{2028}\\u{d800}`;

const layout = (name) => ({ size: 4, align: 4, fields: [{ name, type: name, offset: 0 }] });
/** A report with `text` wherever a header or a config can put some. */
const reportWith = (text) => ({
  ...reportOf([
    finding("field-added", text, text, {
      ...{ affects: [text], details: [text], old: text, new: text, binding: text },
      accept: [{ rule: "field-added", subject: text, member: text }],
      layout: { old: layout("a"), new: layout(text) },
      location: { file: `include/${text.toWellFormed()}.h`, line: 3 },
    }),
    finding("function-added", "f", "int f(void)"),
    finding("stale-rule", "g", "matches nothing"),
    finding("symbol-clash", "h", "differs", { severity: "accepted", reason: text }),
  ]),
  bindings: [
    {
      name: text,
      verdict: "breaking",
      binary: { file: text, reason: text },
      surface: {
        bump: "major",
        changes: [{ module: "index.ts", name: text, change: "changed", bump: "major", old: text }],
      },
    },
  ],
  unchecked: [{ name: text, reason: text, required: true }],
});
const [tame, hostile] = [reportWith("name"), reportWith(EVIL)];

describe("text", () => {
  it("shows a changed record's layouts side by side", () => {
    const source = (extra) =>
      `typedef struct { int id; ${extra} int depth : 9; } fix; fix f(void);`;
    expect(formatReport(diff(source(""), source("int quality;")))).toBe(
      [
        "Verdict: breaking (1 breaking)",
        "    1 field-added (breaking)",
        "Compared 1 function, 1 record",
        "",
        "breaking    fix: added quality (int) at offset 4 [field-added]",
        "    - size 8 → 12 bytes",
        "    - moves depth",
        "      old: size 8, align 4 | new: size 12, align 4",
        "        0  id: int         |   0  id: int",
        "    +                      |   4  quality: int",
        "    ~ 4.0  depth: int:9    | 8.0  depth: int:9",
        "    affects f",
        '    to accept: { "rule": "field-added", "subject": "fix", "member": "quality", "new": "quality (int) at offset 4", "reason": "" },',
        "",
        "Verdict: breaking (1 breaking)",
        "",
      ].join("\n"),
    );
  });

  it("shows only the rows near a change in a long record", () => {
    const source = (type) =>
      `struct s { ${Array.from({ length: 200 }, (_, i) => `${i === 100 ? type : "int"} m${i};`).join("")} };`;
    const text = formatReport(diff(source("int"), source("float")));
    expect([...new Set(text.match(/m\d+/g))].sort()).toEqual([
      "m100",
      "m101",
      "m102",
      "m98",
      "m99",
    ]);
  });

  it("has colours only when asked", () => {
    expect(formatReport(tame, { color: true })).toContain("\x1b[31mbreaking");
    expect(formatReport(tame)).not.toContain("\x1b");
  });

  it("never calls an incomplete audit passed", () => {
    const text = formatReport({ verdict: "none", changes: [], unchecked: tame.unchecked });
    expect(text).toMatch(/^Incomplete/m);
  });

  it("keeps names as text", () => {
    const text = formatReport(hostile);
    expect(text).toContain(SHOWN);
    expect(text.split("\n")).toHaveLength(formatReport(tame).split("\n").length);
    expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });
});

describe.each(["text", "json", "markdown", "sarif", "junit", "github"])("%s", (format) => {
  const report = () => diff("int gone(void), kept(void);", "int kept(void), fresh(void);");

  it("gives the verdict, the counts and how much was compared before any finding", () => {
    const text = formatReport(report(), { format });
    const head = text.slice(0, text.indexOf("gone"));
    expect(head).toMatch(/verdict\W+breaking/i);
    expect(head).toMatch(/1 function-added|"function-added": 1/);
    expect(head).toMatch(/Compared 2 functions|"functions": 2/);
  });

  it("can hide the compatible findings, but still counts them and shows those that fail", () => {
    const hidden = formatReport(report(), { format, hideCompatible: true });
    expect(hidden).not.toContain("fresh");
    expect(hidden).toMatch(/1 function-added|"function-added": 1/);
    expect(formatReport(report(), { format, hideCompatible: true, failOn: "any" })).toContain(
      "fresh",
    );
  });
});

it("JSON holds the report exactly", () => {
  expect(JSON.parse(formatReport(hostile, { format: "json" }))).toEqual(hostile);
});

it("Markdown keeps names as text", () => {
  function tokens(report) {
    const all = [];
    marked.walkTokens(Lexer.lex(formatReport(report, { format: "markdown" })), (t) => all.push(t));
    return all;
  }
  const kinds = (report) => tokens(report).map(({ type }) => type);
  expect(kinds(hostile)).toEqual(kinds(tame));
  const holders = tokens(hostile).filter((t) => !t.tokens && t.text?.includes("@someone"));
  expect(new Set(holders.map(({ type }) => type))).toEqual(new Set(["codespan", "code"]));
  expect(holders.map(({ text }) => text)).toContain(SHOWN);
});

describe("JUnit", () => {
  function elements(report, failOn) {
    const tags = [];
    const parser = new SaxesParser();
    parser.on("opentag", ({ name, attributes }) => tags.push({ tag: name, ...attributes }));
    parser.write(formatReport(report, { format: "junit", failOn })).close();
    return tags;
  }

  it("is XML in which names stay text", () => {
    expect(elements(hostile).map(({ tag }) => tag)).toEqual(elements(tame).map(({ tag }) => tag));
    expect(elements(hostile).find(({ tag }) => tag === "testcase")).toMatchObject({
      classname: SHOWN,
      name: `field-added ${SHOWN}`,
    });
  });

  it("fails the cases that fail the command", () => {
    expect(elements(tame)[1]).toMatchObject({
      tests: "6",
      failures: "1",
      errors: "1",
      skipped: "1",
    });
    expect(elements(tame, "any").filter(({ tag }) => tag === "failure")).toHaveLength(3);
    expect(elements(reportOf([]))[1]).toMatchObject({ tests: "1", failures: "0" });
  });
});

describe("GitHub annotations", () => {
  const lines = (report, failOn) =>
    formatReport(report, { format: "github", failOn })
      .trimEnd()
      .split(/[\r\n]/);
  const levels = (...args) => lines(...args).flatMap((line) => /^::(\w+) /.exec(line)?.[1] ?? []);

  it("has one command for each finding", () => {
    expect(levels(hostile).join(" ")).toBe("error error warning notice notice notice");
    expect(levels(hostile, "any").join(" ")).toBe("error error error error notice notice");
    expect(lines(hostile)).toHaveLength(lines(tame).length);
  });

  it("keeps to ten of a level, and logs the rest", () => {
    const many = (rule, n) =>
      Array.from({ length: n }, (_, i) =>
        finding(rule, `${rule}${i}`, "##[error]" + "x".repeat(i && 5000)),
      );
    const report = reportOf([...many("function-removed", 25), ...many("function-added", 10)]);
    expect(levels(report)).toEqual([...Array(10).fill("error"), ...Array(10).fill("notice")]);
    const commands = lines(report).filter((line) => line.startsWith("::"));
    const log = lines(report).filter((line) => !line.startsWith("::"));
    expect(commands[9]).toContain("title=16 more");
    for (const line of commands)
      expect(decodeURIComponent(line.split("::")[2]).length).toBeLessThanOrEqual(4096);
    expect(log.join().match(/function-removed\d+/g)).toHaveLength(16);
    expect(log.join()).not.toContain("##[");
  });

  it("keeps names as text", () => {
    const [, properties, data] = /^::error (.*?)::(.*)$/.exec(
      lines(hostile).find((line) => line.startsWith("::error file")),
    );
    const pairs = properties.split(",").map((pair) => /^(\w+)=(.*)$/.exec(pair).slice(1));
    expect(pairs.map(([key]) => key)).toEqual(["file", "line", "title"]);
    expect(decodeURIComponent(pairs[2][1])).toBe(`${SHOWN} breaking field-added`);
    expect(decodeURIComponent(data).split("\n")[0]).toBe(`${SHOWN}: ${SHOWN}`);
  });
});

describe("SARIF", () => {
  const sarif = (report) => formatReport(report, { format: "sarif" });

  it("fits the published types", () => {
    const project = new Project({
      compilerOptions: { strict: true, types: [], skipLibCheck: true },
    });
    const errors = (json, name) =>
      project
        .createSourceFile(
          join(root, "test", name),
          `import type { Log } from "sarif";\nexport const log: Log = ${json};`,
        )
        .getPreEmitDiagnostics();
    expect(errors(sarif(hostile), "full.ts")).toEqual([]);
    expect(errors(sarif(reportOf([])), "empty.ts")).toEqual([]);
    expect(errors(sarif(tame).replace('"note"', '"fine"'), "wrong.ts")).toHaveLength(1);
  });

  it("has levels, places and suppressions", () => {
    const [run] = JSON.parse(sarif(tame)).runs;
    expect(run.results.map(({ level }) => level)).toEqual(["error", "warning", "note", "note"]);
    for (const { help, shortDescription } of run.tool.driver.rules)
      expect(help.text).toMatch(new RegExp(`^${shortDescription.text}\\. \\w`));
    expect(run.tool.driver.rules.map(({ id }) => id)).toEqual(run.results.map((r) => r.ruleId));
    expect(run.results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: "include/name.h" },
      region: { startLine: 3 },
    });
    expect(run.results[3].suppressions).toMatchObject([{ justification: "name" }]);
    expect(run.invocations[0].executionSuccessful).toBe(false);
  });

  it("keeps names as text", () => {
    const [result] = JSON.parse(sarif(hostile)).runs[0].results;
    expect(result.message.text).toContain("\\[a\\](http://x.invalid) @someone {{0}}");
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toMatch(/^[\w%/.*()-]+$/);
  });
});
