import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError } from "../../generator/errors.js";
import { hostTarget, parseTarget } from "../../generator/model/targets.js";
import { findCompiler } from "../../generator/preprocess/compiler.js";
import { runCompiler } from "../../generator/preprocess/run.js";
import { readHeader } from "../../generator/read-header.js";
import { modelOf, reasons, values, withCompiler, withEnvironment, writeHeader } from "./support.js";

const lines = (count, make) =>
  Array.from({ length: count }, (_, index) => `${make(index + 1, index)}\n`).join("");

describe("a faulty header", () => {
  it.each([
    ['int a;\n#include "absent.h"', 2, "cannot find the included file absent.h"],
    ["\n\n#error wrong platform", 3, "wrong platform"],
    ["int a;\nint b(int;\nint c;", 2, "expected"],
    ["struct s {\n  int a\n  int b;\n};", 3, "expected"],
    ["int a;\nmystery b(void);", 2, "unknown type name"],
    ["struct s { int a; };\nstruct s { int a; };", 2, "redefinition"],
    ["int f(int);\nlong f(int);", 2, "conflicting types"],
    ["struct s { int a; char a; };", 1, "duplicate member"],
    ["struct s { struct s self; };", 1, "incomplete type"],
    ["struct s { char a : 9; };", 1, "exceeds"],
    ["extern char a[-1];", 1, "negative"],
    ["int a;\n#define\u00a0B 1", 2, "U+00A0"],
    ["int a;\n{ int b;", 2, "expected"],
    ["int a;\n/* never closed", 2, "unterminated"],
    ['extern "C" { int f(void); }', 1, "expected"],
    ["#pragma scalar_storage_order big-endian\nstruct s { int a; };", 1, "not supported"],
  ])("%j is refused with its place and cause", (source, line, cause) => {
    const header = writeHeader(`${source}\n`);
    const expected = {
      name: "InputError",
      file: header,
      line,
      message: expect.stringContaining(cause),
    };
    expect(() => withCompiler("gcc", () => readHeader({ header }))).toThrow(
      expect.objectContaining(expected),
    );
  });

  it("is refused if it is missing or a folder", () => {
    const header = writeHeader("");
    expect(() => readHeader({ header: `${header}x` })).toThrow("sample.hx: no such file");
    expect(() => readHeader({ header: dirname(header) })).toThrow("is a folder");
    expect(() => readHeader({ header, defines: ["1A"] })).toThrow("NAME=VALUE");
  });
});

describe("the compiler", () => {
  it("comes from CC, with its arguments", () => {
    expect(withCompiler("gcc '-DA=b c'", findCompiler)).toMatchObject({
      command: "gcc",
      args: ["-DA=b c"],
      version: expect.stringMatching(/\d+\.\d+/),
    });
  });

  it("is reported when it is missing", () => {
    expect(() => withCompiler("no-such-cc", findCompiler)).toThrow('"no-such-cc", named by CC');
    const foreign =
      hostTarget() === "arm64-apple-darwin" ? "x86_64-linux-gnu" : "arm64-apple-darwin";
    expect(() => withEnvironment({ CC: "", PATH: "" }, findCompiler)).toThrow("no C compiler");
    expect(() => withEnvironment({ CC: "", PATH: "" }, () => findCompiler(foreign))).toThrow(
      "needs clang",
    );
  });

  it.each([
    "gcc -fshort-enums",
    `gcc -f${process.arch === "x64" ? "un" : ""}signed-char`,
    "true",
    "false",
  ])("is refused as %s", (compiler) => {
    expect(() => withCompiler(compiler, () => modelOf("int a;"))).toThrow(InputError);
  });

  it("takes the usual names for targets", () => {
    expect(
      [
        "linux-x64",
        "aarch64-unknown-linux-gnu",
        "darwin-arm64",
        "aarch64-apple-darwin23.1",
        "x86_64-pc-windows-msvc",
        "win64",
      ].map(parseTarget),
    ).toEqual([
      "x86_64-linux-gnu",
      "aarch64-linux-gnu",
      "arm64-apple-darwin",
      "arm64-apple-darwin",
      "x86_64-windows-msvc",
      "x86_64-windows-msvc",
    ]);
    for (const text of [
      "x86_64-pc-windows-gnu",
      "x86_64-linux-gnux32",
      "i686-linux-gnu",
      "linux",
      "",
    ])
      expect(() => parseTarget(text)).toThrow("unknown target");
  });
});

describe("limits", () => {
  const doubling = `#define M0 1 +\n${lines(40, (n, before) => `#define M${n} M${before} M${before}`)}`;

  it.each([
    ["preprocessed size", `#define M0 "${"x".repeat(50_000)}"\n${doubling.slice(15)}M12`, /32 MiB/],
    [
      "brackets",
      `int a[${"(".repeat(300)}1${")".repeat(300)}];`,
      /:1: brackets nest deeper than the limit of 256/,
    ],
    ["pointers", `int ${"*".repeat(50_000)}p;`, /:1: .* limit of 256/],
    [
      "typedefs",
      `typedef int t0;\n${lines(300, (n, before) => `typedef t${before} t${n};`)}`,
      /limit of 256/,
    ],
    [
      "a type's parts",
      `typedef int t0;\n${lines(40, (n, before) => `typedef void (*t${n})(t${before}, t${before});`)}`,
      /limit of 10000 parts/,
    ],
    ["all macros", doubling, /limit of \d+ tokens/],
    ["includes", '#include "sample.h"', /nested/],
  ])("refuses too much of %s", (_, source, message) => {
    expect(() => modelOf(source)).toThrow(message);
  });

  it("stops a preprocessor that does not finish", () => {
    const source = `${doubling}#if M40 1\n#endif`;
    expect(() =>
      runCompiler(findCompiler(), ["-E"], { header: "a.h", source, seconds: 1 }),
    ).toThrow("a.h: the C compiler passed the limit of 1 seconds");
  });

  it("skips one macro that is too large or too deep, and keeps the rest", () => {
    const model = modelOf(
      `${doubling}#define DEEP ${"-(".repeat(5000)}1${")".repeat(5000)}\n#define FINE 1`,
      { exclude: ["M?", "M[1-3]?"] },
    );
    expect(reasons(model)).toEqual({
      M40: expect.stringContaining("limit"),
      DEEP: expect.stringContaining("limit"),
    });
    expect(values(model.constants)).toEqual({ FINE: "1" });
  });

  it("has no limit on chains of macros or of records", () => {
    const model = modelOf(
      `#define E0 0\nstruct s0 { char a; };\n${lines(3000, (n, before) => `#define E${n} (E${before} + 1)\nstruct s${n} { struct s${before} a; char b; };`)}`,
    );
    expect(model.constants.at(-1).value).toBe("3000");
    expect(model.records.at(-1).size).toBe(3001);
  });
});
