// Projects points on its own meridian, while two other threads use the same projection.
import { parentPort, workerData } from "node:worker_threads";
import { createProjection } from "misr-bindgen/earth";
import { SNSOID, forInit, sinfor, sinforint, sininv, sininvint } from "misr-bindgen/gctp";

const { meridian, ready } = workerData;
const R = 6370997;
const center = (meridian * Math.PI) / 180;

const forward = forInit(
  SNSOID,
  0,
  Array(15)
    .fill(0)
    .with(4, meridian * 1e6),
  19,
  null,
  null,
);
const earth = createProjection({ system: "sinusoidal", centerLon: meridian });
sinforint(R, center, 0, 0);
sininvint(R, center, 0, 0);

Atomics.add(ready, 0, 1);
while (Atomics.load(ready, 0) < 3) Atomics.wait(ready, 0, Atomics.load(ready, 0), 5);

const errors = [
  () => forward(center, 0).x,
  () => sinfor(center, 0).x,
  () => sininv(0, 0).lon - center,
  () => earth.inverse({ x: 0, y: 0 }).lon - meridian,
];
let [done, wrong] = [0, 0];
for (const error of errors) {
  for (let i = 0; i < 10_000; i++, done++) if (!(Math.abs(error()) < 1e-6)) wrong++;
}
parentPort.postMessage({ done, wrong });
