// Each scene runs in a process of its own, whose main thread loads the lock only if it says so.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import koffi from "koffi";

const { LOCK, LOCK_COPY, STATE } = process.env;

async function open(url = LOCK) {
  const lib = koffi.load(STATE);
  return {
    ...(await import(url)),
    add: lib.func("int state_add()"),
    total: lib.func("int state_total()"),
    nap: lib.func("void state_nap(int)"),
  };
}

const start = (job, data) => new Worker(new URL(import.meta.url), { workerData: { job, data } });
const result = async (worker) => (await once(worker, "message"))[0];
const forever = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);

function meet(gate, count) {
  Atomics.add(gate, 0, 1);
  while (Atomics.load(gate, 0) < count);
}

const jobs = {
  async count({ url, gates, threads, calls }) {
    const { withLock, add, total } = await open(url);
    meet(gates[0], threads);
    for (let i = 0; i < calls; i++) withLock(() => withLock(add));
    meet(gates[1], threads);
    return total();
  },
  async watchEpoch({ gates }) {
    const { withLock, lockEpoch, add } = await open();
    let [last, epoch, missed, invented, changes] = [0, 0, 0, 0, 0];
    meet(gates[0], 2);
    while (changes < 20 && Atomics.load(gates[1], 0) === 0) {
      withLock(() => {
        const [value, now] = [add(), lockEpoch()];
        if (last && value !== last + 1 && now === epoch) missed++;
        if (last && value === last + 1 && now !== epoch) invented++;
        if (now !== epoch) changes++;
        [last, epoch] = [value, now];
      });
    }
    Atomics.store(gates[1], 0, 1);
    return { missed, invented };
  },
  async hold(ending) {
    const { lock } = await open();
    lock();
    lock();
    parentPort.postMessage("holding");
    if (ending === "terminate") forever();
    if (ending === "exit") process.exit();
  },
  async hog(microseconds) {
    const { withLock, nap } = await open();
    withLock(() => parentPort.postMessage("started"));
    for (;;) withLock(() => microseconds && nap(microseconds));
  },
  async queue() {
    const { lock } = await open();
    parentPort.postMessage("waiting");
    lock();
  },
  take: async () => (await open()).withLock(() => "taken"),
};

const newGates = () => [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));

const scenes = {
  count(calls) {
    const data = { gates: newGates(), threads: 3, calls: Number(calls) };
    const urls = [LOCK, LOCK, LOCK_COPY];
    return Promise.all(urls.map((url) => result(start("count", { ...data, url }))));
  },
  epoch() {
    const data = { gates: newGates() };
    return Promise.all([0, 1].map(() => result(start("watchEpoch", data))));
  },
  async abandon(ending) {
    const holder = start("hold", ending);
    await result(holder);
    const waiter = start("take");
    if (ending === "terminate") holder.terminate();
    return [await result(waiter), await result(start("take"))];
  },
  async terminateOften() {
    const { withLock } = await open();
    let taken = 0;
    for (let round = 0; round < 6; round++) {
      const hogs = [start("hog", 0), start("hog", 100)];
      await Promise.all(hogs.map(result));
      hogs.forEach((hog) => hog.terminate());
      withLock(() => taken++);
    }
    return taken;
  },
  async terminateWaiter() {
    const { lock, unlock, nap, withLock } = await open();
    lock();
    const waiter = start("queue");
    await result(waiter);
    nap(50_000);
    await waiter.terminate();
    unlock();
    return withLock(() => "taken");
  },
  async busyOwner() {
    const { withLock } = await open();
    const hog = start("hog", 5000);
    await result(hog);
    const turns = Array.from({ length: 10 }, (_, turn) => withLock(() => turn));
    hog.unref();
    return turns.length;
  },
  async childProcess() {
    const environment = JSON.stringify(process.env);
    const { withLock } = await open();
    const child = withLock(() => execFileSync(process.execPath, [process.argv[1], "take"]));
    return {
      child: JSON.parse(child),
      sameEnvironment: JSON.stringify(process.env) === environment,
    };
  },
  take: jobs.take,
};

if (isMainThread) console.log(JSON.stringify(await scenes[process.argv[2]](process.argv[3])));
else parentPort.postMessage(await jobs[workerData.job](workerData.data));
