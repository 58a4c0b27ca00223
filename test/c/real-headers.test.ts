import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, it } from "vitest";
import { sizeOf } from "../../generator/model/measure.js";
import { readSnapshot } from "../../generator/model/read-snapshot.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { headerArguments } from "../../generator/preprocess/run.js";
import { readJson } from "../../generator/text/read-text.js";
import { fixture, tempDir } from "../support/paths.js";
import { realHeaders } from "./real-headers.js";
import { byName, names, provedModel, values } from "./support.js";

/** The functions that gcc says these files declare. */
function declaredFunctions(request, files) {
  const list = join(tempDir(), "functions.txt");
  execFileSync("gcc", [
    "-w",
    "-fsyntax-only",
    "-aux-info",
    list,
    ...headerArguments(request),
    "-x",
    "c",
    "/dev/null",
  ]);
  const lines = readFileSync(list, "latin1").matchAll(
    /^\/\* (.+):\d+:\w+ \*\/ .*?(\w+)(?: \((?!\*)|;)/gm,
  );
  return [...lines].filter(([, file]) => files.has(basename(file))).map(([, , name]) => name);
}

function checkComplete(request, model) {
  const { records, enums, constants, functions } = model;
  const files = new Set([
    basename(request.header),
    ...[...records, ...enums, ...constants, ...functions].map(({ header }) => header),
  ]);
  const declared = new Set(declaredFunctions(request, files));
  const listed = new Set([...names(functions), ...names(model.skipped)]);
  expect([...declared].filter((name) => !listed.has(name))).toEqual([]);
  expect(names(functions).filter((name) => !declared.has(name))).toEqual([]);
  // Whatever is skipped is skipped for what it is, not because it could not be read.
  expect(
    model.skipped.filter(({ reason }) => !/macro|^static|^inline|^another name/.test(reason)),
  ).toEqual([]);
}

it.for(realHeaders)(
  "proves $name, and accounts for all its functions",
  ({ request, installed }, { skip }) => {
    skip(!installed, "the header is not installed");
    const model = provedModel(request);
    checkComplete(request, model);

    const snapshot = join(tempDir(), "abi.json");
    writeFileSync(snapshot, formatSnapshot(model));
    expect(readSnapshot(snapshot)).toStrictEqual(model);
  },
);

it("gives the MISR Toolkit the layouts that gcc recorded", ({ skip }) => {
  const header = join(process.env.MTKHOME ?? "", "include", "MisrToolkit.h");
  skip(!existsSync(header), "MTKHOME does not name an installed toolkit");
  const request = { header, lateIncludeDirs: [dirname(header), "/usr/include/hdf"] };
  const model = provedModel(request);
  const { version, structs, enums } = readJson(fixture("misr", "layouts.json"));
  checkComplete(request, model);
  skip(values(model.constants).MTK_VERSION !== version, `the layouts are of version ${version}`);

  const records = byName(model.records);
  for (const [name, { kind, header, size, align, fields }] of Object.entries(structs)) {
    if (header === "MisrCache.h") continue;
    expect(records[name]).toMatchObject({ kind, header, size, align });
    expect(
      records[name].fields.map((field) => [field.name, field.offset, sizeOf(field.type, model)]),
    ).toEqual(fields.map((field) => [field.name, field.offset, field.size]));
  }
  for (const [name, expected] of Object.entries(enums)) {
    expect(
      byName(model.enums)[name].enumerators.map((item) => [item.name, Number(item.value)]),
    ).toEqual(Object.entries(expected));
  }
});
