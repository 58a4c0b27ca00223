import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hostTarget } from "../../generator/model/targets.js";
import { readJson } from "../../generator/text/read-text.js";
import { fixture } from "../support/paths.js";
import { byName, names, provedModel, values } from "./support.js";

const cases = readdirSync(fixture("c-cases"))
  .filter((file) => file.endsWith(".h"))
  .map((file) => file.slice(0, -2));
const extras = readJson(fixture("c-cases", "extras.json"));

const place = ({ offset, bitOffset, bitWidth }) => ({ offset, bitOffset, bitWidth });
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

describe.skipIf(hostTarget() !== "x86_64-linux-gnu")("gcc's recorded answers", () => {
  it.each(cases)("%s", (name) => {
    const model = provedModel({ header: fixture("c-cases", `${name}.h`) });
    const expected = readJson(fixture("c-cases", `${name}.expected.json`));
    const { signedBitfields = [], nonConstantMacros = [], linkNames = {} } = extras[name] ?? {};

    const complete = byName(model.records.filter(({ size }) => size !== undefined));
    expect({
      records: mapValues(complete, ({ size, align, fields }) => ({
        size,
        align,
        fields: mapValues(byName(fields), place),
      })),
      enumerators: values(model.enums.flatMap(({ enumerators }) => enumerators)),
      constants: mapValues(byName(model.constants), ({ kind, value }) => ({ [kind]: value })),
      functions: names(model.functions).sort(),
    }).toEqual({
      records: {},
      enumerators: {},
      constants: {},
      ...expected,
      functions: (expected.functions ?? []).toSorted(),
    });

    const signed = model.records.flatMap((record) =>
      record.fields
        .filter(({ bitWidth, type }) => bitWidth && type.signed)
        .map((field) => `${record.name}.${field.name}`),
    );
    expect(signed).toEqual(signedBitfields);
    expect(names(model.skipped)).toEqual(expect.arrayContaining(nonConstantMacros));
    expect(
      mapValues(
        byName(model.functions.filter(({ linkName }) => linkName)),
        ({ linkName }) => linkName,
      ),
    ).toEqual(linkNames);
  });
});
