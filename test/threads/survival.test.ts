import { expect, test } from "vitest";
import { printed, workshop } from "../loading/support.js";
import { bindC } from "../support/generate.js";

const { url } = await bindC(
  `typedef struct { double v[5]; } row;
   int nest(int depth, int (*next)(int));
   int nest_kept(int depth, int (*next)(int));
   int plain(int x);
   void set_logger(void (*logger)(int));
   void set_sources(double (*real)(void), int (*whole)(void), row (*rows)(void));
   int work(int x);
   double read_real(void);
   int read_whole(void);
   double read_row(void);`,
  `int nest(int depth, int (*next)(int)) { return depth ? next(depth - 1) + 1 : 0; }
   int nest_kept(int depth, int (*next)(int)) { return nest(depth, next); }
   int plain(int x) { return x; }
   static void (*the_logger)(int);
   static double (*the_real)(void);
   static int (*the_whole)(void);
   static row (*the_rows)(void);
   void set_logger(void (*logger)(int)) { the_logger = logger; }
   void set_sources(double (*real)(void), int (*whole)(void), row (*rows)(void)) { the_real = real, the_whole = whole, the_rows = rows; }
   int work(int x) { if (the_logger) the_logger(x); return x + 1; }
   double read_real(void) { return the_real(); }
   int read_whole(void) { return the_whole(); }
   double read_row(void) { row r = the_rows(); return r.v[0] + r.v[4]; }`,
  { parameters: [{ function: "nest", name: "next", as: "callback", lifetime: "call" }] },
);
const shop = workshop();
const run = (script) =>
  shop.inNode(`
    import * as c from ${JSON.stringify(url)};
    import { lockEpoch } from "misr-bindgen/runtime";
    import { once } from "node:events";
    import { Worker, isMainThread, parentPort } from "node:worker_threads";
    const start = () => new Worker(new URL(import.meta.url));
    const isHeld = () => { try { return lockEpoch(), true; } catch { return false; } };
    ${script}`);

test("a stack overflow in nested callbacks leaves the lock free for a worker", () => {
  const script = `
    const next = (depth) => c.nest(depth, next);
    if (isMainThread) {
      try { next(1e6); } catch (error) { console.log(error.name, isHeld(), next(50)); }
      if (!isHeld()) start();
    } else console.log(c.plain(7));`;
  expect(run(script)).toEqual(printed("RangeError false 50\n7"));
});

test.for([
  ["passed on", "(depth) => c.nestKept(depth, next)"],
  ["caught", "(depth) => { try { return c.nestKept(depth, next); } catch { return 0; } }"],
])("so it does in a program's first call, with nothing to clean up, if it is %s", ([, next]) => {
  const script = `const next = ${next}; try { next(1e6); } catch {} console.log(isHeld(), next(5));`;
  expect(run(script)).toEqual(printed("false 5"));
});

test("wherever in a call the stack runs out, and wherever that is caught", () => {
  const script = `
    const next = (depth) => c.nest(depth, next);
    const recovering = (depth) => { try { return c.nest(depth, recovering); } catch { return 0; } };
    const calling = (call) => (call(), calling(call) + 1);
    const ways = [() => next(1e6), () => recovering(1e6), () => calling(() => c.plain(1)), () => calling(() => c.nest(0, next))];
    const held = [];
    // Each further argument takes a word of the stack.
    for (let words = 0; words < 48; words++) {
      for (const [i, way] of ways.entries()) {
        try { way(...Array(words)); } catch {}
        if (isHeld()) held.push([i, words]);
      }
    }
    console.log(held.slice(0, 1), next(3));`;
  expect(run(script)).toEqual(printed("[] 3"));
});

test.for(["returns", "is terminated"])("C can call the callback of a worker that %s", (ending) => {
  const script = `
    if (isMainThread) {
      const worker = start();
      await once(worker, "message");
      if (${ending === "is terminated"}) worker.terminate();
      else worker.postMessage("end");
      await once(worker, "exit");
      console.log(c.work(1), c.readReal(), c.readWhole(), c.readRow());
    } else {
      c.setLogger(() => {});
      c.setSources(() => 1.5, () => 2, () => ({ v: [1, 2, 3, 4, 5] }));
      require("node:fs").writeSync(1, [c.work(1), c.readReal(), c.readWhole(), c.readRow(), ""].join(" "));
      parentPort.once("message", () => {}).postMessage("set");
    }`;
  const { status, out, err } = run(script);
  expect({ status, out }).toEqual({ status: 0, out: "2 1.5 2 6 2 NaN 0 0" });
  expect(err.match(/C called .+ after its worker had ended/g)).toHaveLength(3);
});

test("and can go on calling it while the worker ends", () => {
  const script = `
    if (isMainThread) {
      let sum = 0;
      for (let round = 0; round < 6; round++) {
        const worker = start();
        await once(worker, "message");
        if (round % 2) worker.terminate();
        for (const end = Date.now() + 60; Date.now() < end; ) c.work(1);
        sum += c.work(1);
      }
      console.log(sum);
    } else {
      c.setLogger(() => {});
      parentPort.postMessage("set");
      setTimeout(() => {}, 10);
    }`;
  expect(run(script)).toEqual(printed("12"));
});
