import { describe, expect, it } from "vitest";
import { compareBinding } from "../../generator/audit/compare-binding.js";
import { diffModels, formatReport } from "../../generator/audit/index.js";
import { loadBinding } from "../../generator/config/load.js";
import { diff, found, modelOf } from "./support.js";

async function configured(old, next, config) {
  const binding = await loadBinding({ name: "buoy", header: "buoy.h", ...config });
  const [was, now] = [old, next].map((side) => [
    { model: typeof side === "string" ? modelOf(side) : side },
  ]);
  return compareBinding(binding, was, now);
}

/** The findings about the headers, without the warnings about the config. */
const drift = async (...args) =>
  found({ changes: (await configured(...args)).changes.filter((c) => c.severity !== "warning") });

describe("an acceptance", () => {
  const kinds = (list) => `typedef enum { ${list}, KIND_MAX } kind; int has(kind k);`;
  const [first, appended, shifted] = ["WAVE, WIND", "WAVE, WIND, TIDE", "TIDE, WAVE, WIND"].map(
    kinds,
  );
  const entry = { rule: "enum-renumbered", subject: "kind", reason: "only the count moves" };
  const verdict = (next, more) => diff(first, next, { accept: [{ ...entry, ...more }] }).verdict;

  it("that names a member does not hide a later break", () => {
    expect(verdict(appended, { member: "KIND_MAX" })).toBe("none");
    const later = diff(first, shifted, { accept: [{ ...entry, member: "KIND_MAX" }] });
    expect([later.verdict, ...found(later)]).toEqual(["breaking", "enum-renumbered kind"]);
    expect(later.changes[0].accept.map(({ member }) => member)).toEqual(["WAVE", "WIND"]);
  });

  it("that names values covers only those", () => {
    expect(verdict(appended, { member: "KIND_MAX", old: 2, new: "3" })).toBe("none");
    const report = diff(first, appended, { accept: [{ ...entry, member: "KIND_MAX", new: 4 }] });
    expect(found(report)).toEqual(["enum-renumbered kind", "stale-acceptance kind"]);
    expect(report.changes[1].message).toContain("of KIND_MAX to 4");
  });

  it("that names neither covers the whole rule, and the rules that are cases of it", () => {
    expect(verdict(shifted)).toBe("none");
    const counted = [first, appended].map((text) => text.replace("MAX", "COUNT"));
    expect(diff(...counted, { accept: [entry] }).changes).toMatchObject([
      { rule: "count-changed", severity: "accepted" },
    ]);
  });

  it.each([
    [
      "struct s { int a; struct { int b; } in; };",
      "struct s { float a; struct { float b; } in; };",
      "struct s { float a; struct { double b; } in; };",
    ],
    ["void f(int a, int b);", "void f(long a, int b);", "void f(int a, long b);"],
    [
      "enum e { A, B, C, D, E, F };",
      "enum e { X, A, B, C, D, E, F };",
      "enum e { X, Y, A, B, C, D, E, F };",
    ],
    ['#define K "a"\n', '#define K "\\"\u202e"\n', '#define K "c"\n'],
  ])("can be pasted from the report, for %s", (old, next, later) => {
    const printed = formatReport(diff(old, next)).matchAll(/to accept: (.*),$/gm);
    const accept = [...printed].map(([, text]) => ({ ...JSON.parse(text), reason: "seen" }));
    const severities = diff(old, next, { accept }).changes.map(({ severity }) => severity);
    expect(new Set(severities)).toEqual(new Set(["accepted"]));
    expect(diff(old, later, { accept }).verdict).toBe("breaking");
  });
});

describe("a config", () => {
  it("says which names are counts and releases, and which are not", async () => {
    const source = (n) =>
      `enum a { A, A_MAX = ${n} }; enum b { B, B_COUNT = ${n} };\n#define L_VERSION ${n}\n`;
    const audit = { counts: ["*_MAX", "!B_COUNT"], versionConstants: ["!L_VERSION"] };
    expect(await drift(source(1), source(2), { audit })).toEqual([
      "enum-renumbered b",
      "constant-changed L_VERSION",
      "count-changed a",
    ]);
  });

  it("makes const a break where it frees the memory", async () => {
    const source = (c) => `${c} char *name(void), *kept(void); int get(${c} char **out);`;
    const config = {
      functions: [
        { function: "name", returns: { string: { free: "free" } } },
        { function: "kept", returns: { string: { free: false } } },
      ],
      parameters: [{ name: "out", as: "allocated", free: "free" }],
    };
    expect(await drift(source(""), source("const"), config)).toEqual([
      "freed-result-made-const name",
      "freed-result-made-const get",
      "type-restated kept",
    ]);
    expect(diff(source(""), source("const")).verdict).toBe("compatible");
  });

  it("follows handles: one that it closes may not become const, and one that it borrows may", async () => {
    const source = (c) =>
      `struct h; ${c} struct h *make(void), *peek(struct h *of); void drop(struct h *h);`;
    const config = {
      handles: { H: { type: "struct h *", close: "drop" } },
      functions: [
        { function: "make", returns: { handle: "H" } },
        { function: "peek", returns: { handle: "H", owner: "of" } },
      ],
    };
    expect(await drift(source(""), source("const"), config)).toEqual([
      "freed-result-made-const make",
      "type-restated peek",
    ]);
  });

  it("lets through a change to what it skips or excludes, unless something bound needs it", async () => {
    const source = (t) => `
      struct only { ${t} a; }; struct both { ${t} a; }; struct left { ${t} a; }; struct held { ${t} a; };
      void odd(struct only *p, struct both *q, ${t} n), use(struct both *p, struct held *q);
      char *text(void); void drop(char *p ${t === "int" ? "" : ", int n"}), gone(${t} n);`;
    const config = {
      exclude: ["gone", "left", "held"],
      functions: [
        { function: ["odd", "drop"], skip: "not needed" },
        { function: "text", returns: { string: { free: "drop" } } },
      ],
    };
    expect(
      (await drift(source("int"), source("float"), config)).filter((f) => !/^config/.test(f)),
    ).toEqual([
      "field-type-changed both",
      "field-type-changed held",
      "parameter-count-changed drop",
      "unbound-changed only",
      "unbound-changed left",
      "unbound-changed odd",
      "unbound-changed gone",
    ]);
  });

  const [sized, made] = [{ sizeVersioned: ["s"] }, { libraryAllocated: ["s"] }];
  const output = { parameters: [{ name: "p", as: "output" }] };
  it.each([
    ["record-extended", "int more;", sized, "", output],
    ["record-extended", "double more;", made, "", {}],
    ["record-extended", "char more;", made, "", {}],
    // In the old padding, the size does not tell the library whether the field was set.
    ["field-added", "char more;", sized, "", {}],
    ["field-added", "int more;", made, "", output],
    ["field-added", "int more;", made, "struct t { struct s in; };", {}],
    ["field-added", "int more;", sized, "struct s g(void);", {}],
    [
      "field-added",
      "int more;",
      sized,
      "",
      { parameters: [{ name: "p", as: "input", length: "n" }] },
    ],
  ])("gives %s for %s under %j, with %j %j", async (rule, field, audit, rest, more) => {
    const source = (end) =>
      `struct s { int size; char c; ${end} }; void f(struct s *p, int n); ${rest}`;
    expect(await drift(source(""), source(field), { audit, ...more })).toEqual([`${rule} s`]);
  });

  it("keeps the two verdicts apart, and lets no field of a growing record move", async () => {
    const source = (fields) => `struct s { ${fields} }; void f(struct s *p);`;
    const [old, config] = [source("int size, a;"), { audit: sized }];
    const grown = await configured(old, source("int size, a, b;"), config);
    expect(grown.bindings).toMatchObject([{ verdict: "compatible", surface: { bump: "major" } }]);
    expect(await drift(old, source("int size, b, a;"), config)).toEqual(["field-added s"]);
  });
});

describe("what the linker records", () => {
  const linked = (soname, version) => ({
    ...modelOf("int f(void);"),
    library: { name: "libbuoy.so", soname, symbols: [{ name: "f", version }] },
  });

  it("is a break when it changes, once for a soname", async () => {
    const old = linked("libbuoy.so.1", "B_1");
    expect(await drift(old, linked("libbuoy.so.2", "B_2"), {})).toEqual(["soname-changed buoy"]);
    expect(found(diffModels(old, linked("libbuoy.so.1", "B_2")))).toEqual([
      "symbol-version-changed f",
    ]);
  });

  it("is no finding when a snapshot lacks it", () => {
    expect(found(diffModels(modelOf("int f(void);"), linked("libbuoy.so.1", "B_1")))).toEqual([]);
  });
});
