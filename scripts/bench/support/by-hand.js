// What an expert would write to pass the toolkit's large structs by value, with no checks.
import koffi from "koffi";

/** A struct as its bytes. koffi copies a decoded union more quickly than it reads any other form. */
export function recordOf(size, pack) {
  const type = koffi.union({ words: koffi.array("uint64", size / 8, "Typed") });
  const buffer = new ArrayBuffer(size);
  const views = {
    bytes: new Uint8Array(buffer),
    ints: new Int32Array(buffer),
    floats: new Float32Array(buffer),
    doubles: new Float64Array(buffer),
  };
  const reused = { words: new BigUint64Array(buffer) };
  return {
    type,
    encode(value) {
      pack(views, value);
      return reused;
    },
    encodedOnce(value) {
      pack(views, value);
      return koffi.decode(buffer, type);
    },
  };
}

export function packMapInfo({ ints, floats, doubles }, map) {
  const { som, geo, pp } = map;
  ints[0] = map.path;
  ints[1] = map.startBlock;
  ints[2] = map.endBlock;
  ints[3] = map.resolution;
  ints[4] = map.resfactor;
  ints[5] = map.nline;
  ints[6] = map.nsample;
  ints[7] = map.pixelcenter;
  ints[8] = som.path;
  let at = 5;
  for (const { x, y } of [som.ulc, som.ctr, som.lrc]) {
    doubles[at++] = x;
    doubles[at++] = y;
  }
  for (const { lat, lon } of [geo.ulc, geo.urc, geo.ctr, geo.lrc, geo.llc]) {
    doubles[at++] = lat;
    doubles[at++] = lon;
  }
  ints[42] = pp.path;
  at = 44;
  for (const code of [pp.projcode, pp.zonecode, pp.spherecode]) {
    ints[at++] = code;
    ints[at++] = code >> 31;
  }
  doubles.set(pp.projparam, 25);
  doubles.set(pp.ulc, 40);
  doubles.set(pp.lrc, 42);
  ints[88] = pp.nblock;
  ints[89] = pp.nline;
  ints[90] = pp.nsample;
  floats.set(pp.reloffset, 91);
  ints[270] = pp.resolution;
}

export function packTimeMetaData({ bytes, ints, doubles }, times) {
  const text = (at, size, value) => {
    for (let i = 0; i < size; i++) bytes[at + i] = i < value.length ? value.charCodeAt(i) : 0;
  };
  ints[0] = times.path;
  ints[1] = times.startBlock;
  ints[2] = times.endBlock;
  text(12, 3, times.camera);
  for (let block = 0; block < 181; block++) {
    ints[4 + block] = times.numberTransform[block];
    const coefficients = times.coeffLine[block];
    for (let cell = 0; cell < 2; cell++) {
      const at = 2 * block + cell;
      text(740 + 28 * at, 28, times.refTime[block][cell]);
      ints[2719 + at] = times.startLine[block][cell];
      ints[3081 + at] = times.numberLine[block][cell];
      for (let i = 0; i < 6; i++) doubles[1722 + 12 * block + 2 * i + cell] = coefficients[i][cell];
      doubles[3894 + at] = times.somCtrX[block][cell];
      doubles[4256 + at] = times.somCtrY[block][cell];
    }
  }
}
