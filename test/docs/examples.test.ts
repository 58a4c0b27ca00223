import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { marked } from "marked";
import { expect, test } from "vitest";
import { project, typeErrors } from "../support/generate.js";
import { fixture, root } from "../support/paths.js";
import { hasToolkit } from "../support/toolkit.js";

const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, tokens: marked.lexer(readFileSync(join(root, page), "utf8")) }));

function tokensOf(tokens, type) {
  const found = [];
  marked.walkTokens(tokens, (token) => void (token.type === type && found.push(token)));
  return found;
}

/** Blocks fenced as `ts`. Those fenced as `ts fragment` cannot stand alone. */
const examples = pages.flatMap(({ page, tokens }) =>
  tokensOf(tokens, "code")
    .filter((block) => block.lang === "ts")
    .map((block, i) => ({
      name: `${page.replace(/^docs\/|\.md$/g, "")}-${i + 1}`,
      code: block.text,
    })),
);

/** Checks what a line says after `// →`: JSON, with numbers right to the digits shown. */
const SHOWS = String.raw`
import { deepStrictEqual } from "node:assert";
export function shows(value, text) {
  const shown = JSON.parse(text.replace(/("(?:\\.|[^"\\])*")|-?\d+(\.\d+)?/g, (part, quoted) => quoted ?? '"#' + part + '"'));
  const rounded = (actual, like) => {
    if (typeof actual === "number") {
      const digits = String(like).split(".")[1]?.length ?? 0;
      return "#" + actual.toFixed(digits).replace(/^-(?=[0.]+$)/, "");
    }
    if (typeof actual !== "object" || actual === null) return actual;
    if (Array.isArray(actual) || ArrayBuffer.isView(actual)) return Array.from(actual, (item, i) => rounded(item, like?.[i]));
    return Object.fromEntries(Object.entries(actual).map(([key, item]) => [key, rounded(item, like?.[key])]));
  };
  deepStrictEqual(rounded(value, shown), shown);
}`;

const dir = project({ "shows.js": SHOWS });
for (const file of readdirSync(fixture("misr", "granules"))) {
  copyFileSync(fixture("misr", "granules", file), join(dir, file.replace(/^MISR.*\./, "granule.")));
}

test.for(examples)("$name runs, and gives what it shows", ({ name, code }, { skip }) => {
  const checked = code.replace(
    /^(\s*)(\S.*); \/\/ → (.*)$/gm,
    (_, indent, value, text) => `${indent}shows(${value}, ${JSON.stringify(text)});`,
  );
  expect(checked).not.toContain("// →");
  const script = transformSync(`import { shows } from "./shows.js";\n${checked}`, {
    loader: "ts",
    target: "node20",
  });
  writeFileSync(join(dir, `${name}.js`), script.code);
  const { status, stderr } = spawnSync(process.execPath, [`${name}.js`], {
    cwd: dir,
    encoding: "utf8",
  });
  skip(!hasToolkit && stderr.includes("Cannot load MISR Toolkit"), "it needs the MISR Toolkit");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("every example type-checks", async () => {
  for (const { name, code } of examples) writeFileSync(join(dir, `${name}.ts`), code);
  expect(await typeErrors(dir)).toEqual([]);
});

test("every link leads somewhere", () => {
  const slug = (heading) =>
    heading.text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  const broken = pages.flatMap(({ page, tokens }) =>
    [...tokensOf(tokens, "link"), ...tokensOf(tokens, "image")]
      .filter(({ href }) => {
        if (/^https?:/.test(href)) return false;
        const [path, anchor] = href.split("#");
        const target = path ? join(dirname(page), path) : page;
        const headings = tokensOf(
          pages.find((other) => other.page === target)?.tokens ?? [],
          "heading",
        );
        return !existsSync(join(root, target)) || (anchor && !headings.map(slug).includes(anchor));
      })
      .map(({ href }) => `${page}: ${href}`),
  );
  expect(broken).toEqual([]);
});

test("the worked example is the config that the tests use", () => {
  const [shown] = tokensOf(pages.find(({ page }) => page === "docs/config.md").tokens, "code");
  expect(JSON.parse(shown.text)).toEqual(
    JSON.parse(readFileSync(join(root, "examples/zlib.config.json"), "utf8")),
  );
});
