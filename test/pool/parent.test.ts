import { expect, test } from "vitest";
import { printed, workshop } from "../loading/support.js";
import { bindC } from "../support/generate.js";

const { url } = await bindC(
  "int nap(int ms); void copy(int count, const double *from, double *to);",
  `#include <string.h>
   #include <unistd.h>
   int nap(int ms) { usleep(1000 * ms); return ms; }
   void copy(int count, const double *from, double *to) { memcpy(to, from, 8 * count); }`,
  {
    parameters: [
      { name: "from", as: "input", length: "count" },
      { name: "to", as: "output", length: "count" },
    ],
  },
);
const IMPORT = `const { createPool } = await import(${JSON.stringify(url)});`;
const shop = workshop({
  "preload.mjs": "export {};",
  "picky.cjs": 'if (/child/.test(process.argv[1])) throw new Error("not in a child, please");',
  "before.mjs": `${IMPORT} process.chdir("/"); console.log(await createPool().nap(1));`,
  "after.mjs": `process.chdir("/"); ${IMPORT} console.log(await createPool().nap(1));`,
  "report.mjs": `${IMPORT} await createPool().nap(1).catch((e) => console.log(e.code, e.message));`,
});

test("a time limit measures the call, however long the parent is busy", () => {
  const script = `${IMPORT}
    const pool = createPool({ size: 3 });
    await Promise.all([1, 2, 3].map(() => pool.nap(1)));
    // The large call can neither be sent nor answered while the parent is busy.
    const limited = pool.with({ timeout: 1000 });
    const calls = [limited.nap(1), limited.copy(new Float64Array(1 << 18)).then((to) => to.length), limited.nap(1100)];
    const outcomes = Promise.all(calls.map((call) => call.catch((error) => error.code)));
    await new Promise(setImmediate);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1500);
    console.log(...(await outcomes));`;
  expect(shop.inNode(script)).toEqual(printed(`1 ${1 << 18} POOL_TIMEOUT`));
});

test.for([
  [["--import", "./preload.mjs", "before.mjs"], {}],
  [["after.mjs"], { NODE_OPTIONS: "--import=./preload.mjs" }],
])("a pool starts after a change of folder, under a relative preload: %j %j", ([args, env]) => {
  expect(shop.run(process.execPath, args, env)).toEqual(printed("1"));
});

test("a process that cannot start has its own error passed on", () => {
  const { out } = shop.run(process.execPath, ["-r", "./picky.cjs", "report.mjs"]);
  expect(out).toMatch(/^POOL_START_FAILED .*exit status 1\n[^]*Error: not in a child, please/);
});
