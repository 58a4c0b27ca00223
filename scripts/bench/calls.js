// Checked wrappers against koffi by hand: as people usually write it, and as an expert would.
// Both sides get the same kind of argument, test the status, and give the same answer.
import { deepStrictEqual } from "node:assert";
import koffi from "koffi";
import * as gctp from "misr-bindgen/gctp";
import * as misr from "misr-bindgen/misr";
import * as raw from "misr-bindgen/misr/raw";
import { packMapInfo, packTimeMetaData, recordOf } from "./support/by-hand.js";
import { GRANULE } from "./support/granule.js";
import { perCall, withToolkit } from "./support/measure.js";

const USUAL = "koffi with objects and `_Out_`";
const TUNED = "koffi with reused memory";
const PACKED = "koffi with a hand-written encoder";
const ENCODED = "koffi with bytes encoded once";

const DOUBLE = "double";
const OUT = koffi.out(koffi.pointer(DOUBLE));
const ADDRESS = "void *";
const byHand = (library, name, result, ...params) =>
  koffi.load(library.file).func(name, result, params);
const toolkit = (name, ...params) => byHand(misr.library, name, "int", ...params);
const plain = (value) => JSON.parse(JSON.stringify(value));

function succeed(status) {
  if (status !== 0) throw new Error(`status ${status}`);
}

/** The expert's outputs. koffi takes an address more quickly than it takes a typed array. */
const cells = new Float64Array(new ArrayBuffer(256));
const [FIRST, SECOND] = [0n, 8n].map((offset) => koffi.address(cells) + offset);

/** A row for each baseline, once all the answers agree. */
function compare(work, ours, baselines) {
  for (const theirs of Object.values(baselines)) deepStrictEqual(plain(ours(1)), plain(theirs(1)));
  const times = perCall({ ours, ...baselines });
  return Object.keys(baselines).map((baseline) => ({
    work,
    baseline,
    ours: times.ours,
    theirs: times[baseline],
  }));
}

function hamfor() {
  gctp.hamforint(6370997, 0, 0, 0);
  const [usual, tuned] = [OUT, ADDRESS].map((out) =>
    byHand(gctp.library, "hamfor", "long", DOUBLE, DOUBLE, out, out),
  );
  return compare("GCTP's `hamfor`", (i) => gctp.hamfor(i * 1e-6, 0.5), {
    [USUAL](i) {
      const [x, y] = [[0], [0]];
      succeed(usual(i * 1e-6, 0.5, x, y));
      return { x: x[0], y: y[0] };
    },
    [TUNED](i) {
      succeed(tuned(i * 1e-6, 0.5, FIRST, SECOND));
      return { x: cells[0], y: cells[1] };
    },
  });
}

function ddToRad() {
  const [usual, tuned] = [OUT, ADDRESS].map((out) => toolkit("MtkDdToRad", DOUBLE, out));
  return compare("`ddToRad`", (i) => misr.ddToRad(i * 1e-3), {
    [USUAL](i) {
      const rad = [0];
      succeed(usual(i * 1e-3, rad));
      return rad[0];
    },
    [TUNED](i) {
      succeed(tuned(i * 1e-3, FIRST));
      return cells[0];
    },
  });
}

function setRegionByLatLonExtent() {
  const [usual, tuned] = [koffi.out(koffi.pointer(raw.MTKt_Region)), ADDRESS].map((out) =>
    toolkit("MtkSetRegionByLatLonExtent", DOUBLE, DOUBLE, DOUBLE, DOUBLE, "str", out),
  );
  const ours = (i) => misr.setRegionByLatLonExtent(30, i * 1e-4, 100, 200, "km");
  return compare("`setRegionByLatLonExtent`", ours, {
    [USUAL](i) {
      const region = {};
      succeed(usual(30, i * 1e-4, 100, 200, "km", region));
      return region;
    },
    [TUNED](i) {
      succeed(tuned(30, i * 1e-4, 100, 200, "km", FIRST));
      return {
        geo: { ctr: { lat: cells[0], lon: cells[1] } },
        hextent: { xlat: cells[2], ylon: cells[3] },
      };
    },
  });
}

function lsToSomXY() {
  const instance = misr.snapToGrid(37, 275, misr.setRegionByPathBlockRange(37, 65, 68));
  const [object, forKoffi] = [plain(instance), {}];
  raw.MtkSnapToGrid(37, 275, plain(misr.setRegionByPathBlockRange(37, 65, 68)), forKoffi);
  const record = recordOf(raw.MTKt_MapInfo.size, packMapInfo);
  const usual = toolkit("MtkLSToSomXY", raw.MTKt_MapInfo, "float", "float", OUT, OUT);
  const native = toolkit("MtkLSToSomXY", record.type, "float", "float", ADDRESS, ADDRESS);
  const tuned = (map, i) => {
    succeed(native(map, i & 511, 20, FIRST, SECOND));
    return { somX: cells[0], somY: cells[1] };
  };
  const encoded = record.encodedOnce(object);
  return [
    ...compare("`lsToSomXY`, plain object", (i) => misr.lsToSomXY(object, i & 511, 20), {
      [USUAL](i) {
        const [x, y] = [[0], [0]];
        succeed(usual(forKoffi, i & 511, 20, x, y));
        return { somX: x[0], somY: y[0] };
      },
      [PACKED]: (i) => tuned(record.encode(object), i),
    }),
    ...compare("`lsToSomXY`, instance", (i) => misr.lsToSomXY(instance, i & 511, 20), {
      [ENCODED]: (i) => tuned(encoded, i),
    }),
  ];
}

function pixelTime() {
  const instance = misr.timeMetaRead(GRANULE);
  const [object, forKoffi] = [plain(instance), {}];
  raw.MtkTimeMetaRead(GRANULE, forKoffi);
  const { somX, somY } = misr.blsToSomXY(37, 275, 66, 10, 1000);
  const record = recordOf(raw.MTKt_TimeMetaData.size, packTimeMetaData);
  const usual = toolkit("MtkPixelTime", raw.MTKt_TimeMetaData, DOUBLE, DOUBLE, "_Out_ char *");
  const native = toolkit("MtkPixelTime", record.type, DOUBLE, DOUBLE, ADDRESS);
  const text = Buffer.from(cells.buffer);
  const tuned = (times, i) => {
    succeed(native(times, somX + (i & 1023), somY, FIRST));
    return text.latin1Slice(0, 27);
  };
  const encoded = record.encodedOnce(object);
  const ours = (times) => (i) => misr.pixelTime(times, somX + (i & 1023), somY);
  return [
    ...compare("`pixelTime`, plain object", ours(object), {
      [USUAL](i) {
        const time = [" ".repeat(28)];
        succeed(usual(forKoffi, somX + (i & 1023), somY, time));
        return time[0];
      },
      [PACKED]: (i) => tuned(record.encode(object), i),
    }),
    ...compare("`pixelTime`, instance", ours(instance), { [ENCODED]: (i) => tuned(encoded, i) }),
  ];
}

export default async function rows() {
  const rows = hamfor();
  for (const measure of [ddToRad, setRegionByLatLonExtent, lsToSomXY, pixelTime])
    rows.push(await withToolkit({ work: `\`${measure.name}\``, baseline: "koffi" }, measure));
  return rows.flat();
}
