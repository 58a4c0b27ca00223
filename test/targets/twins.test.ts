import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadBinding } from "../../generator/config/load.js";
import { recordsApart } from "../../generator/emit/targets/twins.js";
import { loadTemplates } from "../../generator/emit/templates.js";
import { retarget } from "../../generator/model/differences.js";
import { readSnapshots } from "../../generator/model/read-snapshot.js";
import { formatSnapshot, isFirstOf } from "../../generator/model/snapshot.js";
import { packageRoot } from "../../generator/package-root.js";
import { nameAll } from "../../generator/plan/names.js";
import { planBinding } from "../../generator/plan/plan.js";
import { planLike } from "../../generator/plan/twins.js";

const { config } = await loadBinding("misr");
const models = readSnapshots(join(packageRoot, "headers/misr/abi.json"));
const ARM = "aarch64-linux-gnu";

const CHAR = { kind: "int", name: "char", size: 1, signed: true };
const PACKED = { name: "packed", kind: "struct", size: 5, align: 1 };
const small = (type, records = []) => ({
  ...{ format: 1, target: "x86_64-linux-gnu", enums: [], constants: [], variables: [] },
  ...{ records, skipped: [] },
  functions: [{ name: "f", returns: { kind: "void" }, params: [{ name: "x", type }] }],
});
const plain = { name: "small", header: "small.h" };
const apart = (twin, plan) =>
  recordsApart(twin, { plan, names: nameAll(plan), imports: {}, render: loadTemplates() });

describe("a target that is like another", () => {
  const twin = planBinding(models[0], config);

  test("gets the plan that it would get alone", () => {
    const model = { ...models[0], target: ARM };
    const alone = planBinding(model, config);
    expect(alone.passedAs).not.toEqual(twin.passedAs);
    expect(planLike(twin, model)).toEqual(alone);
  });

  test("is planned alone if its declarations differ, or if it can pass a record that the other cannot", () => {
    expect(planLike(twin, retarget(models[0], ARM))).toBeUndefined();
    const fields = [
      { name: "a", offset: 0, type: CHAR },
      { name: "b", offset: 1, type: { kind: "int", name: "int", size: 4, signed: true } },
    ];
    const model = small({ kind: "record", name: "packed" }, [{ ...PACKED, fields }]);
    expect(planLike(planBinding(model, plain), { ...model, target: ARM })).toBeUndefined();
  });

  test("has only the records that travel otherwise emitted again", () => {
    const modules = apart(twin, planBinding(retarget(models[0], ARM), config));
    expect(modules.map(({ items }) => items[0].name)).toContain("Region");
  });

  test("is emitted alone if it has a char that is a number of another sign", () => {
    const [signed, unsigned] = [small(CHAR), retarget(small(CHAR), ARM)];
    expect(apart(planBinding(signed, plain), planBinding(unsigned, plain))).toBeUndefined();
  });
});

test("the first target of a snapshot is known by its text", () => {
  const several = formatSnapshot(models);
  const changed = { ...models[0], functions: models[0].functions.slice(1) };
  const found = [models[0], models[1], changed].map((one) =>
    isFirstOf(formatSnapshot(one), several),
  );
  expect(found).toEqual([true, false, false]);
});
