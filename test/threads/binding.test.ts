import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { bindC } from "../support/generate.js";

test("a library outlasts the worker that loaded it, so its thread-local destructor can run", async () => {
  const source = `
    #include <pthread.h>
    static int ended;
    static void end(void *value) { ended++; }
    int watch_thread(void) {
      pthread_key_t key;
      pthread_key_create(&key, end);
      pthread_setspecific(key, &ended);
      return ended;
    }`;
  const { url } = await bindC("int watch_thread(void);", source);
  const job = `import("${url}").then((api) => require("worker_threads").parentPort.postMessage(api.watchThread()))`;
  const program = `
    const run = (next) => new (require("worker_threads").Worker)(${JSON.stringify(job)}, { eval: true })
      .on("message", (ended) => process.stdout.write(String(ended))).on("exit", next);
    run(() => run(() => run(() => {})));`;
  expect(execFileSync(process.execPath, ["--eval", program], { encoding: "utf8" })).toBe("012");
});
