import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fixture } from "../support/paths.js";
import { cli } from "../support/generate.js";

it.each(readdirSync(fixture("drift-cases")))("%s", (name) => {
  const file = (base) => fixture("drift-cases", name, base);
  const { verdict, subject, added = [] } = JSON.parse(readFileSync(file("expected.json"), "utf8"));
  const { status, stdout } = cli(["diff", file("old.h"), file("new.h"), "--format", "json"]);
  const report = JSON.parse(stdout);
  expect(report.verdict).toBe(verdict);
  expect(report.changes.map((change) => change.subject)).toEqual(
    subject ? [subject, ...added] : [],
  );
  expect(status).toBe(verdict === "breaking" ? 1 : 0);
});
