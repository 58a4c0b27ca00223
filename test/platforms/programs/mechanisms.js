// Tries each mechanism through the package of machine.h, and writes down what it saw.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import process from "node:process";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import * as m from "./machine/lib/binding/index.js";
import * as raw from "./machine/lib/binding/raw.js";
import { box, int32 } from "./machine/lib/support/runtime/index.js";

const floats = (x) => ({ x, y: x + 1, z: x + 2 });
const doubles = (a) => ({ a, b: a + 1, c: a + 2, d: a + 3 });
const failure = (promise) => promise.then(String, (error) => error.code ?? String(error));

function seenBy(call) {
  let seen;
  call((...args) => ((seen = args), 0));
  return seen;
}

/** Whether two threads that start together were inside C at once. */
async function overlap(layer, milliseconds) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const start = () =>
    new Worker(new URL(import.meta.url), { workerData: { layer, milliseconds, gate } });
  const answers = await Promise.all([start(), start()].map((worker) => once(worker, "message")));
  return answers.flat();
}

function meet({ layer, milliseconds, gate }) {
  m.system();
  Atomics.add(gate, 0, 1);
  while (Atomics.load(gate, 0) < 2) Atomics.wait(gate, 0, 1, 1);
  parentPort.postMessage(layer === "raw" ? raw.m_meet(milliseconds) : m.meet(milliseconds));
}

const mechanisms = {
  target: () => ({
    constantAgrees: m.M_SYSTEM === m.system(),
    system: m.system(),
    onlyOnWindows: (() => {
      try {
        return m.onlyOnWindows();
      } catch (error) {
        return error.message;
      }
    })(),
  }),
  limits() {
    const accepts = (value) => {
      try {
        return m.next({ tag: 0, count: 0, weight: 0, ...value }) !== undefined;
      } catch (error) {
        if (error instanceof RangeError) return false;
        throw error;
      }
    };
    return {
      binding: { signedChar: accepts({ tag: -5 }), wideLong: accepts({ count: 2 ** 40 }) },
      c: { signedChar: m.charMinimum() < 0, wideLong: m.longSize() === 8 },
    };
  },
  structs: () => [
    m.rotate(floats(1)),
    m.next({ tag: 65, count: -70000, weight: 0.5 }),
    m.lastCell({ id: 100n, cells: Array.from({ length: 40 }, (_, i) => i) }),
  ],
  structsOnStack: () =>
    [
      [m.third, m.after],
      [raw.m_third, raw.m_after],
    ].map(([third, after]) => [
      third(floats(1), floats(4), floats(7), floats(10)),
      after(doubles(1), doubles(5), doubles(9), 0.5),
    ]),
  bitfields() {
    const { wide, ...rest } = m.flip({ low: 2, mid: 60, on: false, wide: 2n ** 52n });
    return { ...rest, wide: String(wide) };
  },
  variadics() {
    const many = Array.from({ length: 10 }, (_, i) => [
      ["int", i],
      ["double", i / 2],
    ]).flat();
    return m.sum(`ls${"id".repeat(10)}`, ["int64", 2n ** 40n], ["string", "four"], ...many);
  },
  callbacks: () => ({
    ten: seenBy(m.ten),
    nine: seenBy(m.nine),
    rawTen: seenBy(raw.m_ten),
    structs: [m.relay((a, b, c) => c), m.relay((a, b, c, d) => d)],
  }),
  callbackErrors() {
    try {
      return m.ten(() => {
        throw new Error("from the callback");
      });
    } catch (error) {
      return error.message;
    }
  },
  arrays() {
    const [boxed, viewed] = [box(int32, 1), new Int32Array([0, 5])];
    m.bump(boxed);
    raw.m_bump(new DataView(viewed.buffer, 4));
    return {
      longs: Array.from(m.doubleAll([1, -2, 3]), Number),
      letters: m.letters(["ab", "c"]),
      weight: m.weigh([1, 2].map((count) => ({ tag: 0, count, weight: 1.5 }))),
      bumped: [boxed.value, viewed[1]],
    };
  },
  buffers() {
    const [copied, shared] = [m.ramp(2, 3), m.ramp(2, 3, { zeroCopy: true })];
    const { data } = shared;
    const seen = [[...copied.data], [...data], m.total(copied), m.total(shared)];
    shared.dispose();
    return [...seen, data.length];
  },
  free() {
    const text = "x".repeat(20_000);
    const addressesOf = (copy) => {
      for (let i = 0; i < 1000; i++) copy(text);
      return m.addresses();
    };
    // The raw layer frees nothing, which shows what a leak looks like.
    return {
      wrapped: addressesOf(m.copy),
      raw: addressesOf(raw.m_copy),
      same: m.copy(text) === text,
    };
  },
  // The order matters: C remembers that two have met.
  lock: async () => ({
    wrapped: await overlap("wrapped", 300),
    raw: await overlap("raw", 120_000),
  }),
  async pool() {
    const pool = m.createPool({ size: 1 });
    const seen = {
      first: await pool.rotate(floats(1)),
      crash: await failure(pool.crash()),
      buffer: [...(await pool.ramp(1, 3)).data],
      hang: await failure(pool.with({ timeout: 300 }).hang()),
    };
    await pool.dispose();
    return seen;
  },
};

if (isMainThread) {
  const results = {};
  for (const [name, attempt] of Object.entries(mechanisms)) {
    try {
      results[name] = await attempt();
    } catch (error) {
      results[name] = `threw ${error.stack}`;
    }
  }
  writeFileSync(process.argv[2], JSON.stringify(results));
} else meet(workerData);
