import { beforeAll, expect, test } from "vitest";
import { bindC } from "../support/generate.js";
import { printedByC } from "./support.js";

const header = `/** @param[out] half receives x / 2 */
void halve(int x, int *half) __attribute__((nonnull(2), access(write_only, 2)));
int either(int *given, int *needed) __attribute__((nonnull(2)));
int visit(int (*each)(int)) __attribute__((nonnull));
int allowed(const char *text) __attribute__((nonnull));
/** @deprecated Use halve. */
int old_halve(int x) __attribute__((deprecated));
int worded(void) __attribute__((deprecated("ends */ here\\n@ts-ignore")));
/** Old.
 * \\deprecated Since 2.0,
 * for good.
 * @return Nothing. */
int commented(void);
/** Is not @deprecated at all. */
int fine(void);
extern int old_level __attribute__((deprecated));
struct pair { int kept, gone __attribute__((deprecated("No more."))); };
enum mode { MODE_OLD __attribute__((deprecated)), MODE_NEW };`;
const source = `void halve(int x, int *half) { *half = x / 2; }
int either(int *given, int *needed) { return *needed; }
int visit(int (*each)(int)) { return each(1); }
int allowed(const char *text) { return 5; }`;

let bound;
beforeAll(async () => {
  const parameters = [{ function: "allowed", as: "string", nullable: true }];
  bound = await bindC(header, source, { parameters });
});

test("null for a nonnull parameter is a TypeError that names it", () => {
  const { api, dir } = bound;
  for (const nothing of [null, undefined, 0n]) {
    expect(() => api.halve(8, nothing)).toThrow(TypeError);
    expect(() => api.halve(8, nothing)).toThrow(/^half /);
  }
  expect(() => api.visit(null)).toThrow(TypeError);
  expect(() => api.either(new Int32Array(1), null)).toThrow(/^needed /);

  const half = new Int32Array(1);
  api.halve(8, half);
  expect(`${half[0]}`).toBe(printedByC(dir, 'int h; halve(8, &h); printf("%d", h);'));
  expect(api.either(null, half)).toBe(half[0]);
});

test("a rule that allows null outranks the header", () => {
  expect(bound.api.allowed(null)).toBe(5);
});

test("deprecated is a real tag, whose text stays text", async () => {
  const { ts } = await import("ts-morph");
  const file = ts.createSourceFile(
    "sample.ts",
    bound.files.get("sample.ts"),
    ts.ScriptTarget.Latest,
    true,
  );
  const found = {};
  const visit = (node) => {
    const tags = (node.jsDoc ?? [])
      .flatMap((doc) => doc.tags ?? [])
      .filter(({ tagName }) => !/^(param|returns|throws)$/.test(tagName.text));
    const name = (node.declarationList?.declarations[0] ?? node).name?.getText();
    for (const tag of tags) found[`${name} @${tag.tagName.text}`] = tag.comment ?? "";
    ts.forEachChild(node, visit);
  };
  visit(file);
  expect(found).toEqual({
    "oldHalve @deprecated": "Use halve.",
    "worded @deprecated": "ends *\\/ here \\@ts-ignore",
    "commented @deprecated": "Since 2.0, for good.",
    "oldLevel @deprecated": "",
    "gone @deprecated": "No more.",
    "modeOld @deprecated": "",
  });
});
