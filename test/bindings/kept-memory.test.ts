// Structs at a fixed address, fields that are lists, and function pointers wherever they stand.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { box, boxAt, Callback, listAt, pointer, valueAt } from "misr-bindgen/runtime";
import { describe, expect, test } from "vitest";
import { typeErrors } from "../support/generate.js";
import { bind, collect, refusal } from "./bind.js";

const header = `
typedef int (*step_fn)(int);
typedef struct { step_fn step; } stepper;
int run_stepper(const stepper *s, int x); int run_option(int x, ...); int run_boxed(step_fn *f, int x);
step_fn built_in_step(void); step_fn step_address(void); int run_step(step_fn f, int x);
typedef struct { double (*sum)(const double *values, int n); struct { void (*say)(char *into); } inner; } table;
const table *the_table(void);
typedef size_t (*sink_fn)(const char *data, size_t size, void *user);
typedef int (*source_fn)(int *room, int size, double *total);
int pour(int unused, ...); int fill(source_fn source);

typedef struct { double x, y; } point;
typedef struct { point *points; int count; } mesh;
mesh *mesh_new(int count); void mesh_free(mesh *m); int mesh_live(void);
double mesh_sum(const mesh *m); double mesh_sum_value(mesh m); void mesh_get(mesh **made);
typedef struct tree { const char *name; struct tree *kids; size_t n; char **tags; char *note; int size; } tree;
const tree *tree_get(void); int tree_weigh(const tree *t);
void scale(point *points, int count);

typedef struct { const unsigned char *in; unsigned left; double *out; long room; const char *title; step_fn map; float *gain; int state; } pump;
int pump_init(pump *p, size_t size); int pump_run(pump *p); void pump_end(pump *p); int pump_run_boxed(pump *boxed);`;

const source = `
static int twice(int x) { return 2 * x; }
int run_stepper(const stepper *s, int x) { return s->step(x); }
int run_option(int x, ...) { va_list ap; va_start(ap, x); step_fn f = va_arg(ap, step_fn); va_end(ap); return f(x); }
int run_boxed(step_fn *f, int x) { int y = (*f)(x); *f = twice; return y; }
int run_step(step_fn f, int x) { return f == twice ? -1 : f(x); }
step_fn built_in_step(void) { return twice; } step_fn step_address(void) { return twice; }
static double sum(const double *values, int n) { double all = 0; while (n--) all += values[n]; return all; }
static void say(char *into) { strcpy(into, "hi"); }
const table *the_table(void) { static const table t = { sum, { say } }; return &t; }
int pour(int unused, ...) { va_list ap; va_start(ap, unused); sink_fn f = va_arg(ap, sink_fn); va_end(ap); return f("a\\0bXX", 3, 0); }
int fill(source_fn source) { int room[3] = { 0 }; double total = 0.5; source(room, 3, &total); return room[0] + room[2] + total; }

static int meshes; int mesh_live(void) { return meshes; }
mesh *mesh_new(int count) {
  if (count < 0) return 0;
  mesh *m = malloc(sizeof *m); *m = (mesh){ calloc(count + 1, sizeof(point)), count }; meshes++;
  for (int i = 1; i < count; i++) m->points[i] = (point){ i, -0.5 * i };
  return m;
}
void mesh_get(mesh **made) { *made = mesh_new(1); }
void mesh_free(mesh *m) { memset(m->points, 1, m->count * sizeof(point)); free(m->points); free(m); meshes--; }
double mesh_sum(const mesh *m) { return sum(&m->points->x, 2 * m->count); }
double mesh_sum_value(mesh m) { return mesh_sum(&m); }
const tree *tree_get(void) {
  static char *tags[] = { "a", "b", 0 }; static tree kids[] = { { "kid" } }, root = { "root", kids, 1, tags, "x\\0yz", 3 };
  return &root;
}
int tree_weigh(const tree *t) {
  int all = strlen(t->name) + t->size;
  for (char **tag = t->tags; tag && *tag; tag++) all += 100;
  for (size_t i = 0; i < t->n; i++) all += tree_weigh(t->kids + i);
  return all;
}
void scale(point *points, int count) { while (count--) points[count].x *= 2; }

int pump_init(pump *p, size_t size) { p->state = 1; meshes += size == sizeof *p; return size != sizeof *p; }
void pump_end(pump *p) { meshes -= p->state; }
int pump_run(pump *p) {
  for (; p->left && p->room; p->left--, p->room--) *p->out++ = (p->map ? p->map(*p->in++) : *p->in++) * (p->gain ? *p->gain : 1);
  return p->title ? strlen(p->title) : 0;
}
int pump_run_boxed(pump *boxed) { return pump_run(boxed); }`;

const made = await bind(header, source, {
  borrow: ["sink_fn"],
  owned: { mesh: "mesh_free" },
  handles: { Pumping: { close: "pump_end" } },
  fields: {
    "mesh.points": { length: "count" },
    "tree.name": { as: "string" },
    "tree.kids": { length: "n" },
    "tree.tags": { length: "NULL" },
    "tree.note": { as: "string", length: "size" },
    "pump.in": { length: "left" },
    "pump.out": { length: "room" },
    "*.title": { as: "string" },
  },
  parameters: [
    { function: "sink_fn", name: "data", as: "input", length: "size" },
    { function: "sink_fn", name: "user", as: "fixed", value: null },
    { function: "source_fn", name: "room", as: "output", length: "size" },
    { function: "source_fn", name: "total", as: "inout" },
    { function: ["mesh_sum", "tree_weigh"], as: "input" },
    { function: "mesh_get", as: "allocated", free: "mesh_free" },
    { function: "scale", name: "points", as: "inout", length: "count" },
    { function: "pump_init", name: "p", as: "output", handle: "Pumping" },
    { function: "pump_init", name: "size", as: "fixed", value: "sizeof(pump)" },
    { name: "p", as: "handle", handle: "Pumping" },
  ],
  functions: [
    { function: "built_in_step", returns: "function" },
    { function: "pump_init", returns: "status" },
  ],
});
const c = made.api;

describe("a function pointer", () => {
  test("is a field, a variadic argument, a box and a result, as in C", () => {
    const expected = made.inC(`step_fn twice = built_in_step(), held = twice;
      printf("%d\\n%d\\n%d\\n%d\\n", run_stepper(&(stepper){ twice }, 4), run_option(4, twice), run_boxed(&held, 4), built_in_step()(4));`);
    const twice = new Callback((x) => 2 * x);
    const got = [
      c.runStepper(box(c.Stepper, { step: twice }), 4),
      c.runOption(4, ["pointer", twice]),
      c.runBoxed(box(c.StepFn, twice), 4),
      c.builtInStep()(4),
    ];
    expect(got.map(String)).toEqual(expected);
    expect(c.runOption(4, [c.StepFn, (x) => x + 1])).toBe(5);
    expect(c.runStepper(box(c.Stepper, c.Stepper.from({ step: twice })), 5)).toBe(10);
  });

  test("stays an address where no rule says more, and can be called by its type", () => {
    expect(typeof c.stepAddress()).toBe("bigint");
    expect([c.StepFn.at(c.stepAddress())(21), c.StepFn.at(null)]).toEqual([42, null]);
    expect(() => c.builtInStep()(1.5)).toThrow("argument 1 of step_fn must be an integer");
    expect(c.runStep(c.builtInStep(), 1)).toBe(-1);
    const held = box(c.StepFn, () => 0);
    c.runBoxed(held, 0);
    expect(held.value(8)).toBe(16);
  });

  test("that C stored in a field is called with its declared type", () => {
    const table = boxAt(c.Table, c.theTable());
    expect(table.get("sum")(Float64Array.of(1.5, 2), 2)).toBe(3.5);
    expect(() => table.get("sum")(Float32Array.of(1.5, 2), 2)).toThrow("Float64Array");
    expect(() => box(c.Stepper).set({ step: table.get("sum") })).toThrow("cannot be a C function");
  });

  test("is refused once disposed, or where its type is unknown", () => {
    const callback = new Callback((x) => x);
    expect(() => c.runOption(1, ["pointer", callback])).toThrow("C type is not known");
    const stepper = box(c.Stepper).set({ step: callback });
    callback.dispose();
    expect(() => c.runStepper(stepper, 1)).toThrow("stepper.step has been disposed");
  });

  test("gets its parameters as rules describe them", () => {
    let seen, lent;
    expect(c.pour(0, [c.SinkFn, (...args) => ((seen = args), 9)])).toBe(9);
    expect(seen).toEqual([Uint8Array.of(97, 0, 98)]);
    const source = (room, total) => (room.set([1, 2, 30]), ((lent = total).value += 99.5), 0);
    expect(c.fill(source)).toBe(131);
    expect(() => lent.value).toThrow("only lent to a callback");
    expect(box(c.SinkFn, (data) => data.length).value([1, 2])).toBe(2);
  });
});

describe("a pointer field with a count", () => {
  test("is a list, and its owned record is freed", () => {
    const expected = made.inC(`mesh *m = mesh_new(3);
      for (int i = 0; i < m->count; i++) printf("%g,%g\\n", m->points[i].x, m->points[i].y);`);
    const mesh = c.meshNew(3);
    expect(mesh.points.map((point) => String(point.toArray()))).toEqual(expected);
    expect([c.meshNew(-1), c.meshGet().count, c.meshLive()]).toEqual([null, 1, 0]);
    expect([c.meshSum(mesh), c.meshSumValue(mesh), mesh.equals(c.meshNew(3))]).toEqual([
      1.5,
      1.5,
      true,
    ]);
    expect(() => c.meshSum(mesh.with({ count: 4 }))).toThrow(
      "has 3 elements, but its count says 4",
    );
  });

  test("crosses to a pool and back", async () => {
    const pool = c.createPool({ size: 1 });
    try {
      const mesh = await pool.meshNew(3);
      expect([mesh, await pool.meshSum(mesh)]).toStrictEqual([c.meshNew(3), 1.5]);
    } finally {
      await pool.dispose();
    }
  });

  test("may lead to more of its own record, to text, or to a NULL", () => {
    const tree = valueAt(c.Tree, c.treeGet());
    const kid = { name: "kid", kids: [], n: 0, tags: [], note: "", size: 0 };
    expect(JSON.parse(JSON.stringify(tree))).toEqual({
      name: "root",
      kids: [kid],
      n: 1,
      tags: ["a", "b"],
      note: "x\0y",
      size: 3,
    });
    expect([String(c.treeWeigh(tree))]).toEqual(made.inC('printf("%d", tree_weigh(tree_get()));'));
    expect(() => c.treeWeigh(tree.with({ tags: ["a", null] }))).toThrow("the end of the list");
  });

  test("left undescribed, keeps its record an address, with the function that frees it", async () => {
    const { api } = await bind(header, source, { owned: { mesh: "mesh_free" } });
    const address = api.meshNew(2);
    const { points, count } = valueAt(api.Mesh, address);
    expect(listAt(api.Point, points, count)).toEqual([new api.Point(0, 0), new api.Point(1, -0.5)]);
    api.meshFree(address);
    expect(api.meshLive()).toBe(0);
  });
});

test("an inout array of structs comes back changed", () => {
  expect(c.scale([{ x: 1, y: 2 }, new c.Point(3, 4)])).toEqual([
    new c.Point(2, 2),
    new c.Point(6, 4),
  ]);
});

describe.each([
  ["a handle", () => c.pumpInit(), c.pumpRun],
  ["a box", () => box(c.Pump), c.pumpRunBoxed],
])("a struct at a fixed address, as %s", (_, make, run) => {
  test("keeps what its pointers are given, and sets their counts", async () => {
    const [pump, out] = [make(), new Float64Array(3)];
    pump.set({
      in: new Uint8Array(200_000).fill(3),
      out,
      title: "é",
      map: (x) => x + 1,
      gain: Float32Array.of(0.5),
    });
    await collect();
    Array.from({ length: 20 }, () => new Uint8Array(200_000).fill(9));
    expect([run(pump), [...out]]).toEqual([2, [2, 2, 2]]);
    expect(["left", "room", "title"].map((name) => pump.get(name))).toEqual([199_997, 0, "é"]);
    pump.set({ in: "AB", out, map: null, gain: null });
    run(pump);
    expect([...out]).toEqual([65, 66, 2]);
    pump.dispose?.();
    expect(c.meshLive()).toBe(0);
  });

  test("refuses what would be misread or overrun, and then changes nothing", () => {
    const pump = make().set({ in: [1, 2, 3] });
    expect(() => pump.set({ left: 1, out: new Float32Array(4) })).toThrow("Float64Array");
    expect(() => pump.set({ gain: new Float64Array(1) })).toThrow("Float32Array");
    expect(() => pump.set({ lef: 1 })).toThrow('has no field "lef"');
    expect(() => pump.get("lef")).toThrow('has no field "lef"');
    expect(pump.get("in")).toEqual([1, 2, 3]);
    expect(() => run(pump.set({ left: 4 }))).toThrow(
      "pump.in has 3 elements left, but its count says 4",
    );
    const out = new Float64Array(2);
    pump.set({ left: 3, out });
    structuredClone(out.buffer, { transfer: [out.buffer] });
    expect(() => run(pump)).toThrow("pump.out was transferred");
    pump.dispose?.();
  });
});

test("a closed struct has no fields, and a box of a pointer keeps its array", () => {
  const pump = c.pumpInit();
  pump.dispose();
  expect(() => pump.get("left")).toThrow("has been disposed");
  expect(() => pump.set({ left: 1 })).toThrow("has been disposed");
  expect(valueAt(c.Point, box(pointer, Float64Array.of(1, 2)).value)).toEqual(new c.Point(1, 2));
});

test.each([
  [{ "mesh.points": { length: "size" } }, 'fields.mesh.points: mesh has no integer field "size"'],
  [{ "mesh.count": { length: "count" } }, "fields.mesh.count: {"],
  [{ "pump.gain": { as: "string" } }, "does not fit float *"],
  [{ "mesh.dots": { length: "count" } }, 'fields: the headers declare no name "mesh.dots"'],
])("the fields %j are refused", async (fields, message) => {
  expect(await refusal(header, { fields })).toContain(message);
});

test("the types say what each takes and gives", async () => {
  writeFileSync(
    join(made.dir, "use.ts"),
    `import { box, boxAt, Callback, float32, pointer, type Box } from "misr-bindgen/runtime";
    import * as c from "./binding/index.js";
    const twice = new Callback((x: number) => 2 * x);
    box(c.Stepper, { step: twice }).get("step")?.(1) satisfies number | undefined;
    box(c.StepFn, twice).value?.(1) satisfies number | undefined;
    box(pointer, new Uint8Array(1));
    c.pumpRunBoxed(box(c.Pump));
    c.runBoxed(box(c.StepFn), 1);
    const widen = <T>(boxed: Box<T>): Box<unknown> => boxed;
    box(c.Pump).set({ gain: box(float32) });
    boxAt(c.Table, c.theTable()).get("sum")!(new Float64Array(1), 1) satisfies number;
    c.pour(0, [c.SinkFn, (data: Uint8Array) => data.length]);
    c.fill((room, total) => room.length + total.value);
    const pump = c.pumpInit().set({ in: "text", out: new Float64Array(1), gain: new Float32Array(1), map: (x) => x });
    pump.get("room") satisfies number;
    c.meshNew(1)?.points[0].x satisfies number | undefined;
    // @ts-expect-error
    pump.set({ left: "1" });
    // @ts-expect-error
    pump.get("lef");
    // @ts-expect-error
    c.builtInStep()!("1");`,
  );
  expect(await typeErrors(made.dir, made.out)).toEqual([]);
});
