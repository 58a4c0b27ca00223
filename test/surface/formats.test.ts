// What a release has written must open whole in every later one. These fixtures are never regenerated.
import { createHash } from "node:crypto";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, readSnapshot } from "misr-bindgen";
import { gshhsIndexStatus, readGshhs, unpackGeometry } from "misr-bindgen/earth";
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

const unpacked = (name) => unpackGeometry(readFileSync(fixture("formats", name)));
const numbersOf = (geometry) => geometry.parts.map((part) => part.map((path) => [...path]));

test("synthetic geometry packed in format 1 opens with its nesting, labels and exact numbers", () => {
  const whole = unpacked("geometry-1.bin");
  const [island, inner] = whole;
  expect([whole.name, whole.size, inner.name]).toEqual(["Synthetic", 2, "inner"]);
  expect(island).toMatchObject({ kind: "polygon", name: "Synthetic island", value: 1, id: "a" });
  expect(island.properties).toEqual({ synthetic: true });
  expect(numbersOf(island)).toEqual([
    [
      [0, 0, 4, 0, 4, 3, 0, 3, 0, 0],
      [1, 1, 1, 2, 2, 2, 2, 1, 1, 1],
    ],
  ]);
  expect([...inner].map((member) => [member.kind, member.id, numbersOf(member)])).toEqual([
    ["line", 7, [[[0.1, 0.2, -1 / 3, 5]]]],
    ["point", undefined, [[[-114, 30]]]],
  ]);
});

test("rounded geometry packed in format 1 opens with its projection", () => {
  const line = unpacked("geometry-1-rounded.bin");
  expect(numbersOf(line)).toEqual([[[500000, 3000000.13, 499000.5, 3000100]]]);
  expect(line.projection).toMatchObject({ system: { code: 1 }, zone: 11, spheroid: { code: 12 } });
});

test("a format 1 index of synthetic shores leads to the right records", () => {
  const shores = fixture("formats", "synthetic-shores.b");
  const stored = fixture("formats", "synthetic-shores-1.index");
  // An index holds its data file's size and times, which no checkout keeps, and ends in a checksum.
  const body = readFileSync(stored).subarray(0, -32);
  const { size, mtimeNs, ctimeNs } = statSync(shores, { bigint: true });
  [size, mtimeNs, ctimeNs].forEach((value, i) => body.writeBigInt64BE(value, 12 + 8 * i));
  const indexFile = join(tempDir(), "index");
  writeFileSync(indexFile, Buffer.concat([body, createHash("sha256").update(body).digest()]));

  expect(gshhsIndexStatus(shores, { indexFile })).toBe("current");
  const found = (limits) => readGshhs(shores, { indexFile, ...limits }).map(({ id }) => id);
  expect(found({ latLimits: [-15, 45] })).toEqual([0, 1]);
  expect(found({ lonLimits: [-105, -104] })).toEqual([2]);
});
