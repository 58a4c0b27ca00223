import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { spellFunction, spellType } from "../../generator/model/spell.js";
import { hostTarget, TARGET_NAMES } from "../../generator/model/targets.js";
import { root } from "../support/paths.js";
import {
  byName,
  hasClang,
  names,
  proved,
  provedModel,
  reasons,
  values,
  withCompiler,
} from "./support.js";

const setups = [
  { compiler: "gcc", target: hostTarget() },
  ...(hasClang ? TARGET_NAMES : []).map((target) => ({ compiler: "clang", target })),
];

describe.each(setups)("with $compiler for $target", ({ compiler, target }) => {
  const read = (name) =>
    withCompiler(compiler, () =>
      provedModel({ header: join(root, "test/c/headers", name), target }),
    );

  it("lays out every record", () => {
    const model = read("layout.h");
    expect(model.skipped).toEqual([]);
    expect(model.records.filter(({ size }) => size === undefined)).toEqual([]);
  });

  it("evaluates every constant", () => {
    const model = read("constants.h");
    expect(model.skipped.filter(({ reason }) => reason !== "function-like macro")).toEqual([]);
    expect(names(model.constants)).not.toContain("GONE");
    expect(values(model.constants)).toMatchObject({
      WRAPPED: "4294967295",
      MINUS_ZERO: "-0",
      INFINITE: "-Infinity",
      RESTORED: "1",
      SAME: "4",
      HIDDEN: "6",
      LONG_MIXED: target === "x86_64-windows-msvc" ? "0" : "1",
      HIGH_CHAR: target === "aarch64-linux-gnu" ? "255" : "-1",
      UTF8: "été",
      GRID: [
        [1, 2, 0],
        [-3, 0, 0],
      ],
    });
  });

  it("reads every declaration", () => {
    const model = read("declarations.h");
    expect(
      Object.keys(reasons(model))
        .filter((name) => !/^[A-Z]/.test(name))
        .sort(),
    ).toEqual(["inlined", "old_style", "per_thread", "private", "state"]);
    expect(names(model.records)).toEqual([
      "handle.target",
      "node.extra",
      "node",
      "stat",
      "twin",
      "struct twin",
      "settings.type",
      "newcomer",
    ]);
    expect(model.variables.map(({ name, type }) => `${name}: ${spellType(type)}`)).toEqual([
      "one: int",
      "two: int *",
      "four: int (*)[4]",
      "five: int (*[5])(int)",
      "labels: const char *const[2]",
      "settings: settings.type",
    ]);
    const functions = byName(model.functions);
    expect(functions.relabelled.linkName).toBe("other_name");
    const spelled = (name) => spellFunction(functions[name], { typedefs: true });
    expect(
      ["rows", "hidden", "qualified", "pick", "later", "bracketed", "print", "température"].map(
        spelled,
      ),
    ).toEqual([
      "void rows(int n, double (*matrix)[], double pair[2], double (*grid)[3], triple point)",
      "void hidden(int COLOUR_BLUE, char *text)",
      "void qualified(volatile int *a, char *b, char *__restrict *c, int d[2])",
      "int (*pick(int which))(double)",
      "int later(int known)",
      "count bracketed(count value, count (*)(count))",
      "int print(const char *format, ...)",
      "int température(double degrés)",
    ]);
  });
});

describe("what is valid C but not modelled", () => {
  it("leaves a record without a layout, and keeps pointers to it", () => {
    const model = proved(`
      typedef int __attribute__((aligned(1))) loose;
      typedef struct { loose bits : 3; } odd;
      struct holder { odd inside; };
      void by_pointer(odd *item);`);
    expect(model.records.map(({ size }) => size)).toEqual([undefined, undefined]);
    expect(reasons(model)).toEqual({
      odd: expect.stringContaining("realigned"),
      holder: expect.stringContaining("odd, which could not be read"),
    });
    expect(names(model.functions)).toEqual(["by_pointer"]);
  });

  it("skips a declaration and what depends on it, each with a reason", () => {
    const model = proved(`
      typedef char odd[_Generic(0, int: 2)];
      odd *first(void), *second(void);
      int fine(void);`);
    expect(reasons(model)).toEqual({
      odd: expect.stringContaining("_Generic"),
      first: expect.stringContaining("needs the type odd"),
      second: expect.stringContaining("needs the type odd"),
    });
    expect(names(model.functions)).toEqual(["fine"]);
  });

  it("skips a typedef that changes its alignment", () => {
    const model = proved(
      "typedef struct s { int a; } t; typedef struct s t __attribute__((aligned(16))); struct u { char a; t b; };",
    );
    expect(Object.keys(reasons(model))).toEqual(["t", "u"]);
    expect(model.records[0]).toMatchObject({ name: "s", align: 4 });
  });

  it("gives no value to a macro that has none", () => {
    const macros = {
      LINE: "__LINE__",
      DATE: "__DATE__",
      ZERO: "(1 / 0)",
      SHIFT: "(1 << 40)",
      NARROW: "((char)1e9)",
      CALL: "get()",
      ERRNO: "(*where)",
      WIDE: 'L"w"',
      OPEN: "ID(1",
      LOOP: "(LOOP + 1)",
      LIST: "1, 2",
      BIG: "{ 9007199254740993 }",
      NONE: "((void *)0)",
    };
    const model = proved(
      `int get(void); extern int *where;\n#define ID(x) x\n${Object.entries(macros)
        .map((entry) => `#define ${entry.join(" ")}\n`)
        .join("")}`,
    );
    expect(model.constants).toEqual([]);
    expect(names(model.skipped)).toEqual(["ID", ...Object.keys(macros)]);
  });
});

describe("dialects", () => {
  it.runIf(process.arch === "x64")("records a calling convention wherever it is written", () => {
    const { functions, variables } = proved(`
      #define WIN __attribute__((ms_abi))
      WIN int a(int); int WIN b(int); int *WIN c(int); int d(int) WIN;
      __attribute__((sysv_abi)) int plain(int);
      extern int (WIN *hook)(int);`);
    expect(functions.map(({ convention }) => convention)).toEqual([
      "ms_abi",
      "ms_abi",
      "ms_abi",
      "ms_abi",
      undefined,
    ]);
    expect(variables[0].type.to.convention).toBe("ms_abi");
  });

  it("follows #pragma redefine_extname", () => {
    expect(proved("#pragma redefine_extname old new\nint old(void);").functions[0].linkName).toBe(
      "new",
    );
  });

  it.runIf(hasClang)("reads Microsoft's keywords", () => {
    const model = proved(
      `__declspec(align(16)) struct wide { unsigned __int64 a; };
       struct inner { short b; };
       struct outer { char c; struct inner; };
       __declspec(dllimport noalias) long __stdcall call(int (__cdecl *back)(void), size_t n);
       #define BIG 5ui64`,
      { target: "x86_64-windows-msvc" },
    );
    expect(model.skipped).toEqual([]);
    expect(names(byName(model.records).outer.fields)).toEqual(["c", "b"]);
    expect(model.functions[0].returns.size).toBe(4);
  });

  it.runIf(hasClang)("reads an enum with a fixed type", () => {
    const model = withCompiler("clang", () =>
      proved(
        "enum level : unsigned char { LOW, HIGH = 255 }; struct s { enum level a; enum level : 2; };",
      ),
    );
    expect(model.enums[0]).toMatchObject({ size: 1, signed: false });
  });

  it.runIf(hasClang)("drops the assembler's underscore from a macOS label", () => {
    const { functions } = proved('int open_it(void) __asm("_open_it$INODE64");', {
      target: "arm64-apple-darwin",
    });
    expect(functions[0].linkName).toBe("open_it$INODE64");
  });
});
