import { describe, expect, it } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import { verifyModel } from "../../generator/verify/verify.js";
import { hasClang, writeHeader } from "./support.js";

/** Each line is a subject, as the model has it and as the compiler then finds it. */
const CHANGES = [
  ["grown", "struct grown { int a; };", "struct grown { int a, b; };"],
  ["realigned", "struct realigned { char a[8]; };", "struct realigned { _Alignas(8) char a[8]; };"],
  ["swapped", "struct swapped { int a, b; };", "struct swapped { int b, a; };"],
  ["retyped", "struct retyped { int a; };", "struct retyped { float a; };"],
  ["renamed", "struct renamed { int a; };", "struct renamed { int b; };"],
  ["moved", "struct moved { int : 1, a : 3; };", "struct moved { int : 2, a : 3; };"],
  ["widened", "struct widened { int a : 3; };", "struct widened { int a : 4; };"],
  ["resigned", "struct resigned { int a : 3; };", "struct resigned { unsigned a : 3; };"],
  [
    "nest.in",
    "struct nest { struct { int a, b; } in[2]; };",
    "struct nest { struct { int b, a; } in[2]; };",
  ],
  ["counted", "enum counted { A, B };", "enum counted { B, A };"],
  ["INTEGER", "#define INTEGER -1", "#define INTEGER 18446744073709551615u"],
  ["TYPED", "#define TYPED 1", "#define TYPED 1L"],
  ["REAL", "#define REAL 0.1", "#define REAL 0.1f"],
  ["TEXT", '#define TEXT "ab"', '#define TEXT "abc"'],
  ["TABLE", "#define TABLE { { 1, 2 }, { 3 } }", "#define TABLE { { 1, 2 }, { 3, 4 } }"],
  ["STORED", "static const int STORED[] = { 1, 2 };", "static const int STORED[] = { 1, 3 };"],
  ["REMOVED", "#define REMOVED 1", ""],
  ["argument", "int argument(int *a);", "int argument(const int *a);"],
  ["result", "int result(void);", "long long result(void);"],
  ["back", "void back(void (*f)(float));", "void back(void (*f)(double));"],
  ["vanished", "int vanished(void);", ""],
  ["variable", "extern int variable[2];", "extern int variable[3];"],
];
const STEADY = "struct steady { int a : 2; char b; };\nint kept(struct steady s);\n#define b 1\n";

describe.each([undefined, ...(hasClang ? ["x86_64-windows-msvc", "arm64-apple-darwin"] : [])])(
  "for the target %s",
  (target) => {
    const [before, after] = [1, 2].map((column) =>
      writeHeader(CHANGES.map((change) => `${change[column]}\n`).join("") + STEADY),
    );
    const { model } = readHeader({ header: before, target });

    it("confirms the right model", () => {
      expect(verifyModel(model, { header: before }).failures).toEqual([]);
    });

    it("finds every kind of difference, and nothing else", () => {
      const { failures } = verifyModel(model, { header: after });
      expect(new Set(failures.map(({ subject }) => subject))).toEqual(
        new Set(CHANGES.map(([subject]) => subject)),
      );
      expect(failures).toContainEqual({
        subject: "grown",
        message: "the model says its size is 4, but the compiler says 8",
      });
    });

    it("blames a broken header on the header", () => {
      expect(() => verifyModel(model, { header: writeHeader("\nint a(;") })).toThrow(
        /sample\.h:2: /,
      );
    });
  },
);
