import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { project, typeErrors } from "../support/generate.js";
import { root } from "../support/paths.js";
import { hasToolkit } from "../support/toolkit.js";
import { pages, tokensOf, tokensOn } from "./pages.js";

/** Blocks fenced with a language alone. Those fenced as `ts fragment` cannot stand by themselves. */
const examples = pages.flatMap(({ page, tokens }) =>
  tokensOf(tokens, "code")
    .filter(({ lang }) => lang === "js" || lang === "ts")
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
copyFileSync(join(root, "examples/synthetic-granule.hdf"), join(dir, "granule.hdf"));
copyFileSync(join(root, "examples/synthetic-land.nc"), join(dir, "granule.nc"));

test.for(examples)("$name runs, and gives what it shows", ({ name, code }, { skip }) => {
  const checked = code.replace(
    /^(\s*)(\S.*); \/\/ → (.*)$/gm,
    (_, indent, value, text) => `${indent}shows(${value}, ${JSON.stringify(text)});`,
  );
  expect(checked).not.toContain("// →");
  // Nothing compiles it, since nothing does for a reader.
  writeFileSync(join(dir, `${name}.js`), `import { shows } from "./shows.js";\n${checked}`);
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
        const headings = tokensOn(target, "heading");
        return !existsSync(join(root, target)) || (anchor && !headings.map(slug).includes(anchor));
      })
      .map(({ href }) => `${page}: ${href}`),
  );
  expect(broken).toEqual([]);
});

test("the index lists every page", () => {
  const listed = tokensOn("docs/README.md", "link").map(({ href }) => `docs/${href}`);
  const inDocs = pages.map(({ page }) => page).filter((page) => /^docs\/[a-z]/.test(page));
  expect(inDocs.filter((page) => !listed.includes(page))).toEqual([]);
});

test.each([
  ["generator", "misr-bindgen"],
  ["earth", "misr-bindgen/earth"],
  ["misr", "misr-bindgen/misr"],
])("the API reference of %s has all that a program can import", async (page, specifier) => {
  const text = readFileSync(join(root, "dist/api", `${page}.md`), "utf8");
  const names = Object.keys(await import(specifier));
  expect(names.filter((name) => !text.includes(`### \`${name}\`\n`))).toEqual([]);
});

test("the worked example is the config that the tests use", () => {
  const [shown] = tokensOn("docs/config.md", "code");
  expect(JSON.parse(shown.text)).toEqual(
    JSON.parse(readFileSync(join(root, "examples/zlib.config.json"), "utf8")),
  );
});
