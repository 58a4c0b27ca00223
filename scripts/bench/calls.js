// Checked wrappers against koffi as people write it by hand, with objects and `_Out_`.
import { deepStrictEqual } from "node:assert";
import koffi from "koffi";
import * as gctp from "misr-bindgen/gctp";
import * as misr from "misr-bindgen/misr";
import * as raw from "misr-bindgen/misr/raw";
import { GRANULE, race, withToolkit } from "./support/measure.js";

const out = (type) => koffi.out(koffi.pointer(type));
const byHand = (library, name, result, params) =>
  koffi.load(library.file).func(name, result, params);
const plain = (value) => JSON.parse(JSON.stringify(value));

/** The time of one call of each. The argument changes from call to call, and the answers must agree. */
function perCall(counts, calls) {
  deepStrictEqual(plain(calls.ours(1)), plain(calls.theirs(1)));
  const loops = Object.entries(calls).map(([key, call]) => {
    // A loop of its own for each, so that no call site is shared. The result is kept, so it is really made.
    const loop = new Function(
      "call",
      "count",
      "kept",
      `for (let i = 0; i < count; i++) kept[i & 7] = call(i); // ${key} ${call}`.replaceAll(
        "\n",
        " ",
      ),
    );
    return [key, () => loop(call, counts[key], [])];
  });
  const { ours, theirs } = race(25, Object.fromEntries(loops));
  return { ours: ours / counts.ours, theirs: theirs / counts.theirs };
}

function hamfor() {
  gctp.hamforint(6370997, 0, 0, 0);
  const native = byHand(gctp.library, "hamfor", "long", [
    "double",
    "double",
    out("double"),
    out("double"),
  ]);
  const theirs = (i) => {
    const [x, y] = [[0], [0]];
    native(i * 1e-6, 0.5, x, y);
    return { x: x[0], y: y[0] };
  };
  return perCall({ ours: 1e5, theirs: 2e4 }, { ours: (i) => gctp.hamfor(i * 1e-6, 0.5), theirs });
}

function ddToRad() {
  const native = byHand(misr.library, "MtkDdToRad", "int", ["double", out("double")]);
  const theirs = (i) => {
    const rad = [0];
    native(i * 1e-3, rad);
    return rad[0];
  };
  return perCall({ ours: 2e5, theirs: 4e4 }, { ours: (i) => misr.ddToRad(i * 1e-3), theirs });
}

function setRegionByLatLonExtent() {
  const native = byHand(misr.library, "MtkSetRegionByLatLonExtent", "int", [
    "double",
    "double",
    "double",
    "double",
    "str",
    out(raw.MTKt_Region),
  ]);
  const theirs = (i) => {
    const region = {};
    native(30, i * 1e-4, 100, 200, "km", region);
    return region;
  };
  return perCall(
    { ours: 5e4, theirs: 1e4 },
    { ours: (i) => misr.setRegionByLatLonExtent(30, i * 1e-4, 100, 200, "km"), theirs },
  );
}

function lsToSomXY() {
  const region = misr.setRegionByPathBlockRange(37, 65, 68);
  const [mapinfo, object] = [misr.snapToGrid(37, 275, region), {}];
  raw.MtkSnapToGrid(37, 275, plain(region), object);
  const native = byHand(misr.library, "MtkLSToSomXY", "int", [
    raw.MTKt_MapInfo,
    "float",
    "float",
    out("double"),
    out("double"),
  ]);
  const theirs = (i) => {
    const [x, y] = [[0], [0]];
    native(object, i & 511, 20, x, y);
    return { somX: x[0], somY: y[0] };
  };
  return perCall(
    { ours: 5e4, theirs: 3e3 },
    { ours: (i) => misr.lsToSomXY(mapinfo, i & 511, 20), theirs },
  );
}

function pixelTime() {
  const [times, object] = [misr.timeMetaRead(GRANULE), {}];
  raw.MtkTimeMetaRead(GRANULE, object);
  const { somX, somY } = misr.blsToSomXY(37, 275, 66, 10, 1000);
  const native = byHand(misr.library, "MtkPixelTime", "int", [
    raw.MTKt_TimeMetaData,
    "double",
    "double",
    "_Out_ char *",
  ]);
  const theirs = (i) => {
    const text = [" ".repeat(28)];
    native(object, somX + i, somY, text);
    return text[0];
  };
  return perCall(
    { ours: 5e3, theirs: 100 },
    { ours: (i) => misr.pixelTime(times, somX + i, somY), theirs },
  );
}

export default async function rows() {
  const row = (work, faster) => ({
    work,
    baseline: "koffi with objects and `_Out_`",
    goal: { faster },
  });
  const rows = [{ ...row("GCTP `hamfor`", 3), ...hamfor() }];
  for (const [measure, faster] of [
    [ddToRad, 3],
    [setRegionByLatLonExtent, 5],
    [lsToSomXY, 10],
    [pixelTime, 40],
  ]) {
    rows.push(await withToolkit(row(`\`${measure.name}\``, faster), measure));
  }
  return rows;
}
