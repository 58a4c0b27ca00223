import { readFileSync, readdirSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { root } from "../support/paths.js";

/** Each source file, and those that it imports: for types too, and on demand too. */
function importsIn(folder) {
  const files = readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")));
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(join(root, file), "utf8"))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/\.js$/, ".ts"));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function circlesIn(imports) {
  const [circles, done] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const next of imports.get(file) ?? []) visit(next, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}

test.each(["earth", "runtime"])("no files in %s import each other in a circle", (folder) => {
  const imports = importsIn(folder);
  expect(imports.get(`${folder}/index.ts`).length).toBeGreaterThan(0);
  expect(circlesIn(imports)).toEqual([]);
});

test("a circle is found, and two ways to one file are not one", () => {
  const graph = { a: ["b", "c"], b: ["d"], c: ["d"], d: [] };
  expect(circlesIn(new Map(Object.entries(graph)))).toEqual([]);
  expect(circlesIn(new Map(Object.entries({ ...graph, d: ["b"] })))).toEqual(["b > d > b"]);
});
