import { Callback } from "misr-bindgen/runtime";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";
import { bind, collect, refusal } from "./bind.js";
import { config, header, source } from "./counted.js";

const { api: c } = await bind(header, source, config);

let ctx;
beforeEach(() => {
  ctx = c.ctxNew();
  c.clearOrder();
});
afterEach(() => {
  ctx.dispose();
  expect({ live: c.live(), faults: c.faults() }).toEqual({ live: 0, faults: 0 });
});

describe("a handle that C has freed", () => {
  const ways = {
    adopted: (parent) => {
      const child = c.nodeNew(ctx, 2);
      c.nodeAdopt(parent, child, 0);
      expect(c.nodeValue(child)).toBe(2);
      return child;
    },
    borrowed: (parent) => c.nodeChild(parent),
    "closed by a second function": () => {
      const node = c.nodeNew(ctx, 2);
      c.nodeFreeLater(node);
      return node;
    },
    consumed: () => {
      const node = c.nodeNew(ctx, 2);
      const renewed = c.nodeRenew(node);
      expect([renewed === node, c.nodeValue(renewed)]).toEqual([false, 3]);
      renewed.dispose();
      return node;
    },
  };
  test.each(Object.keys(ways))("%s, is refused and never becomes another", (way) => {
    const parent = c.nodeNew(ctx, 1);
    const old = ways[way](parent);
    parent.dispose();
    const fresh = [c.nodeNew(ctx, 50), c.nodeNew(ctx, 60)];
    expect([old.disposed, fresh.includes(old)]).toEqual([true, false]);
    expect(() => c.nodeValue(old)).toThrow("n has been disposed");
    old.dispose();
    expect(fresh.map((node) => c.nodeValue(node))).toEqual([50, 60]);
  });
});

test("children go before their parents, each with its context", () => {
  const node = c.nodeNew(ctx, 1);
  const cursor = c.cursorOpen(c.nodeChild(node));
  expect([c.cursorValue(cursor), c.nodeText(node)]).toEqual([7, "#1"]);
  c.ctxFree(ctx);
  expect([c.order(), cursor.disposed, node.disposed]).toEqual(["knnx", true, true]);
});

test("a child keeps its parents alive, and all are finalized in order", async () => {
  const held = [c.cursorOpen(c.nodeNew(c.ctxNew(), 5))];
  await collect();
  expect([c.cursorValue(held[0]), c.order()]).toEqual([5, ""]);
  held.pop();
  await collect();
  expect(c.order()).toBe("knx");
});

test("a borrowed handle cannot be closed or given away, and disposing of it frees nothing", () => {
  const [parent, other] = [c.nodeNew(ctx, 1), c.nodeNew(ctx, 2)];
  const child = c.nodeChild(parent);
  expect(c.nodeChild(parent)).toBe(child);
  expect(() => c.nodeFree(ctx, child)).toThrow("is borrowed");
  expect(() => c.nodeFreeLater(child)).toThrow("is borrowed");
  expect(() => c.nodeAdopt(other, child, 0)).toThrow("child is borrowed");
  child.dispose();
  expect([child.disposed, c.order(), c.nodeValue(c.nodeChild(parent))]).toEqual([true, "", 7]);
});

test("one that its owner gives up is the caller's", () => {
  const parent = c.nodeNew(ctx, 1);
  const borrowed = c.nodeChild(parent);
  const own = c.nodeDetach(parent);
  parent.dispose();
  expect([borrowed.disposed, c.nodeValue(own)]).toEqual([true, 7]);
});

test("a handle cannot be given twice, to itself, or to what lives within it", () => {
  const node = c.nodeNew(ctx, 1);
  const refused = "is given away";
  expect(() => c.nodeJoin(ctx, [node, node], 0)).toThrow(refused);
  expect(() => c.nodeAdopt(node, node, 0)).toThrow(refused);
  expect(() => c.nodeAdopt(c.nodeChild(node), node, 0)).toThrow(refused);
  expect(c.nodeValue(node)).toBe(1);
});

test("a call that fails has taken what it was given, unless the rule says otherwise", () => {
  const [parent, lost, kept, part] = [1, 2, 3, 4].map((value) => c.nodeNew(ctx, value));
  expect(() => c.nodeAdopt(parent, lost, 1)).toThrow("STATUS_1");
  expect(() => c.nodeOffer(parent, kept, 1)).toThrow("STATUS_1");
  expect(() => c.nodeJoin(ctx, [part], 1)).toThrow("could not open");
  expect([lost, kept, part].map((node) => node.disposed)).toEqual([true, false, true]);
});

test("release gives a handle up unclosed", async () => {
  const made = await bind(
    "typedef struct t t; t *t_new(void); void t_free(t *p); int closes(void);",
    "static int n; t *t_new(void) { return (t *)8; } void t_free(t *p) { n++; } int closes(void) { return n; }",
    { handles: { T: { type: "t *", close: "t_free" } } },
  );
  const handle = made.api.tNew();
  expect(handle.release()).toBe(8n);
  handle.dispose();
  expect([handle.disposed, made.api.closes(), made.api.tNew() === handle]).toEqual([
    true,
    0,
    false,
  ]);
});

test("a closing function with a context makes a class, even if nothing opens one", async () => {
  const { api } = await bind(
    "typedef struct ctx ctx; typedef struct shape shape; void ctx_close(ctx *c); void shape_free(ctx *c, shape *s);",
    "",
    {
      handles: {
        Ctx: { type: "ctx *", close: "ctx_close" },
        Shape: { type: "shape *", close: "shape_free" },
      },
    },
  );
  expect(() => api.shapeFree(null, null)).toThrow("c must be a Ctx");
});

test("a chain of borrowed handles may be longer than the stack is deep", async () => {
  const { api } = await bind(
    "typedef struct item item; item *first(void); item *next(item *i); void drop(item *i);",
    "item *first(void) { return (item *)8; } item *next(item *i) { return (item *)((char *)i + 8); } void drop(item *i) {}",
    {
      handles: { Item: { type: "item *", close: "drop" } },
      functions: [{ function: "next", returns: { handle: "Item", owner: "i" } }],
    },
  );
  const head = api.first();
  let last = head;
  for (let i = 0; i < 20_000; i++) last = api.next(last);
  head.dispose();
  expect(last.disposed).toBe(true);
});

describe("what a handle owns", () => {
  test("outlives the program's own references", async () => {
    const node = c.nodeNew(ctx, 1);
    c.nodeLabel(
      node,
      "1000",
      Array.from({ length: 50_000 }, () => 2),
    );
    c.nodeWatch(node, (value) => value + 1);
    await collect();
    Array.from({ length: 20 }, () => new Int32Array(50_000).fill(9));
    expect([c.nodeWeigh(node), c.nodeNotify(node)]).toEqual([101_000, 2]);
  });

  test("can be called while it closes, and then gives its slot back", () => {
    let goodbyes = 0;
    for (let i = 0; i < 8300; i++) {
      const node = c.nodeNew(ctx, i);
      c.nodeWatch(node, () => goodbyes++);
      if (i % 2) node.dispose();
      else c.nodeFree(ctx, node);
    }
    expect(goodbyes).toBe(8300);
  });
});

describe("a callback", () => {
  const ends = {
    "the handle": (node) => node.dispose(),
    "it by a function": (node) => c.nodeFreeLater(node),
    "its parent": () => ctx.dispose(),
    "it by giving it away": (node) => c.nodeRenew(node),
  };
  test.each(Object.keys(ends))("cannot end %s while the call uses it", (what) => {
    const node = c.nodeNew(ctx, 1);
    c.nodeWatch(node, (value) => (value < 0 ? 0 : (ends[what](node), 1)));
    expect(() => c.nodeNotify(node)).toThrow("in use by the call that is running");
    expect([c.nodeValue(node), c.order()]).toEqual([1, ""]);
  });

  test("can end what the call is not using", () => {
    const [node, other] = [c.nodeNew(ctx, 1), c.nodeNew(ctx, 2)];
    c.nodeWatch(node, () => (other.dispose(), 4));
    expect([c.nodeNotify(node), c.order()]).toEqual([4, "n"]);
  });

  test("gets handles, which end with it unless they were open", async () => {
    const { api } = await bind(
      `typedef struct row row; typedef struct cell cell; row *row_new(void); void row_free(row *r);
      typedef int (*row_fn)(row *r, int n, cell **cells); int each(row *r, row_fn f); int cell_value(cell *k);`,
      `row *row_new(void) { return malloc(1); } void row_free(row *r) { free(r); }
      int cell_value(cell *k) { return *(int *)k; }
      int each(row *r, row_fn f) { int a = 3, b = 4; return f(r, 2, (cell *[]){ (cell *)&a, (cell *)&b }); }`,
      {
        handles: { Row: { type: "row *", close: "row_free" }, Cell: { type: "cell *" } },
        parameters: [{ function: "row_fn", name: "cells", as: "input", length: "n" }],
      },
    );
    const row = api.rowNew();
    let seen;
    const product = (...args) =>
      (seen = args)[1].reduce((all, cell) => all * api.cellValue(cell), 1);
    expect([api.each(row, product), seen[0] === row, row.disposed]).toEqual([12, true, false]);
    expect(() => api.cellValue(seen[1][0])).toThrow("has been disposed");
    row.dispose();
  });

  test("that disposes of a buffer leaves its memory to the running call", async () => {
    const { api } = await bind(
      `typedef enum { REAL } kind; typedef struct { int n; kind type; double *data; } vec;
      vec vec_make(void); void vec_free(vec *v); double after(const double *data, int n, void (*f)(void)); int freed(void);`,
      `static double cell; vec vec_make(void) { cell = 1.5; return (vec){ 1, REAL, &cell }; }
      void vec_free(vec *v) { cell = -1; } int freed(void) { return cell < 0; }
      double after(const double *data, int n, void (*f)(void)) { f(); return *data; }`,
      {
        buffers: {
          vec: { shape: ["n"], data: "data", datatype: "type", types: { REAL: "float64" } },
        },
        owned: { vec: "vec_free" },
        parameters: [{ name: "data", as: "input", length: "n" }],
      },
    );
    const vec = api.vecMake({ zeroCopy: true });
    expect([api.after(vec.data, () => vec.dispose()), api.freed()]).toEqual([1.5, 1]);
  });

  test("that disposes of itself is still there for the rest of the call", async () => {
    const { api } = await bind(
      "int twice(int (*f)(void));",
      "int twice(int (*f)(void)) { return f() + f(); }",
    );
    const once = new Callback(() => (once.dispose(), 3));
    expect(api.twice(once)).toBe(6);
    expect(() => api.twice(once)).toThrow("has been disposed");
  });
});

test("handles that are opened, lent, given, closed and dropped at random are each freed once", async () => {
  let state = seedOr(16);
  const below = (n) => (
    (state = (Math.imul(state, 1664525) + 1013904223) >>> 0),
    (state >>> 8) % n
  );
  const outcomes = { done: 0, refused: 0 };

  function play(held) {
    const any = (type) => {
      const fitting = held.filter((handle) => handle instanceof type);
      const open = fitting.filter((handle) => !handle.disposed);
      const from = below(10) === 0 ? fitting : open;
      return from[below(from.length || 1)];
    };
    const values = new WeakMap();
    const moves = [
      () => held.filter((one) => one instanceof c.Ctx && !one.disposed).length < 3 && c.ctxNew(),
      ...Array(4).fill(() => c.nodeNew(any(c.Ctx), below(1e6))),
      () => c.nodeChild(any(c.Node)),
      () => c.cursorOpen(any(c.Node)),
      () => c.nodeAdopt(any(c.Node), any(c.Node), 0),
      () => c.nodeOffer(any(c.Node), any(c.Node), below(2)),
      () => c.nodeJoin(any(c.Ctx), [any(c.Node), any(c.Node)], 0),
      () => c.nodeRenew(any(c.Node)),
      () => c.nodeFreeLater(any(c.Node)),
      () => c.nodeFree(any(c.Ctx), any(c.Node)),
      () => c.cursorClose(any(c.Cursor)),
      () => held[below(held.length || 1)]?.dispose(),
      () => void held.splice(below(held.length || 1), 1),
    ];
    for (let step = 0; step < 150; step++) {
      try {
        const made = moves[below(moves.length)]();
        if (made) held.push(made);
        outcomes.done++;
      } catch (error) {
        expect(error.message).toMatch(/disposed|borrowed|given away|not undefined|STATUS_1/);
        outcomes.refused++;
      }
      for (const handle of held.filter((one) => !one.disposed && !(one instanceof c.Ctx))) {
        const value = handle instanceof c.Node ? c.nodeValue(handle) : c.cursorValue(handle);
        if (value !== (values.get(handle) ?? value)) expect.fail("a handle became another object");
        values.set(handle, value);
      }
      if (c.faults() > 0) expect.fail(`C was misused at step ${step}`);
    }
  }

  for (let round = 0; round < caseCount(6); round++) {
    const held = [];
    play(held);
    await collect(1);
    play(held);
    if (round % 2) held.forEach((handle) => handle.dispose());
    held.length = 0;
    for (let tries = 0; tries < 10 && c.live() > 1; tries++) await collect(1);
    expect({ live: c.live(), faults: c.faults() }).toEqual({ live: 1, faults: 0 });
  }
  expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(100);
});

describe("a config is refused, with its key", () => {
  const { handles } = config;
  test.each([
    [
      { handles: { Node: { type: "node *", close: "node_free" } } },
      "handles.Node: node_free must take the handle, and otherwise only",
    ],
    [
      { handles: { ...handles, Cursor: { ...handles.Cursor, parent: "Tree" } } },
      'handles.Cursor: its parent "Tree"',
    ],
    [
      { handles: { Ctx: { type: "int", close: "ctx_free" } } },
      'handles.Ctx: its "type" matches int',
    ],
    [{ handles: { Node: {} } }, 'handles.Node: it needs "close"'],
    [
      { handles, parameters: [{ name: "watcher", as: "callback", owner: "m" }] },
      'parameters[0]: "owner" is "m"',
    ],
    [
      { handles, parameters: [{ name: "label", as: "string", owner: "count" }] },
      "the owner of label must be another handle",
    ],
    [
      { handles, parameters: [{ name: "child", as: "handle", owner: "return" }] },
      "which is not a handle",
    ],
    [
      { handles, functions: [{ function: "ctx_new", returns: { handle: "Node" } }] },
      "a Node is closed with its Ctx",
    ],
    [
      { handles, functions: [{ function: "live", returns: { handle: "Node" } }] },
      "cannot be the handle Node",
    ],
    [
      {
        handles,
        functions: [{ function: "order", returns: { string: { free: "ctx_free_text" } } }],
      },
      "ctx_free_text frees with a Ctx",
    ],
  ])("%#: %j", async (given, message) => {
    const text = await refusal(header, given);
    expect(text).toMatch(/^InputError/);
    expect(text).toContain(message);
  });
});
