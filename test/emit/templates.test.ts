// The build makes plain functions of our templates. Handlebars itself says what they must give.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Handlebars from "handlebars";
import { expect, test } from "vitest";
import { loadBinding } from "../../generator/config/load.js";
import { prepare } from "../../generator/generate.js";
import { writeTemplates } from "../../scripts/build/templates.js";
import { fixture, root, tempDir } from "../support/paths.js";

function compiled(source) {
  const [folder, module] = [tempDir(), join(tempDir(), "templates.cjs")];
  writeFileSync(join(folder, "only.hbs"), source);
  writeTemplates(folder, module);
  return createRequire(import.meta.url)(module).only[0];
}

test.each([
  ["orchard", fixture("released", "orchard.json")],
  ["misr", "misr"],
])("%s is the same when Handlebars runs our templates", async (_, target) => {
  const binding = await loadBinding(target, { out: tempDir() });
  const filesWith = async (templates) => {
    const config = { ...binding.config, templates };
    return (await prepare({ ...binding, config }, { fromSnapshot: target === "misr" })).files;
  };
  // Naming a folder changes some views, so both sides name one.
  const ours = await filesWith(tempDir());
  expect(ours.size).toBeGreaterThan(4);
  expect(await filesWith(join(root, "templates"))).toEqual(ours);
  await expect(filesWith(join(root, "absent"))).rejects.toThrow("no such folder of templates");
});

test.each([
  "{{a}} {{zero}} {{no}} {{nothing}} {{deep.b}} {{{a}}}",
  "{{#if none}}1{{else if zero}}2{{else if empty}}3{{else if rows}}4{{/if}}",
  "{{#each rows}}\n  {{a}} {{../a}}{{#if @last}}.{{else}},{{/if}}\n{{/each}}\n",
  "{{#each rows}}{{#each cells}}{{this}}{{../a}}{{../../a}} {{/each}}{{/each}}",
  "{{#each none}}x{{/each}}{{#each nothing}}x{{/each}}",
  "{{! a comment }}\n {{~twice (twice a)~}} \\{{a}} `${}`",
])("%j gives what Handlebars gives", (source) => {
  const view = {
    ...{ a: "<&>", zero: 0, no: false, nothing: null, empty: "", none: [], deep: { b: 2 } },
    rows: [1, 2].map((a) => ({ a, cells: ["x", "y"] })),
  };
  const options = { helpers: { twice: (text) => text + text } };
  const expected = Handlebars.compile(source, { noEscape: true })(view, options);
  expect(compiled(source)(view, options)).toBe(expected);
});

test.each([
  "{{> partial}}",
  "{{#with a}}x{{/with}}",
  "{{#unless a}}x{{/unless}}",
  "{{#a}}x{{/a}}",
  "{{#each a}}x{{else}}y{{/each}}",
  "{{#each a as |b|}}{{b}}{{/each}}",
  "{{#each a}}{{@index}}{{/each}}",
  "{{#if a includeZero=true}}x{{/if}}",
  "{{list a b=c}}",
  '{{list "a"}}',
])("the build refuses %j, which it would not get right", (source) => {
  expect(() => compiled(`\n${source}`)).toThrow(/^line 2: our own templates cannot have this/);
});
