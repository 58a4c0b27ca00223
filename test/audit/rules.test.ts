import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { diffModels } from "../../generator/audit/diff-models.js";
import { RULES } from "../../generator/audit/rules.js";
import { root } from "../support/paths.js";
import { HARMLESS, RULE_CASES } from "./rule-cases.js";
import { NEAR_MISSES } from "./near-misses.js";
import { diff, found, modelOf } from "./support.js";

const manual = readFileSync(join(root, "docs", "drift-rules.md"), "utf8");
const documented = new Map(
  [...manual.matchAll(/^\| `([a-z-]+)` +\| (breaking|compatible|warning) /gm)].map((row) => [
    row[1],
    row[2],
  ]),
);

describe.each(Object.entries(RULE_CASES))("%s", (rule, cases) => {
  const elsewhere = rule === "calling-convention-changed" && process.arch !== "x64";
  it.skipIf(elsewhere).each(cases)("%j → %j", (old, next, subject, message) => {
    const report = diff(old, next);
    expect(found(report)).toEqual([`${rule} ${subject}`]);
    expect(report.verdict).toBe(documented.get(rule));
    expect(report.changes[0].message).toContain(message);
    expect(report.changes[0].old).not.toBe(report.changes[0].new);
  });
});

it("target-changed", () => {
  const model = modelOf("int f(void);");
  const report = diffModels(model, { ...model, target: "arm64-apple-darwin" });
  expect(found(report)).toEqual(["target-changed arm64-apple-darwin"]);
  expect(report.verdict).toBe("none");
});

it.each(Object.entries(HARMLESS))("finds nothing in %s", (_, [old, next]) => {
  expect(diff(old, next)).toMatchObject({ verdict: "none", changes: [] });
});

it.each(Object.entries(NEAR_MISSES))("is not misled by %s", (_, [old, next, expected]) => {
  const report = diff(old, next);
  expect(report.verdict).toBe("breaking");
  expect(found(report)).toContain(expected);
});

it("has a row in the manual for every rule, and no other", () => {
  const severities = Object.entries(RULES).map(([name, { severity }]) => [name, severity]);
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(severities));
});

it("has a test for every rule", () => {
  const others = ["rules", "causes", "audit", "policy", "binary"]
    .map((name) => readFileSync(join(root, "test", "audit", `${name}.test.ts`), "utf8"))
    .join();
  const untested = Object.keys(RULES).filter((r) => !RULE_CASES[r] && !others.includes(`"${r}`));
  expect(untested).toEqual([]);
});
