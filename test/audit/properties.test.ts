import fc from "fast-check";
import { expect, it } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";
import { gccLayouts, header } from "./gcc-layouts.js";
import { applyEdit, edit, headerOf, library, style } from "./random-library.js";
import { diff } from "./support.js";

const sampling = { seed: seedOr(20_251), numRuns: caseCount(400), unbiased: true };
it("finds nothing in a harmless rewrite of a random header", () => {
  const cases = fc.sample(fc.tuple(library, style), sampling);
  const libs = cases.map(([lib]) => lib);
  const rewritten = header(
    libs,
    cases.map(([, how]) => how),
  );
  expect(rewritten).not.toBe(header(libs));
  expect(diff(header(libs), rewritten)).toMatchObject({ verdict: "none", changes: [] });
});

it("calls any edit that changes gcc's layout breaking, once, and no mere attribute that does not", () => {
  const cases = fc.sample(fc.tuple(library, edit), sampling);
  const old = cases.map(([lib]) => lib);
  const next = cases.map(([lib, change]) => applyEdit(lib, change));
  const [before, after] = [gccLayouts(old), gccLayouts(next)];
  const { changes } = diff(header(old), header(next));

  const seen = { moved: 0, still: 0 };
  cases.forEach(([, { what }], i) => {
    const story = `${headerOf(old[i], "c")}\n${headerOf(next[i], "c")}`;
    const own = changes.filter(({ subject }) => subject.startsWith(`c${i}_`));
    const breaking = own.filter(({ severity }) => severity === "breaking");
    if ([...before[i]].some(([key, place]) => after[i].get(key) !== place)) {
      seen.moved++;
      expect(new Set(breaking.map(({ subject }) => subject)).size, story).toBe(1);
    } else if (what >= 6 && what <= 9) {
      seen.still++;
      expect(own, story).toEqual([]);
    }
  });
  expect(seen.moved).toBeGreaterThan(200);
  expect(seen.still).toBeGreaterThan(10);
});
