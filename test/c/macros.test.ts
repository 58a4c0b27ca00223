import { describe, expect, it } from "vitest";
import { unbound } from "../../generator/model/unbound.js";
import { readHeader } from "../../generator/read-header.js";
import { byName, modelOf, names, proved, reasons, writeHeader } from "./support.js";

const targets = ({ aliases = [] }) => Object.fromEntries(aliases.map(({ name, of }) => [name, of]));
const warningsOf = (source) => readHeader({ header: writeHeader(source) }).notes.warnings;

describe("a macro with a declaration's name", () => {
  it("leads to the other symbol and its signature, through any chain", () => {
    const { functions, variables } = proved(`
      int scale(int x); long scale_v2(long y, int by);
      int turn(int angle); int turn_v2(int) __asm__("turn_2020");
      int call(int x); int call_v2(int x);
      extern int level; extern long level_v2;
      int same(void);
      #define VERSIONED(name) name##_v2
      #define scale VERSIONED(scale)
      #define turn (turn_v2)
      #define call(x) (call_v2((x)))
      #define level level_v2
      #define same same`);
    const found = byName(functions);
    expect(found.scale).toMatchObject({ linkName: "scale_v2", returns: { name: "long" } });
    expect(names(found.scale.params)).toEqual(["y", "by"]);
    expect(found.turn).toMatchObject({ linkName: "turn_2020", params: [{ name: "angle" }] });
    expect(found.call.linkName).toBe("call_v2");
    expect(found.same.linkName).toBeUndefined();
    expect(variables[0]).toMatchObject({ name: "level", linkName: "level_v2", type: { size: 8 } });
  });

  it("counts only as it stands after the header", () => {
    const { functions } = proved("int a(void); int b(void);\n#define a b\n#undef a");
    expect(functions.map(({ linkName }) => linkName)).toEqual([undefined, undefined]);
  });

  it("may lead to another library", () => {
    const { functions } = proved("#include <stdlib.h>\nint size(int);\n#define size abs");
    expect(functions).toMatchObject([{ name: "size", linkName: "abs" }]);
  });

  it("never leaves the old symbol to be called in silence", () => {
    const source = `int a(int); int b(int); int c(int); int with(int, int); extern int (*table)(int);
      static inline int quick(int x) { return x; }
      #define a quick
      #define b (*table)
      #define c(x) with(x, 1)`;
    const model = modelOf(source);
    expect(names(model.functions)).toEqual(["c", "with"]);
    expect(reasons(model).a).toMatch(/renames it to quick: static inline/);
    expect(reasons(model).b).toMatch(/hides it/);
    expect(warningsOf(source)).toEqual([
      expect.stringMatching(/C would use a macro.*: c\./),
      expect.stringMatching(/--shim would bind.*: a, b, quick$/),
    ]);
  });
});

describe("an alias", () => {
  const model = proved(`
    #include <stdlib.h>
    int add(int a, int b); int say(const char *format, ...); extern int count;
    #define plus add
    #define sum plus
    #define total(a, b) add(a, b)
    #define tell(...) say(__VA_ARGS__)
    #define number count
    #define swapped(a, b) add(b, a)
    #define more(a) add(a, 1)
    #define cast(a, b) add((char)a, b)
    #define doubled(a, b) add(a, b) * 2
    #define once(format) say(format)
    #define release free`);

  it("is a macro that does no more than name a function or a variable", () => {
    expect(targets(model)).toEqual({
      plus: "add",
      sum: "add",
      total: "add",
      tell: "say",
      number: "count",
    });
    expect(names(unbound(model))).toEqual([
      "swapped",
      "more",
      "cast",
      "doubled",
      "once",
      "release",
    ]);
  });

  it("of another library's function needs that to be borrowed", () => {
    const source = "#include <stdlib.h>\n#define release free\nint f(void);";
    expect(targets(proved(source, { borrow: ["free"] }))).toEqual({ release: "free" });
  });

  it("goes with what is excluded", () => {
    const source = "int a(void); int b(void);\n#define c a\n#define d b\n#define e b";
    expect(targets(modelOf(source, { exclude: ["a", "e"] }))).toEqual({ d: "b" });
  });
});

describe("a macro that needs code", () => {
  const source = `#include <stdlib.h>
    int start(void); int check(int major); _Noreturn void die(void); int next(void);
    extern long type_g; extern int *cursor; extern struct point { int x; } origin;
    #define FLAG (check(1), (void)start(), 1u)
    #define FLAGS (FLAG | 4)
    #define TYPE (start(), type_g)
    #define ORIGIN (&origin)
    #define NONE ((void *)-1)
    #define NEXT next()
    #define MORE (type_g + 1)
    #define HERE (start(), *cursor)
    #define FATAL (die(), 0)
    #define QUIT (exit(1), 0)
    #define UNDEFINED (1 / 0)`;

  it("is a constant only if reading it once, at import, is safe and right", () => {
    const model = proved(source, { shim: {} });
    const shimmed = (list) => names(list.filter(({ shim }) => shim));
    expect(shimmed(model.variables)).toEqual(["FLAG", "FLAGS", "TYPE", "ORIGIN", "NONE"]);
    expect(shimmed(model.functions)).toEqual(["NEXT", "MORE", "HERE", "FATAL", "QUIT"]);
    expect(names(model.skipped)).toEqual(["UNDEFINED"]);
  });

  it("is skipped without a shim", () => {
    const model = modelOf(source);
    expect(model.constants).toEqual([]);
    expect(reasons(model).FLAG).toMatch(/runs code before its value/);
  });
});
