// usage: loading.js RESULT plain|late. With `late`, koffi alone loads the library first.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { Worker, isMainThread } from "node:worker_threads";
import koffi from "koffi";
import * as c from "./binding/index.js";

if (isMainThread) {
  const [result, mode] = process.argv.slice(2);
  if (mode === "late") globalThis.kept = koffi.load("libloading.so");
  const answers = [c.sum(), c.shared(), c.deep()];
  const worker = new Worker(new URL(import.meta.url));
  const [[inWorker]] = await Promise.all([once(worker, "message"), once(worker, "exit")]);
  writeFileSync(result, JSON.stringify({ answers, inWorker, afterWorker: c.useKept() }));
} else {
  c.keep(
    () => ({ v: [1, 2, 3, 4, 5] }),
    () => ({ v: [1, 2, 3] }),
  );
  const { parentPort } = await import("node:worker_threads");
  parentPort.postMessage([c.sum(), c.shared(), c.deep(), c.useKept()]);
}
