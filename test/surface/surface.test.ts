import { expect, test } from "vitest";
import { compareWithReport, currentSurface } from "../../scripts/surface/report.js";

const { entries, lines } = currentSurface();
const { lost, added } = compareWithReport(lines);

const exportsWhere = (isAmiss, skip = /^$/) =>
  entries.flatMap(({ path, exports }) =>
    skip.test(path) ? [] : exports.filter(isAmiss).map(({ name }) => `${path} ${name}`),
  );

test("nothing public has been removed or changed", () => expect(lost).toEqual([]));

test("what has been added is in the report: npm run surface", () => expect(added).toEqual([]));

test("no export has an any", () => expect(exportsWhere(({ usesAny }) => usesAny)).toEqual([]));

// The raw layers are C's own, and the helpers are for generated code alone.
test("every export has TSDoc", () => {
  expect(exportsWhere(({ documented }) => !documented, /(raw|helpers)$/)).toEqual([]);
});

test("no export names a type that users cannot import", () => {
  expect(exportsWhere(({ hidden }) => hidden.length > 0, /helpers$/)).toEqual([]);
});
