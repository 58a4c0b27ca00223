// Rules that are each simple, in the combinations where a wrapper could go wrong.
import { box, Callback } from "misr-bindgen/runtime";
import { afterAll, describe, expect, test } from "vitest";
import { bindC, typeErrors } from "../support/generate.js";

const folders = [];
async function bind(header, source, config, helpers) {
  const includes = "#include <stdint.h>\n#include <stdlib.h>\n#include <string.h>\n";
  const made = await bindC(includes + header, source, config, helpers && { "helpers.ts": helpers });
  folders.push(made.out);
  return made.api;
}
afterAll(async () => expect(await typeErrors(...folders)).toEqual([]));

describe("numbers", () => {
  test("a fixed value keeps all 64 bits, and must fit its parameter", async () => {
    const header =
      "#define ALL 0xfffffffffffffffdULL\nuint64_t echo(uint64_t x); int tiny(int8_t y);";
    const source = "uint64_t echo(uint64_t x) { return x; } int tiny(int8_t y) { return y; }";
    const api = await bind(header, source, {
      parameters: [{ name: "x", as: "fixed", value: "ALL" }],
    });
    expect(api.echo()).toBe(2n ** 64n - 3n);
    for (const value of [300, 1.5]) {
      const parameters = [{ function: "tiny", name: "y", as: "fixed", value }];
      await expect(bind(header, source, { parameters })).rejects.toThrow("does not fit y");
    }
  });

  test("a wrap's call does not convert an argument a second time", async () => {
    const api = await bind(
      "double echo(double x);",
      "double echo(double x) { return x; }",
      {
        guards: [{ name: "x", convert: "toMetres", why: "C takes metres" }],
        functions: [{ function: "echo", wrap: "through(call, x)" }],
      },
      `export const toMetres = (km: number, _: string) => km * 1000;
      export const through = (call: (x: number) => number, x: number) => call(x);`,
    );
    expect(api.echo(2)).toBe(2000);
  });

  test("a mutable clone that keeps a struct's class is read afresh, and checked", async () => {
    const api = await bind(
      `typedef struct { int n; } inner; typedef struct { inner in; } outer;
      int by_value(outer o); int by_pointer(const inner *i);`,
      "int by_value(outer o) { return o.in.n; } int by_pointer(const inner *i) { return i->n; }",
      { parameters: [{ name: "i", as: "input" }] },
    );
    const real = api.Outer.from({ in: { n: 1 } });
    expect(api.Outer.layout.toNative(real)).toBe(api.Outer.layout.toNative(real));
    const clone = Object.assign(Object.create(api.Inner.prototype), { n: 1 });
    const outer = new api.Outer(clone);
    expect(api.byValue(outer)).toBe(1);
    clone.n = 2;
    expect(api.byValue(outer)).toBe(2);
    clone.n = 2.5;
    expect(() => api.byPointer(clone)).toThrow("Inner.n must be an integer");
  });

  test("a float's guard lets its own limit through", async () => {
    const api = await bind("float echo(float x);", "float echo(float x) { return x; }", {
      guards: [{ name: "x", min: 0.7, max: 1.1, why: "C needs that" }],
    });
    expect([api.echo(0.7), api.echo(1.1)]).toEqual([0.7, 1.1].map(Math.fround));
    expect(() => api.echo(1.1000002)).toThrow(RangeError);
  });

  test("several good statuses are told apart beside a returned value", async () => {
    const api = await bind(
      "double half(int n, int *code); void idle(void);",
      "double half(int n, int *code) { *code = n % 2; return n / 2; } void idle(void) {}",
      {
        parameters: [{ name: "code", as: "status" }],
        functions: [{ function: "*", ok: [0, 1], partial: ["2"] }],
      },
    );
    expect(api.half(5)).toEqual({ result: 2, status: 1 });
    expect(api.idle()).toBeUndefined();
  });
});

describe("lengths", () => {
  test("a count that C reports must lie within the room, for lists and text too", async () => {
    const api = await bind(
      "void sizes(size_t *out, int *n, int report); void name(char *out, int *n, int report);",
      `void sizes(size_t *out, int *n, int report) { out[0] = 7; *n = report; }
      void name(char *out, int *n, int report) { strncpy(out, "abcdef", *n); *n = report; }`,
      { parameters: [{ name: "out", as: "output", length: "n" }] },
    );
    expect([api.sizes(3, 1), api.name(6, 6), api.name(6, 2)]).toEqual([[7], "abcdef", "ab"]);
    expect(() => api.sizes(3, -1)).toThrow("C reports -1 elements");
    expect(() => api.sizes(3, 4)).toThrow("C reports 4 elements");
    expect(() => api.name(3, 6)).toThrow("C reports 6 elements");
  });

  test("a helper's answer must be a count", async () => {
    const api = await bind(
      "void fill(double n, double *out);",
      "void fill(double n, double *out) { if (n == 1) out[0] = 4; }",
      { parameters: [{ name: "out", as: "output", length: { helper: "same(n)" } }] },
      "export const same = (n: number) => n;",
    );
    expect([...api.fill(1)]).toEqual([4]);
    for (const n of [NaN, 1.5]) expect(() => api.fill(n)).toThrow("the length of out must be");
  });

  test("a shared count comes from whichever array is given", async () => {
    const api = await bind(
      `double total(const double *weights, const double *xs, int64_t n);
      void both(int **made, int *room, int *count);`,
      `double total(const double *weights, const double *xs, int64_t n) {
        double sum = 0; while (n--) sum += xs[n] * (weights ? weights[n] : 1); return sum; }
      void both(int **made, int *room, int *count) { *made = calloc(1, 4); room[0] = *count; *count = 1; }`,
      {
        parameters: [
          { name: "weights", as: "input", length: "n", nullable: true },
          { name: "xs", as: "input", length: "n" },
          { name: "made", as: "allocated", length: "count", free: "free" },
          { name: "room", as: "output", length: "count" },
        ],
      },
    );
    expect([api.total(null, [1, 2]), api.total([3, 4], [1, 2]), api.total([], [])]).toEqual([
      3, 11, 0,
    ]);
    expect(() => api.total([1], [1, 2])).toThrow(RangeError);
    expect(api.both(5)).toEqual({ made: [0], room: Int32Array.of(5) });
  });

  test("asking for a length first is refused where the extra call would leave a trace", async () => {
    const ask = { name: "out", as: "output", length: { ask: "n" } };
    const header = "void list(int *out, int *n, int *cursor, char **note);";
    for (const other of [
      { name: "cursor", as: "inout" },
      { name: "note", as: "allocated", free: "free" },
    ]) {
      await expect(bind(header, "", { parameters: [ask, other] })).rejects.toThrow("called twice");
    }
  });
});

test("text that is not UTF-8 goes back to C as it came, so a limit in bytes holds", async () => {
  const api = await bind(
    `void latin(char out[8]); int last(const char *text); int loose(const char *any); int more(int n, ...);`,
    `#include <stdarg.h>
    void latin(char out[8]) { strcpy(out, "caf\\xe9"); }
    int last(const char *text) { return text ? strlen(text) * 1000 + (uint8_t)text[3] : -1; }
    int loose(const char *any) { return last(any); }
    int more(int n, ...) { va_list a; va_start(a, n); return last(va_arg(a, char *)); }`,
    {
      parameters: [
        { name: "out", as: "output" },
        { name: "text", as: "string", nullable: true },
      ],
      guards: [{ name: "text", maxBytes: 4, why: "the buffer is small" }],
    },
  );
  const text = api.latin();
  expect([api.last(text), api.loose(text), api.more(1, ["string", text])]).toEqual([
    4233, 4233, 4233,
  ]);
  expect(api.last(null)).toBe(-1);
});

test("a const variable of any depth cannot be set", async () => {
  const api = await bind("extern const int table[1][2];", "const int table[1][2] = {{1, 2}};");
  expect(() => (api.table.value = [[3, 4]])).toThrow("const");
  expect(api.table.value).toEqual([[1, 2]]);
});

test("no name from a header or a config hides one that a wrapper needs", async () => {
  const api = await bind(
    `typedef struct { int a; } Frame; typedef struct { int b; } frame; typedef struct { int c; } any;
    typedef struct { int d; } Any; typedef struct db db; db *db_open(void); void db_close(db *db);
    void get(frame *out); int status(void); int twice(int twice_plain, int c_twice, int cTwice);
    void pair(int n, int *constructor, int *to_string);`,
    `db *db_open(void) { return malloc(1); } void db_close(db *db) { free(db); }
    void get(frame *out) { out->b = 3; } int status(void) { return 0; }
    int twice(int a, int b, int c) { return 2 * (a + b + c); }
    void pair(int n, int *a, int *b) { *a = 1; *b = 2; }`,
    {
      handles: { db: { type: "db *", close: "db_close" } },
      parameters: [
        { name: "out", as: "output" },
        { function: "pair", type: "int *", as: "output", length: "n" },
      ],
      functions: [
        { function: "twice", wrap: "through(call, args)" },
        { function: "status", returns: "value" },
        { function: "get", checks: ["run(status)"] },
        { function: "db_open", returns: { handle: "db" } },
      ],
    },
    `export const run = (f: () => number) => f();
    export const through = (f: (a: number, b: number, c: number) => number, [a, b, c]: number[]) => f(a, b, c);`,
  );
  expect(api.get()).toEqual({ b: 3 });
  expect(api.twice(1, 2, 3)).toBe(12);
  const db = api.dbOpen();
  api.dbClose(db);
  expect(db.disposed).toBe(true);
  expect(Object.values(api.pair(1, {}))).toEqual([Int32Array.of(1), Int32Array.of(2)]);
});

describe("an integer handle", () => {
  const header = `typedef int64_t id; id id_open(id n); int id_get(id n, id *out); void id_close(id h);
    id id_peek(id n); id id_value(id h); int closes(void);`;
  const source = `static int closed; int closes(void) { return closed; } void id_close(id h) { closed++; }
    id id_open(id n) { return n; } id id_value(id h) { return h; }
    int id_get(id n, id *out) { if (n == -2) return 1; *out = n; return n == 9; }`;
  const config = {
    handles: { Id: { close: "id_close", invalid: -1 } },
    parameters: [
      { name: "h", as: "handle", handle: "Id", nullable: true },
      { name: "out", as: "output", handle: "Id", freeOnFailure: true },
    ],
    functions: [
      { function: "id_open", returns: { handle: "Id" } },
      { function: "id_get", returns: "status" },
    ],
  };

  test("of 64 bits is a bigint however it arrives, and null stands for the invalid one", async () => {
    const api = await bind(header, source, config);
    const small = api.idOpen(5);
    expect([small.value, api.idOpen(2n ** 60n).value]).toEqual([5n, 2n ** 60n]);
    expect(api.idGet(5)).toBe(small);
    expect(() => api.idOpen(-1)).toThrow("could not open");
    expect(() => api.idGet(-1)).toThrow("could not open");
    expect(api.idValue(null)).toBe(-1n);
  });

  test("is closed on failure only if C opened it", async () => {
    const api = await bind(header, source, config);
    expect(() => api.idGet(-2)).toThrow("STATUS_1");
    expect(api.closes()).toBe(0);
    expect(() => api.idGet(9)).toThrow("STATUS_1");
    expect(api.closes()).toBe(1);
  });
});

test("a closing function that takes another type than the handle is refused", async () => {
  const config = { handles: { Db: { type: "db *", close: "db_close" } } };
  await expect(bind("typedef struct db db; void db_close(db **p);", "", config)).rejects.toThrow(
    "db_close must take the handle",
  );
});

describe("with records that hold memory", async () => {
  const api = await bind(
    `typedef enum { REAL } kind; typedef struct { int n; kind type; double *data; } vec;
    typedef struct { kind type; int n; double *reals; } note;
    typedef struct { int id; note note; } entry;
    typedef union { vec vec; note note; int64_t words[2]; } either;
    typedef struct { vec vec; union { int i; float f; }; } tagged;
    typedef struct { double x[6]; } wide; typedef struct db db;
    int live(void); void vec_free(vec *v); void tagged_free(tagged *t); void db_close(db *d);
    vec vec_make(int n); double vec_first(const vec *in); void entry_get(entry *out);
    void either_get(either *out); void tagged_get(tagged *out); double tagged_first(const tagged *in);
    void open_all(int fault, char **text, db **out, vec *first, vec *second);
    db *open_with(int (*visit)(void)); double ask(wide (*make)(void), char **text);`,
    `static int count; int live(void) { return count; }
    static void *take(size_t n) { count++; return calloc(1, n); }
    void vec_free(vec *v) { count--; v->data[0] = -1; }
    void tagged_free(tagged *t) { vec_free(&t->vec); } void db_close(db *d) { count--; free(d); }
    vec vec_make(int n) { vec v = { n, REAL, take(8 * n) }; v.data[0] = 1.5; return v; }
    double vec_first(const vec *in) { return in->data[0]; }
    void entry_get(entry *out) { static double x = 2.5; *out = (entry){ 1, { REAL, 1, &x } }; }
    void either_get(either *out) { out->words[0] = 1; out->words[1] = 16; }
    void tagged_get(tagged *out) { out->vec = vec_make(1); out->i = 3; }
    double tagged_first(const tagged *in) { return in->vec.data[0]; }
    void open_all(int fault, char **text, db **out, vec *first, vec *second) {
      *text = fault == 1 ? NULL : "fine"; *out = fault == 2 ? NULL : take(1);
      *first = vec_make(1); *second = vec_make(1); if (fault == 3) second->type = 9; }
    db *open_with(int (*visit)(void)) { visit(); return take(1); }
    double ask(wide (*make)(void), char **text) { *text = "x"; return make().x[5]; }`,
    {
      buffers: {
        vec: { shape: ["n"], data: "data", datatype: "type", types: { REAL: "float64" } },
      },
      variants: { note: { tag: "type", count: "n", cases: { REAL: "reals" } } },
      owned: { vec: "vec_free", tagged: "tagged_free" },
      handles: { Db: { type: "db *", close: "db_close" } },
      parameters: [
        { name: ["out", "first", "second"], as: "output" },
        { name: "in", as: "input" },
        { name: "text", as: "allocated", free: false },
      ],
      functions: [{ function: "open_with", returns: { handle: "Db" } }],
    },
  );
  const leaks = (work) => {
    const before = api.live();
    work();
    return api.live() - before;
  };
  const boom = () => {
    throw new Error("boom");
  };

  test("one that is returned by value is freed", () => {
    expect(leaks(() => expect(api.vecMake(2).toArray()).toEqual([1.5, 0]))).toBe(0);
    expect(leaks(() => api.vecMake(2, { zeroCopy: true }).dispose())).toBe(0);
  });

  test.each([
    [1, "null pointer"],
    [2, "could not open"],
    [3, "unknown datatype"],
  ])("when output %i is faulty, the others are closed and freed", (fault, message) => {
    for (const zeroCopy of [false, true])
      expect(leaks(() => expect(() => api.openAll(fault, { zeroCopy })).toThrow(message))).toBe(0);
  });

  test("when none is, they are the caller's", () => {
    expect(leaks(() => api.openAll(0, { zeroCopy: true }))).toBe(3);
  });

  test("a handle is closed when a callback's error takes its place", () => {
    expect(leaks(() => expect(() => api.openWith(boom)).toThrow("boom"))).toBe(0);
    expect(api.openWith(() => 0).disposed).toBe(false);
  });

  test("a callback may return a large record, throw in its place, or dispose of itself", () => {
    const once = new Callback(() => (once.dispose(), { x: [0, 0, 0, 0, 0, 6] }));
    expect(api.ask(once).result).toBe(6);
    expect(() => api.ask(boom)).toThrow("boom");
  });

  test("a variant can be a struct's field, in a pool too", async () => {
    const entry = api.entryGet();
    expect(entry.note.values).toEqual([2.5]);
    expect(entry.equals(api.entryGet())).toBe(true);
    expect(entry.equals({ id: 1, note: { type: 0, values: [2] } })).toBe(false);
    expect(() => entry.equals(entry, { tol: 1 })).toThrow('options has no "tol"');
    const pool = api.createPool({ size: 1 });
    expect(await pool.entryGet().finally(() => pool.dispose())).toStrictEqual(entry);
  });

  test("a buffer beside an anonymous union goes back to C as its copy, not as freed memory", () => {
    const tagged = api.taggedGet();
    expect([api.taggedFirst(tagged), api.taggedFirst(tagged.with({ i: 4 }))]).toEqual([1.5, 1.5]);
  });

  test("a buffer may be over shared memory, or in a box", () => {
    const vec = api.Vec.from(new Float64Array(new SharedArrayBuffer(16), 8).fill(4), [1]);
    expect(api.vecFirst(vec)).toBe(4);
    expect(box(api.Vec, vec).value.get(0)).toBe(4);
  });

  test("a union's members are never followed as pointers", () => {
    expect(api.eitherGet().words).toEqual([1n, 16n]);
  });
});
