import { describe, expect, it } from "vitest";
import { diffModels } from "../../generator/audit/diff-models.js";
import { diff, found } from "./support.js";

describe("one cause, one finding", () => {
  const nested = (extra) => `
    typedef struct { int n; ${extra} } inner;
    typedef struct { inner pair[2]; char tail; } middle;
    typedef struct { char head; middle body; } outer;
    typedef struct list { struct list *next; outer *item; } list;
    typedef struct { int n; } apart;
    int walk(int (*visit)(const list *));
    inner make(void);
    int other(apart *p);
    extern outer shared;`;

  it("lays nested growth to the record that grew", () => {
    const { changes } = diff(nested(""), nested("double extra;"));
    expect(changes).toHaveLength(1);
    expect(changes[0]).toMatchObject({
      rule: "field-added",
      subject: "inner",
      affects: ["middle", "make", "outer", "list", "shared", "walk"],
      details: [
        "size 4 → 16 bytes",
        "alignment 4 → 8",
        "middle: size 12 → 40 bytes",
        "outer: size 16 → 48 bytes",
      ],
      layout: { old: { size: 4 }, new: { size: 16, fields: [{ name: "n" }, { offset: 8 }] } },
    });
  });

  it("still sees a second cause in an enclosing record", () => {
    const source = (inner, pack) =>
      `struct in { ${inner} }; struct ${pack} out { char a; int b; struct in c; };`;
    const report = diff(source("int x;", ""), source("int x, y;", "__attribute__((packed))"));
    expect(found(report)).toEqual(["field-added in", "record-packing-changed out"]);
  });

  it("does not lay a record's growth to a type that it only points to", () => {
    const source = (more) => `struct in { int a ${more}; }; struct out { struct in *p ${more}; };`;
    expect(diff(source(""), source(", *q")).changes[0].details.join()).not.toContain("out");
  });

  it("lays every use of a typedef to the typedef", () => {
    const source = (type) => `
      typedef ${type} real;
      struct point { real x, y; };
      void scale(real by);
      void draw(struct point *p);
      void other(float by);`;
    const { changes } = diff(source("float"), source("double"));
    expect(changes).toMatchObject([
      { subject: "real", old: "float", new: "double", affects: ["point", "scale", "draw"] },
    ]);
  });

  it("does not blame a typedef for a change beside it", () => {
    const report = diff(
      "typedef int id; void f(id a, id *b);",
      "typedef int id; void f(id *a, id *b);",
    );
    expect(found(report)).toEqual(["parameter-type-changed f"]);
  });

  it("folds an array's bound into the record, and names it", () => {
    const source = (n, k) => `#define N ${n}\n#define K ${k}\nstruct s { int a[N]; };`;
    const { changes } = diff(source(8, 1), source(12, 1));
    expect(changes).toMatchObject([{ subject: "s", affects: ["N"] }]);
    expect(changes[0].message).toBe("field a: int[8] → int[12]; N changed alike, 8 → 12");
    expect(found(diff(source(8, 8), source(12, 12)))).toEqual([
      "field-type-changed s",
      "constant-changed N",
      "constant-changed K",
    ]);
  });

  it("takes a macro that repeats a count for a count", () => {
    const source = (more) => `enum e { A, ${more} E_COUNT };\n#define E_COUNT E_COUNT\n`;
    expect(found(diff(source(""), source("B,")))).toEqual([
      "count-changed e",
      "count-changed E_COUNT",
    ]);
  });

  it("follows a renamed record, and finds the change inside it", () => {
    const report = diff(
      "typedef struct { int a; } p; void f(p *v);",
      "typedef struct { float a; } q; void f(q *v);",
    );
    expect(found(report)).toEqual(["field-type-changed p", "type-renamed p"]);
  });

  it("keeps a record and a function of one name apart", () => {
    const source = (type) => `struct stat { ${type} a; }; int stat(int n); int g(struct stat *s);`;
    expect(diff(source("int"), source("float")).changes).toMatchObject([{ affects: ["g"] }]);
  });

  it("takes the names of Object's members as any other", () => {
    const source = (type) => `struct __proto__ { ${type} constructor; }; int toString(${type} v);`;
    expect(found(diff(source("int"), source("float")))).toEqual([
      "field-type-changed __proto__",
      "parameter-type-changed toString",
    ]);
  });
});

describe("options", () => {
  const [old, next] = ["#define A 1\n#define B 1\n", "#define A 2\n#define B 3\n"];
  const accept = (subject, rule = "constant-changed") => ({ rule, subject, reason: "unused" });

  it("lets through only what is accepted", () => {
    const one = diff(old, next, { accept: [accept("A")] });
    expect(one.verdict).toBe("breaking");
    expect(one.changes).toMatchObject([
      { subject: "B", severity: "breaking" },
      { subject: "A", severity: "accepted", reason: "unused" },
    ]);
    expect(diff(old, next, { accept: [accept("A"), accept("B")] }).verdict).toBe("none");
  });

  it("reports an acceptance that lets nothing through", () => {
    const report = diff(old, old, { accept: [accept("A"), accept("B", "constant-chnaged")] });
    expect(report.verdict).toBe("none");
    expect(found(report)).toEqual(["stale-acceptance A", "stale-acceptance B"]);
    expect(report.changes[1].message).toContain("no such rule");
  });

  it("takes text in which only the version changed for a version", () => {
    const source = (v, scale) =>
      `#define B_VERSION "${v}"\n#define B_BANNER "Buoy ${v}"\n#define B_SCALE "x ${scale}"\n`;
    expect(found(diff(source("1.2.3", "0.5"), source("1.3.0-rc1", "0.6")))).toEqual([
      "constant-changed B_SCALE",
      "version-changed B_VERSION",
      "version-changed B_BANNER",
    ]);
  });

  it("takes more version constants", () => {
    const report = diff(old, next, { versionConstants: ["A", "B"] });
    expect(found(report)).toEqual(["version-changed A", "version-changed B"]);
  });
});

describe("25,000 declarations", () => {
  const N = 12_500;
  const int = (size) => ({ kind: "int", name: size === 4 ? "int" : "long", size, signed: true });
  const pointer = (i) => ({ kind: "pointer", to: { kind: "record", name: `r${i}` } });
  /** Each record points to the one before, and has a function that takes it. */
  const chain = (sizeAt) => ({
    ...{ format: 1, target: "x86_64-linux-gnu" },
    ...{ enums: [], constants: [], variables: [], skipped: [] },
    records: Array.from({ length: N }, (_, i) => ({
      ...{ name: `r${i}`, header: "lib.h", kind: "struct", spelling: `r${i}`, size: 16, align: 8 },
      fields: [
        { name: "before", type: pointer(Math.max(0, i - 1)), offset: 0 },
        { name: "n", type: int(sizeAt(i)), offset: 8 },
      ],
    })),
    functions: Array.from({ length: N }, (_, i) => ({
      ...{ name: `f${i}`, header: "lib.h", returns: int(4) },
      params: [{ type: pointer(i) }],
    })),
  });
  const old = chain(() => 4);

  it("lists all that one change reaches", () => {
    const { changes } = diffModels(
      old,
      chain((i) => (i === 0 ? 8 : 4)),
    );
    expect(changes).toHaveLength(1);
    expect(changes[0].affects).toHaveLength(2 * N - 1);
    expect(changes[0].affectsMore).toBeUndefined();
  });

  it("keeps the report linear when every record changes, and says what it left out", () => {
    const { changes } = diffModels(
      old,
      chain(() => 8),
    );
    expect(changes).toHaveLength(N);
    expect(changes.reduce((sum, { affects }) => sum + affects.length, 0)).toBeLessThan(100 * N);
    expect(changes[0].affectsMore).toBe(true);
    expect(changes[N - 1]).toMatchObject({ affects: [`f${N - 1}`] });
  });
});
