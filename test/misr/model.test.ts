import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as misr from "misr-bindgen/misr";
import * as raw from "misr-bindgen/misr/raw";
import { describe, expect, it } from "vitest";
import config from "../../headers/misr/binding.js";
import { fixture, root } from "../support/paths.js";
import { wrapperName } from "./support/names.js";

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));
const model = readJson(join(root, "headers", "misr", "abi.json"));
const layouts = readJson(fixture("misr", "layouts.json"));
const declared = Object.keys(readJson(fixture("misr", "signatures.json")));
const byName = (list, name) => list.find((entry) => entry.name === name);

describe("the snapshot, against gcc's answers", () => {
  // MisrToolkit.h does not include the cache's header.
  const records = Object.entries(layouts.structs).filter(([, r]) => r.header !== "MisrCache.h");
  const outline = ({ kind, size, align, header, fields }) => ({
    ...{ kind, size, align, header },
    fields: fields.map(({ name, offset }) => [name, offset]),
  });

  it.each(records)("lays out %s", (name, expected) => {
    expect(outline(byName(model.records, name))).toEqual(outline(expected));
  });

  it("has no other record that C can name", () => {
    const named = model.records.filter(({ spelling }) => spelling !== null);
    expect(named.map(({ name }) => name).sort()).toEqual(records.map(([name]) => name).sort());
    expect(byName(model.records, "MTKt_DataBuffer").size).toBe(48);
  });

  it("has the same enums", () => {
    const values = ({ enumerators }) =>
      Object.fromEntries(enumerators.map(({ name, value }) => [name, Number(value)]));
    expect(Object.fromEntries(model.enums.map((e) => [e.name, values(e)]))).toEqual(layouts.enums);
  });

  it("has the same 257 functions", () => {
    expect(model.functions.map(({ name }) => name).sort()).toEqual(declared.toSorted());
    expect(declared).toHaveLength(257);
  });
});

describe("coverage", () => {
  const functions = model.functions.map(({ name }) => name);
  const unwrapped = functions.filter((name) => typeof misr[wrapperName(name)] !== "function");

  it("has every function in the raw layer", () => {
    expect(functions.filter((name) => typeof raw[name] !== "function")).toEqual([]);
  });

  it("wraps every function, but for these reasons", () => {
    const reasons = {
      "the runtime frees memory": [
        "MtkCoreMetaDataFree",
        "MtkDataBufferFree",
        "MtkDataBufferFree3D",
        "MtkRegressionCoeffFree",
        "MtkStringListFree",
      ],
      "GCTP's own, which the gctp binding offers": ["for_init", "inv_init", "somfor", "sominv"],
      "the inner part of fileToGridListFid": ["GDinqgridfid"],
    };
    expect(unwrapped.toSorted()).toEqual(Object.values(reasons).flat().sort());
  });

  it("has a doc line for every wrapper, type and field", () => {
    const opaque = /DataBuffer|CoreMetaData/;
    const names = [
      ...functions.filter((name) => !unwrapped.includes(name)),
      ...[...model.records, ...model.enums].filter((type) => type.spelling).map(({ name }) => name),
      ...model.records
        .filter(({ name }) => !opaque.test(name))
        .flatMap(({ name, fields }) => fields.map((field) => `${name}.${field.name}`)),
    ];
    expect(names.filter((name) => !config.docs[name])).toEqual([]);
  });
});
