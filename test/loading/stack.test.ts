import { expect, test } from "vitest";
import { printed, workshop } from "./support.js";

const shop = workshop();
shop.library(
  "deep",
  `int walk(int depth) { volatile char scratch[200]; scratch[0] = 1; return depth ? walk(depth - 1) + scratch[0] : 0; }
   int six_mib(void) { return walk(25000); }
   int thirty_mib(void) { return walk(125000); }
   int apply(int (*f)(void)) { return f() + six_mib(); }`,
);
const inC = shop.inC(["six_mib"], ["-ldeep"]);

test("C has the stack of a C program, in a worker too", () => {
  const script = `
    const { Worker, isMainThread } = require("node:worker_threads");
    require("node:fs").writeSync(1, bind("deep").six_mib() + " ");
    if (isMainThread) new Worker(new URL(import.meta.url));`;
  expect(shop.inNode(script)).toEqual(printed(`${inC} ${inC}`));
});

test("even if the program has used koffi, whose functions and callbacks go on working", () => {
  const script = `
    const koffi = require("koffi");
    const abs = koffi.load(null).func("int abs(int)");
    const callback = koffi.register(() => abs(-1) - 1, koffi.pointer(koffi.proto("int", [])));
    console.log(open("deep").raw("apply", () => ["int", ["void *"]])(callback), abs(-3));`;
  expect(shop.inNode(script)).toEqual(printed(`${inC} 3`));
});

test("a stack that C is using is left alone, with a warning", () => {
  const script = `
    const koffi = require("koffi");
    const compare = koffi.register(() => bind("libc.so.6").getpid() * 0, koffi.pointer(koffi.proto("int", [])));
    koffi.load(null).func("void qsort(void *, size_t, size_t, void *)")(new Uint8Array(2), 2, 1, compare);`;
  expect(shop.inNode(script)).toMatchObject({
    status: 0,
    err: expect.stringContaining("C has a stack of 2 MiB, not 8"),
  });
});

test("its size can be set", () => {
  const script = "console.log(attempt(() => bind('deep').thirty_mib()))";
  const withSize = (size) => shop.inNode(script, { MISR_BINDGEN_STACK_MIB: size });
  shop.program('int thirty_mib(); int main(void) { printf("%d", thirty_mib()); }', [
    "-ldeep",
    "-o",
    "thirty",
  ]);
  expect(withSize("64")).toEqual(printed(shop.run("sh", ["-c", "ulimit -s 65536; ./thirty"]).out));
  expect(withSize("8M").out).toContain(
    'MISR_BINDGEN_STACK_MIB must be a whole number from 1 to 1024, not "8M"',
  );
});
