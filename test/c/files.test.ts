import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import { readJson, readText } from "../../generator/text/read-text.js";
import { verifyModel } from "../../generator/verify/verify.js";
import { hasClang, withCompiler, writeFiles } from "./support.js";

const SAVED = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
};

const HEADERS = {
  "données (v2)/main é.h":
    '#include "sub dir/inner.h"\n/* Relevé */\nint read_it(sample *out);\n#define UNIT \\\n  "°C"\n',
  "données (v2)/sub dir/inner.h":
    '#pragma once\n#include "../last.h"\ntypedef struct {\n  float t[N]; // à 2 m\n} sample;\n',
  "données (v2)/last.h": "#define N 3\n",
};

const write = (save) =>
  writeFiles(Object.fromEntries(Object.entries(HEADERS).map(([name, text]) => [name, save(text)])));

describe.each(["gcc", ...(hasClang ? ["clang"] : [])])("headers, with %s", (compiler) => {
  const read = (header) => withCompiler(compiler, () => readHeader({ header }));
  const clean = read(write((text) => text));

  it("reads paths with spaces and accents", () => {
    expect(clean.model.constants.at(-1)).toMatchObject({ header: "main é.h", value: "°C" });
    expect([...clean.notes.comments.values()]).toEqual(["à 2 m", "Relevé"]);
  });

  it.each(Object.keys(SAVED))("gives the same result for %s, and changes no file", (form) => {
    const header = write(SAVED[form]);
    const bytes = readFileSync(header);
    const { model, notes } = read(header);
    expect(model).toEqual(clean.model);
    expect(notes.comments).toEqual(clean.notes.comments);
    expect(notes.locations.get("function:read_it")).toEqual({ file: header, line: 3 });
    expect(withCompiler(compiler, () => verifyModel(model, { header })).failures).toEqual([]);
    expect(readFileSync(header)).toEqual(bytes);
  });

  it("refuses UTF-16 that is included by its full path", () => {
    const wide = writeFiles({ "wide.h": SAVED["UTF-16 with no mark"]("#define A 1\n") });
    const marked = writeFiles({ "wide.h": SAVED["UTF-16"]("#define A 1\n") });
    for (const file of [wide, marked]) {
      expect(() => read(writeFiles({ "a.h": `#include "${file}"\n` }))).toThrow(
        `${file}: is UTF-16`,
      );
    }
  });

  it("names the user's own file for a fault in UTF-16", () => {
    const header = writeFiles({ "bad.h": SAVED["UTF-16"]("int a;\nint b(;\n") });
    expect(() => read(header)).toThrow(expect.objectContaining({ file: header, line: 2 }));
  });
});

describe("text and JSON", () => {
  it.each(Object.keys(SAVED))("reads %s", (form) => {
    const text = '{\n  "é": 1\n}\n';
    const file = writeFiles({ "a.json": SAVED[form](text) });
    expect(readText(file)).toBe(text);
    expect(readJson(file)).toEqual({ é: 1 });
  });

  it.each([
    ['{\n"a": 1,\n}', /a\.json:3: not valid JSON/],
    ["", /is empty/],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), /UTF-32/],
    [Buffer.from([0xff, 0xfe, 0x7b, 0, 0x7d]), /cut short/],
  ])("names the cause for bad file %#", (content, message) => {
    expect(() => readJson(writeFiles({ "a.json": content }))).toThrow(message);
  });
});
