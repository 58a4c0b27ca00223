import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { differences, withDifferences } from "../../generator/model/differences.js";
import { readSnapshot, readSnapshots } from "../../generator/model/read-snapshot.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { readHeader } from "../../generator/read-header.js";
import { writeFiles } from "../c/support.js";
import { caseCount, seedOr } from "../support/effort.js";
import { fixture } from "../support/paths.js";
import { header, MACOS, WINDOWS, X64 } from "./survey.js";

const file = writeFiles({ "survey.h": header });
const models = [X64, MACOS, WINDOWS].map((target) => readHeader({ header: file, target }).model);
const stored = (text) => writeFiles({ "abi.json": text });

test("a snapshot gives back every target, and states only what differs twice", () => {
  const text = formatSnapshot(models);
  expect(readSnapshots(stored(text))).toEqual(models);
  const times = (name) => text.split(`"name": "${name}", "`).length - 1;
  expect(["SAME", "length", "total", "LONG_BYTES"].map(times)).toEqual([1, 1, 1, 2]);
});

test("readSnapshot gives the target that is asked for, and never another", () => {
  const abi = stored(formatSnapshot(models));
  expect(readSnapshot(abi, "win32-x64")).toEqual(models[2]);
  expect(() => readSnapshot(abi, "linux-arm64")).toThrow("not aarch64-linux-gnu");
});

test("any two models come back from their differences, whatever keys they have", () => {
  const list = fc.array(fc.record({ name: fc.constantFrom(..."abcdef"), value: fc.nat(2) }), {
    maxLength: 6,
  });
  const model = fc.record(
    { functions: list, skipped: list, later: fc.oneof(list, fc.nat(2)) },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(model, model, (a, b) => {
      const [first, other] = [
        { ...a, target: X64 },
        { ...b, target: MACOS },
      ];
      const written = JSON.parse(JSON.stringify(differences(first, other)));
      expect(withDifferences(first, written)).toEqual(other);
    }),
    { seed: seedOr(1), numRuns: caseCount(500) },
  );
});

test.each([
  [(s) => (s.otherTargets[0].target = X64), "a target is listed twice"],
  [(s) => (s.otherTargets[0].target = "vax"), "otherTargets[0].target"],
  [(s) => delete s.otherTargets, "otherTargets"],
  [
    (s) => (s.otherTargets[1].lists.records.without = ["point"]),
    `on ${WINDOWS}, tally uses the record point`,
  ],
  [(s) => (s.otherTargets[1].lists.functions.with[0].name = "a(); b"), "expected a C identifier"],
  [(s) => (s.otherTargets[0].keys = { functions: 3 }), `on ${MACOS}, functions`],
])("a damaged target is refused: %#, %s", (damage, cause) => {
  const copy = JSON.parse(formatSnapshot(models));
  damage(copy);
  expect(() => readSnapshots(stored(JSON.stringify(copy)))).toThrow(cause);
});

// This fixture is never regenerated.
test("a format 2 snapshot opens whole", () => {
  const abi = fixture("formats", "snapshot-2.json");
  const { otherTargets, ...first } = JSON.parse(readFileSync(abi, "utf8"));
  const all = readSnapshots(abi);
  expect(all.map(({ target }) => target)).toEqual([
    X64,
    ...otherTargets.map(({ target }) => target),
  ]);
  expect(all[0]).toMatchObject({ ...first, format: expect.any(Number) });

  const facts = all.map(({ records, functions }) => {
    const { size, fields } = records.find(({ name }) => name === "tally");
    const names = functions.map(({ name }) => name);
    return [size, fields[0].type.signed, fields[1].type.size, names[0], names.length];
  });
  expect(facts).toEqual([
    [32, true, 8, "descriptor_of", 4],
    [32, false, 8, "descriptor_of", 4],
    [32, true, 8, "descriptor_of", 4],
    [24, true, 4, "attach_console", 4],
  ]);
});
