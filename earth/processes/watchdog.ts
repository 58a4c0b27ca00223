// A damaged file can send a C library round a loop for ever. Only another thread can notice.
import { Worker } from "node:worker_threads";
import { COUNT, DEPTH, MEGABYTES, steps } from "../readers/steps.js";

/** It ends a process with no core dump, and nothing else here sends it. */
export const HANG_SIGNAL = process.platform === "win32" ? "SIGKILL" : "SIGALRM";

/** Processor time, so that neither a slow disk nor a busy machine is taken for a hang. */
const [SECONDS, SECONDS_PER_MEGABYTE] = [5, 1];

const WATCH = `
  const { workerData: steps } = require("node:worker_threads");
  let [seen, since] = [-1, 0];
  setInterval(() => {
    const { user, system } = process.cpuUsage();
    const [now, count] = [(user + system) / 1e6, Atomics.load(steps, ${COUNT})];
    if (count !== seen || Atomics.load(steps, ${DEPTH}) === 0) [seen, since] = [count, now];
    if (now - since > ${SECONDS} + ${SECONDS_PER_MEGABYTE} * Atomics.load(steps, ${MEGABYTES}))
      process.kill(process.pid, "${HANG_SIGNAL}");
  }, 250);`;

let watchdog: Worker | undefined;

/** A task for a child process, which is ended if one step in a C library goes on far too long. */
export function watched<A extends unknown[], R>(task: (...args: A) => R): (...args: A) => R {
  return (...args) => {
    watchdog ??= new Worker(WATCH, { eval: true, workerData: steps, execArgv: [] });
    watchdog.unref();
    return task(...args);
  };
}
