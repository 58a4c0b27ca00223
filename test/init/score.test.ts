// Holds drafts against descriptions that were made without them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadBinding } from "../../generator/config/load.js";
import { configOf, draftConfig } from "../../generator/init/draft.js";
import { sitesOf } from "../../generator/init/types.js";
import { planBinding } from "../../generator/plan/plan.js";
import { obtainModel } from "../../generator/targets/obtain.js";
import { fixture, root } from "../support/paths.js";

/** What a plan says of each pointer that it describes, in words that any description can give. */
function meanings({ calls, undescribed }) {
  const open = new Set(undescribed.map((each) => `${each.function} ${each.parameter}`));
  const found = new Map();
  for (const { decl, params } of calls.values()) {
    for (const { index, name } of sitesOf(decl)) {
      const { role } = params[index];
      if (open.has(`${decl.name} ${name || `#${index + 1}`}`) || role.kind === "fixed") continue;
      const { kind, direction, value, length } = role;
      const counter = kind === "array" ? (decl.params[length.index]?.name ?? length.kind) : "";
      const form = kind === "slot" ? (value.length ?? value.size ?? "one") : counter;
      const meaning = kind === "value" ? "input text" : direction ? `${direction} ${form}` : kind;
      found.set(`${decl.name} ${index}`, meaning);
    }
  }
  return found;
}

function toolkitMeanings() {
  const signatures = JSON.parse(readFileSync(fixture("misr", "signatures.json"), "utf8"));
  const entries = Object.entries(signatures).flatMap(([name, { params }]) =>
    params.flatMap(({ dir, shape, length, c }, index) => {
      if (!dir) return [];
      const declared = /\[(\d+)\]/.exec(c)?.[1];
      const form = {
        string: "text",
        array: length,
        callerString: length ?? declared,
        fixedArray: length ?? declared,
      }[shape];
      const isAllocated = dir === "out" && /callee|List/.test(shape);
      const meaning = isAllocated
        ? "allocated"
        : `${dir === "inout" ? dir : `${dir}put`} ${form ?? "one"}`;
      return [[`${name} ${index}`, meaning]];
    }),
  );
  return new Map(entries);
}

async function score(target, reference) {
  const binding = await loadBinding(target);
  const { name, header } = binding.config;
  const { model, notes } = await obtainModel(binding, target === "misr");
  const plan = planBinding(
    model,
    configOf(draftConfig(model, { name, header }, notes), { name, header }),
  );
  const drafted = meanings(plan);
  const expected = reference ?? meanings(planBinding(model, binding.config));
  const pointers = model.functions
    .flatMap(sitesOf)
    .map(({ decl, index }) => `${decl.name} ${index}`);
  const described = pointers.filter((key) => drafted.has(key));
  const judged = described.filter((key) => expected.has(key));
  const wrong = judged
    .filter((key) => drafted.get(key) !== expected.get(key))
    .map((key) => `${key}: ${drafted.get(key)}, not ${expected.get(key)}`);
  return {
    name,
    faults: plan.faults,
    pointers: pointers.length,
    described: described.length,
    judged: judged.length,
    wrong,
  };
}

const scores = [
  await score("misr", toolkitMeanings()),
  await score("netcdf"),
  await score(join(root, "examples/zlib.config.json")),
  await score(join(root, "examples/sqlite.config.json")),
];
const total = (key) => scores.reduce((sum, each) => sum + each[key], 0);

test("drafts describe at least 60% of the four libraries' pointers", () => {
  expect(total("described") / total("pointers")).toBeGreaterThanOrEqual(0.6);
});

test("wherever another description has a pointer too, the draft agrees with it", () => {
  expect(total("judged")).toBeGreaterThan(700);
  expect(scores.flatMap(({ wrong, faults }) => [...wrong, ...faults])).toEqual([]);
});
