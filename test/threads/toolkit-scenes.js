// Workers that call the toolkit, in a process whose main thread never imports the binding.
import { once } from "node:events";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";

const start = (job, data) => new Worker(new URL(import.meta.url), { workerData: { job, data } });
const result = async (worker) => (await once(worker, "message"))[0];

const sumOf = (misr, { filename, gridname, fieldname, region }) =>
  misr.readData(filename, gridname, fieldname, region).databuf.data.reduce((a, b) => a + b, 0);

const jobs = {
  /** Gives every different answer that it got. */
  convert(misr, { gate, path, lat_dd, lon_dd }) {
    const answers = new Set();
    Atomics.add(gate, 0, 1);
    while (Atomics.load(gate, 0) < 2);
    for (let i = 0; i < 200_000; i++) {
      const { somX, somY } = misr.latLonToSomXY(path, lat_dd, lon_dd);
      answers.add(`${somX} ${somY}`);
    }
    return [...answers].map((answer) => answer.split(" ").map(Number));
  },
  read: (misr, reads) => reads.map((read) => sumOf(misr, read)),
  readForever(misr, reads) {
    for (;;) parentPort.postMessage(jobs.read(misr, reads));
  },
};

const scenes = {
  convert(points) {
    const gate = new Int32Array(new SharedArrayBuffer(4));
    return Promise.all(points.map((point) => result(start("convert", { gate, ...point }))));
  },
  async terminate(reads) {
    const sums = [];
    for (let round = 0; round < 3; round++) {
      const readers = [start("readForever", reads), start("readForever", reads)];
      sums.push(...(await Promise.all(readers.map(result))));
      await Promise.all(readers.map((reader) => reader.terminate()));
    }
    return [...sums, await result(start("read", reads))];
  },
};

if (isMainThread) {
  const answer = await scenes[process.argv[2]](JSON.parse(process.argv[3]));
  console.log(JSON.stringify(answer));
} else {
  parentPort.postMessage(jobs[workerData.job](await import("misr-bindgen/misr"), workerData.data));
}
