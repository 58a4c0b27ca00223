// What a release has written must open whole in every later one. These fixtures are never regenerated.
import { readFileSync } from "node:fs";
import { generate, readSnapshot } from "misr-bindgen";
import { expect, test } from "vitest";
import { fixture, tempDir } from "../support/paths.js";

const snapshot = fixture("formats", "snapshot-1.json");

test("a format 1 snapshot opens whole", () => {
  const stored = JSON.parse(readFileSync(snapshot, "utf8"));
  expect(stored.format).toBe(1);
  expect(readSnapshot(snapshot)).toMatchObject({ ...stored, format: expect.any(Number) });
});

test("a config that uses every kind of rule still generates from it", async () => {
  const { undescribed } = await generate(fixture("formats", "config-1.json"), {
    out: tempDir(),
    fromSnapshot: true,
    check: true,
  });
  expect(undescribed.map((pointer) => pointer.parameter)).toEqual(["cells", "anywhere"]);
});
