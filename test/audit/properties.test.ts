import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";
import { applyEdit, edit, headerOf, library, PRELUDE, probesOf, style } from "./random-library.js";
import { diff, writeFiles } from "./support.js";

// The libraries of a run share one header, so that the compiler starts only a few times.
const sampling = { seed: seedOr(20_251), numRuns: caseCount(400), unbiased: true };
const header = (libs, styles = []) =>
  PRELUDE + libs.map((lib, i) => headerOf(lib, `c${i}`, styles[i])).join("");

const BITS = `
  static void bits(const char *key, const void *p, size_t size) {
    size_t first = 0, n = 0;
    for (size_t i = 0; i < 8 * size; i++)
      if (((const unsigned char *)p)[i / 8] >> i % 8 & 1 && !n++) first = i;
    printf("%s %zu,%zu\\n", key, first, n);
  }`;

/** For each library, where gcc puts every record and member. */
function gccLayouts(libs) {
  const probes = libs.flatMap((lib, i) => probesOf(lib, `c${i}`)).join("\n");
  const source = `#include <stdio.h>\n#include <string.h>\n${header(libs)}${BITS}\nint main(void) { ${probes} }`;
  const cwd = writeFiles({ "probe.c": source });
  execFileSync("gcc", ["-w", "-Wno-packed-bitfield-compat", "probe.c", "-o", "probe"], { cwd });
  const layouts = libs.map(() => new Map());
  for (const line of execFileSync(join(cwd, "probe"), { encoding: "utf8" }).trim().split("\n")) {
    const [id, key, place] = line.split(" ");
    layouts[Number(id.slice(1))].set(key, place);
  }
  return layouts;
}

it("finds nothing in a harmless rewrite of a random header", () => {
  const cases = fc.sample(fc.tuple(library, style), sampling);
  const libs = cases.map(([lib]) => lib);
  const rewritten = header(
    libs,
    cases.map(([, how]) => how),
  );
  expect(rewritten).not.toBe(header(libs));
  expect(diff(header(libs), rewritten)).toEqual({ verdict: "none", changes: [] });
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
