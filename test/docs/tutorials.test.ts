// Follows the pages as a reader does: saves each file, runs each command, and compares the output.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { project } from "../support/generate.js";
import { root } from "../support/paths.js";
import { pages, tokensOf, tokensOn } from "./pages.js";

const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const isStep = ({ lang }) => /^(\w+ file=|sh run$|text output$)/.test(lang ?? "");
const stepsOn = (page) => tokensOn(page, "code").filter(isStep);

/** What `npm init -y` and installing leave, and `examples`, which the README's reader has. */
function readersFolder() {
  const dir = project({ "package.json": "{}" });
  symlinkSync(join(root, "examples"), join(dir, "examples"));
  mkdirSync(join(dir, "node_modules/.bin"));
  for (const [name, file] of Object.entries(bin))
    symlinkSync(join(root, file), join(dir, "node_modules/.bin", name));
  return dir;
}

function shell(dir, script) {
  // The variables of `npm test` would point an inner npm at this repository.
  const outer = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
  const env = {
    ...Object.fromEntries(outer),
    PATH: [join(dir, "node_modules/.bin"), process.env.PATH].join(delimiter),
    npm_config_offline: "true",
  };
  // npx would only find the command in that folder, and takes longer than most commands do.
  const args = ["-e", "-c", `npx() { "$@"; }\n${script}`];
  const { status, stdout, stderr } = spawnSync("bash", args, { cwd: dir, env, encoding: "utf8" });
  expect(status, `${script}\n${stderr}`).toBe(0);
  return stdout.trim();
}

/** An ellipsis stands for any text. */
function patternOf(shown) {
  const parts = shown.split("…").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${parts.join("[^]*")}$`);
}

/** `beforeSaving` sees each file that is about to be replaced. */
function follow(page, beforeSaving = () => {}) {
  const dir = readersFolder();
  let printed;
  for (const { lang, text } of stepsOn(page)) {
    const file = lang.split("file=")[1];
    if (file) {
      beforeSaving(join(dir, file), text);
      mkdirSync(dirname(join(dir, file)), { recursive: true });
      writeFileSync(join(dir, file), `${text}\n`);
      printed = file.endsWith(".mjs") ? shell(dir, `node ${file}`) : undefined;
    } else if (lang === "sh run") printed = shell(dir, text);
    else expect(printed).toMatch(patternOf(text));
  }
  return (file) => readFileSync(join(dir, file));
}

const TUTORIALS = ["docs/tutorial-binding.md", "docs/tutorial-granule.md"];

test("from a C header to a package", () => {
  const bare = (code) => code.replace(/\/\/.*/g, "").replace(/,(?=\s*[\]}])|\s/g, "");
  const drafts = [];
  const read = follow(TUTORIALS[0], (file, shown) => {
    if (!file.endsWith(".config.ts")) return;
    drafts.push([bare(readFileSync(file, "utf8").replace(/\/\/ (?=\{)/g, "")), bare(shown)]);
  });
  // The page shows the draft with its doubtful rules taken up, and no other change.
  expect(drafts).toEqual([[drafts[0][1], drafts[0][1]]]);

  // The README's C and TypeScript are this library's.
  const [c] = tokensOn("README.md", "code").filter(({ lang }) => lang === "c");
  const [ts] = tokensOn("README.md", "code").filter(({ lang }) => lang === "ts fragment");
  const header = bare(String(read("buoy.h.bak")));
  for (const declaration of c.text.split("\n\n")) expect(header).toContain(bare(declaration));
  const generated = bare(String(read("generated/buoy/buoy.ts")));
  for (const member of ts.text.match(/readonly \w+: \w+|function [^;]*/g))
    expect(generated).toContain(bare(member));
});

test("from a granule to results", () => {
  const read = follow(TUTORIALS[1]);
  expect(read("red.png").toString("latin1", 1, 4)).toBe("PNG");
  expect(read("red.tif").toString("latin1", 0, 4)).toBe("II*\0");
});

const others = pages.filter(
  ({ page, tokens }) => !TUTORIALS.includes(page) && tokensOf(tokens, "code").some(isStep),
);

test.each(others)("$page gives the output that it shows", ({ page }) => {
  expect(stepsOn(page).at(-1).lang).toBe("text output");
  follow(page);
});
