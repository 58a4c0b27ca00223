import { beforeAll, describe, expect, test } from "vitest";
import { diffModels } from "../../generator/audit/diff-models.js";
import { compareBinding } from "../../generator/audit/compare-binding.js";
import { prepare } from "../../generator/generate.js";
import { modelOf } from "../c/support.js";
import { bindC } from "../support/generate.js";
import { printedByC } from "./support.js";

const header = `int scale(int x); int scale_v2(int x);
#define scale scale_v2
int shift_v2(int x);
#define shift shift_v2
#define shift_by_one(x) shift_v2(x)
int getValue(void); int other(void); struct point { int x; };
#define get_value other
#define point_init other
int halve_v2(int x, int *half) __attribute__((nonnull));
#define halve halve_v2
int risky(void) __attribute__((deprecated));
#define safe risky
extern int level_v2;
#define level level_v2`;
const source = `#undef scale
int scale(int x) { return x * 10; } int scale_v2(int x) { return x * 1000; }
int shift_v2(int x) { return x + 1; } int getValue(void) { return 1; } int other(void) { return 2; }
int halve_v2(int x, int *half) { *half = x / 2; return 0; } int risky(void) { return 0; } int level_v2 = 9;`;

describe("renaming macros", () => {
  let bound;
  beforeAll(async () => {
    bound = await bindC(header, source, {
      parameters: [{ function: "halve", name: "half", as: "output" }],
      functions: [
        { function: "risky", skip: "it is risky" },
        { function: "halve_v2", returns: "status" },
      ],
      naming: { rename: { shift_by_one: "next" } },
    });
  });

  test("give what C gives", () => {
    const { api, raw, dir } = bound;
    const printed = printedByC(
      dir,
      'printf("%d %d %d %d", scale(2), shift(2), shift_by_one(2), level);',
    );
    expect([api.scale(2), api.shift(2), api.next(2), api.level.value].join(" ")).toBe(printed);
    expect([raw.scale(2), raw.shift(2), raw.shift_by_one(2), api.levelV2.value].join(" ")).toBe(
      printed,
    );
  });

  test("displace no other name", () => {
    expect([bound.api.getValue(), bound.api.get_value()]).toEqual([1, 2]);
    expect(bound.names.renamed).toEqual([
      { cName: "get_value", wanted: "getValue", name: "get_value" },
    ]);
  });

  test("share their function's rules, under either name", () => {
    expect([bound.api.halve(8), bound.api.halveV2(8)]).toEqual([4, 4]);
    expect(bound.api.safe).toBeUndefined();
  });

  test("work in a pool, and from the snapshot", async () => {
    const pool = bound.api.createPool({ size: 1 });
    try {
      expect(await pool.shift(2)).toBe(3);
    } finally {
      await pool.dispose();
    }
    const { files } = await prepare(bound.binding, { fromSnapshot: true });
    expect(files).toEqual(bound.files);
  });

  test("are no drift from a snapshot that only lists them as skipped", async () => {
    const { binding, model } = bound;
    const earlier = JSON.parse(
      JSON.stringify(model, (key, value) =>
        /^(aliases|nonnull|deprecated)$/.test(key) ? undefined : value,
      ),
    );
    const config = { ...binding.config, parameters: [], naming: {} };
    const report = await compareBinding({ ...binding, config }, [{ model: earlier }], [{ model }]);
    expect(report).toMatchObject({
      verdict: "none",
      changes: [],
      bindings: [{ surface: { bump: "none" } }],
    });
  });
});

test("an alias that comes, goes or leads elsewhere is drift", () => {
  const declared = "int a(void); int b(void);\n";
  const old = modelOf(`${declared}#define moved a\n#define gone a\n#define kept b`);
  const next = modelOf(`${declared}#define moved b\n#define added a\n#define kept b`);
  const found = diffModels(old, next).changes.map(({ subject, rule }) => `${subject} ${rule}`);
  expect(found.sort()).toEqual([
    "added function-added",
    "gone function-removed",
    "moved link-name-changed",
  ]);
});
