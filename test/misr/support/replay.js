// Replays calls recorded from the C library through the wrappers. Run as a program, it replays
// them all, which suits valgrind.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as misr from "misr-bindgen/misr";
import { camel, openersOf, wrapperName } from "./names.js";
import { departures } from "./departures.js";

const fixture = (name) => fileURLToPath(new URL(`../../fixtures/misr/${name}`, import.meta.url));
const read = (name) => JSON.parse(readFileSync(fixture(name), "utf8"));
const signatures = read("signatures.json");
const golden = read("golden.json");

const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  int32: Int32Array,
  float: Float32Array,
  double: Float64Array,
};
const ENUMERATORS = {
  MTK_TRUE: 1,
  MTKe_ORIGIN_UL: 0,
  MTKe_ORIGIN_UR: 1,
  MTKe_ORIGIN_LL: 2,
  MTKe_ORIGIN_LR: 3,
  MTKe_PIX_REG_CENTER: 0,
  MTKe_PIX_REG_CORNER: 1,
};
const typeName = (datatype) => datatype.replace("MTKe_", "");
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [camel(key), change(value)]));

function toArgument(value) {
  if (typeof value === "string" && value.startsWith("MTK")) {
    return ENUMERATORS[value] ?? misr.DataType[typeName(value)];
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if ("$call" in value) return toArgument(golden[value.$call].out[value.out]);
  if ("$from" in value) return misr.timeMetaRead(fixture(`granules/${value.filename}`));
  if (!("values" in value)) return mapValues(value, toArgument);
  const data = ARRAYS[typeName(value.datatype)].from(value.values);
  return misr.DataBuffer.from(data, [value.nline, value.nsample]);
}

function expectBuffer(actual, expected, at) {
  const { datatype, nblock, nline, nsample, values, rows, sum, probes = [] } = expected;
  const shape = expected.shape ?? [nblock, nline, nsample].filter((n) => n !== undefined);
  assert.equal(actual.datatype, misr.DataType[typeName(datatype)], `${at}.datatype`);
  assert.deepEqual(actual.shape, shape, `${at}.shape`);
  if (values) expectSame(actual.data, values, at);
  else if (rows) assert.deepEqual(actual.lines(), rows, at);
  else
    expectSame(
      actual.data.reduce((total, value) => total + value, 0),
      sum,
      `sum of ${at}`,
    );
  for (const probe of probes)
    expectSame(actual.get(...probe.at), probe.value, `${at}[${probe.at}]`);
}

function expectSame(actual, expected, at) {
  if (typeof expected === "number") {
    // Leaves room for another libm's last digits.
    const close = Math.abs(actual - expected) <= 1e-13 * Math.max(1, Math.abs(expected));
    assert(close, `${at} is ${actual}, not ${expected}`);
  } else if (typeof expected === "string") {
    assert.equal(actual, toArgument(expected), at);
  } else if (Array.isArray(expected)) {
    assert.equal(actual.length, expected.length, `${at}.length`);
    expected.forEach((value, i) => expectSame(actual[i], value, `${at}[${i}]`));
  } else if ("num_values" in expected) {
    assert.deepEqual({ ...actual }, { datatype: expected.datatype, values: expected.data }, at);
  } else if ("datatype" in expected) {
    expectBuffer(actual, expected, at);
  } else {
    const { byBlock = {}, ...fields } = expected;
    for (const [key, value] of Object.entries(fields)) {
      expectSame(actual[camel(key)], value, `${at}.${key}`);
    }
    for (const [block, arrays] of Object.entries(byBlock)) {
      for (const [key, value] of Object.entries(arrays)) {
        expectSame(actual[camel(key)][block], value, `${at}.${key}[${block}]`);
      }
    }
  }
}

function expectOutputs(actual, fn, out) {
  const counts = signatures[fn].params.filter((param) => param.isCount).map(({ name }) => name);
  const outputs = Object.entries(out).filter(([name]) => !counts.includes(name));
  if (outputs.length === 0) assert.equal(actual, undefined);
  else if (outputs.length === 1) expectSame(actual, outputs[0][1], outputs[0][0]);
  else expectSame(actual, Object.fromEntries(outputs), "result");
}

function replay(record, call) {
  const { fn, status, out, partialOut } = record;
  const departure = departures.find(({ when }) => when(record));
  if (departure?.throws) return assert.throws(call, departure.throws);
  if (departure) return expectOutputs(call(), fn, departure.out);
  if (status === 0 || status === "MTK_SUCCESS") {
    const result = call();
    expectOutputs(result, fn, out);
    return (result?.databuf ?? result)?.dispose?.();
  }
  assert.throws(call, (error) => {
    assert(error instanceof misr.MisrError, error);
    assert.equal(typeof status === "number" ? error.status : error.code, status);
    if (partialOut) expectOutputs(error.partial, fn, partialOut);
    return true;
  });
}

function argumentsOf({ fn, in: inputs }) {
  const { nelement, Size, ...given } = inputs; // eslint-disable-line @typescript-eslint/no-unused-vars
  const args = Object.values(given).map(toArgument);
  if (fn === "MtkDataBufferImport") args[3] = Int32Array.from(args[3]);
  return args;
}

function toCase(record, index, name, call) {
  const why = departures.find(({ when }) => when(record))?.why;
  return {
    title: `${index} ${name}${why ? `, which departs from C: ${why}` : ""}`,
    run: () => replay(record, call),
  };
}

export const goldenCases = golden.map((record, index) =>
  toCase(record, index, record.fn, () => misr[wrapperName(record.fn)](...argumentsOf(record))),
);

function callOnGranule(name, record, options) {
  const args = [...argumentsOf(record), ...options];
  if (!record.in.filename) return misr[wrapperName(name)](...args);
  const file = fixture(`granules/${args.shift()}`);
  if (!/(Fid|Ncid)$/.test(name)) return misr[wrapperName(name)](file, ...args);
  const handles = openersOf(name).map((open) => misr[open](file));
  try {
    return misr[wrapperName(name)](...handles, ...args);
  } finally {
    handles.forEach((handle) => handle.dispose());
  }
}

/** Each recorded call, then the same through the forms of its function that suit the file. */
export const granuleCases = read("granules/expected.json").flatMap((record, index) => {
  const { filename = "" } = record.in;
  const forms = filename.endsWith(".nc") ? ["NC", "Ncid"] : ["HDF", "Fid"];
  return [record.fn, ...forms.map((form) => record.fn + form)]
    .filter((name) => name in signatures)
    .map((name) => {
      const views = name.endsWith("id") && /^MtkRead/.test(name) ? [{ zeroCopy: true }] : [];
      return toCase(record, index, name, () => callOnGranule(name, record, views));
    });
});

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const cases = [...goldenCases, ...granuleCases];
  for (const { run } of cases) run();
  console.log(`${cases.length} calls replayed`);
}
