import { describe, expect, it } from "vitest";
import { alignOf, sizeOf } from "../../generator/model/measure.js";
import { readSnapshot } from "../../generator/model/read-snapshot.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { modelOf, values, writeFiles } from "./support.js";

const model = modelOf(`
  enum mode { OFF, ON };
  struct inner { short a[3]; };
  struct outer { struct inner in[2]; enum mode mode : 2; _Complex double z; };
  int call(struct outer *first, int second);
  #define TABLE { -0.0, 1e300 }
  #define TEXT "a\\n\\"b"
  #define IN_SIZE sizeof(struct inner[2])
  #define Z_ALIGN _Alignof(_Complex double)`);
const read = (text) => readSnapshot(writeFiles({ "abi.json": text }));

it("reads back what it wrote", () => {
  expect(read(formatSnapshot(model))).toStrictEqual(model);
});

it("writes the same bytes whatever the order of keys, with one item on each line", () => {
  const reversed = (value) => {
    if (Array.isArray(value)) return value.map(reversed);
    return typeof value === "object" && value
      ? Object.fromEntries(
          Object.entries(value)
            .reverse()
            .map(([key, item]) => [key, reversed(item)]),
        )
      : value;
  };
  expect(formatSnapshot(reversed(model))).toBe(formatSnapshot(model));
  const starts = formatSnapshot(model).match(/(?<=^ +\{ "name": ")\w+/gm);
  expect(starts).toEqual(
    "inner a outer in mode z mode OFF ON TABLE TEXT IN_SIZE Z_ALIGN call first second".split(" "),
  );
});

it("measures types", () => {
  const [array, , complex] = model.records[1].fields.map(({ type }) => type);
  expect([
    sizeOf(array, model),
    alignOf(array, model),
    sizeOf(complex, model),
    alignOf(complex, model),
  ]).toEqual([12, 2, 16, 8]);
  expect(values(model.constants)).toMatchObject({ IN_SIZE: "12", Z_ALIGN: "8" });
});

describe("an invalid snapshot", () => {
  it.each([
    [(m) => (m.format = 3), "has format 3"],
    [(m) => (m.target = "vax"), "target"],
    [(m) => delete m.functions, "functions"],
    [(m) => (m.functions[0].name = "a(); b"), "functions[0].name: expected a C identifier"],
    [(m) => (m.records[0].spelling = "int; int"), "records[inner].spelling"],
    [(m) => (m.records[0].header = "../a.h"), "base name"],
    [(m) => (m.records[0].fields[0].offset = "0"), "records[inner].fields[a].offset"],
    [(m) => (m.records[0].fields[0].offset = 2), "inner.a ends after its record"],
    [(m) => (m.records[0].align = 3), "power of two"],
    [(m) => (m.records[1].fields[1].bitWidth = 33), "wider than its type"],
    [(m) => (m.records[1].fields[1].offset = 0), "needs either offset"],
    [(m) => m.records.shift(), "uses the record inner, which is not listed"],
    [(m) => m.enums.shift(), "uses the enum mode"],
    [(m) => m.functions.push(m.functions[0]), "call is listed twice"],
    [
      (m) => (m.records[0].fields[0].type = { kind: "record", name: "outer" }),
      "hold themselves by value",
    ],
    [(m) => (m.enums[0].enumerators[0].value = "1 + 1"), "whole number"],
    [(m) => (m.enums[0].enumerators[0].value = "-1"), "cannot hold"],
    [(m) => (m.functions[0].params[1].type.size = 8), "int is 4 bytes"],
    [(m) => (m.records[1].fields[1].type.size = 2), "disagrees with the enum mode"],
    [
      (m) => (m.constants[0].value = JSON.parse("[".repeat(2000) + "]".repeat(2000))),
      "nests deeper",
    ],
  ])("is refused: %#, %s", (damage, cause) => {
    const copy = structuredClone(model);
    damage(copy);
    expect(() => read(JSON.stringify(copy))).toThrow(
      expect.objectContaining({ name: "InputError", message: expect.stringContaining(cause) }),
    );
  });

  it.each(["null", "[]", '{ "name": "a-package" }'])("is refused: %s", (text) => {
    expect(() => read(text)).toThrow("not a valid ABI snapshot");
  });
});
