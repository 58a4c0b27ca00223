import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fixture } from "../support/paths.js";
import { diffFiles } from "./support.js";

it.each(readdirSync(fixture("drift-cases")))("%s", async (name) => {
  const file = (base) => fixture("drift-cases", name, base);
  const { verdict, subject, added = [] } = JSON.parse(readFileSync(file("expected.json"), "utf8"));
  const { status, report } = await diffFiles(file("old.h"), file("new.h"));
  expect(report.verdict).toBe(verdict);
  expect(report.changes.map((change) => change.subject)).toEqual(
    subject ? [subject, ...added] : [],
  );
  expect(status).toBe(verdict === "breaking" ? 1 : 0);
});
