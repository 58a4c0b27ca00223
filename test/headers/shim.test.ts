import { cpSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { prepare } from "../../generator/generate.js";
import { hostTarget } from "../../generator/model/targets.js";
import { hasClang } from "../c/support.js";
import { bindC, cli, compileLibrary, generateBinding } from "../support/generate.js";
import { printedByC, printedByNode, projectWith, textOf } from "./support.js";

const header = `#include <math.h>
#include <stdint.h>
int demo_start(void); int demo_next(void); int demo_absent(void);
extern int64_t demo_type_g; extern const char *demo_names[];
typedef struct { double x, y; } point;
#define DEMO_READ_WRITE (demo_start(), 1u)
#define DEMO_INT_TYPE (demo_start(), demo_type_g)
#define DEMO_EITHER (1 ? DEMO_INT_TYPE : DEMO_INT_TYPE + 1)
#define DEMO_HUGE (demo_start(), ~0UL)
#define DEMO_NONE ((void *)-1)
#define DEMO_TICK demo_next()
#define DEMO_NAME (demo_names[1])
#define DEMO_LOST (demo_absent(), 2)
static inline int twice_next(void) { return 2 * demo_next(); }
static inline point turned(point p, double by) { return (point){ p.x * cos(by), p.y * sin(by) }; }
inline void fill(int to[2]) { to[0] = to[1] = 7; }
static inline int lost(void) { return demo_absent(); }
static inline int demoStart(void) { return -1; }
int scaled(int x); int scaled_by(int x, int by);
#define scaled(x) scaled_by(x, 1000)
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLEAR(p) do { *(p) = 0; } while (0)`;
const source = `int64_t demo_type_g; const char *demo_names[] = { "a", "b" }; static int count;
int demo_start(void) { demo_type_g = 1LL << 60 | 7; return 0; } int demo_next(void) { return ++count; }
int (scaled)(int x) { return x; } int scaled_by(int x, int by) { return x * by; }
extern inline void fill(int to[2]);`;
const macros = ["double MAX(double a, double b)", "void CLEAR(int *p);", "int scaled(int x)"];

describe("a shim", () => {
  let bound;
  const inNode = (code, env) =>
    printedByNode(bound.dir, `import * as api from "./binding/index.js"; ${code}`, env);
  beforeAll(async () => {
    bound = await bindC(header, source, {
      shim: { macros },
      parameters: [{ function: "fill", as: "output" }],
    });
  });

  test("gives what C gives, and shares the library's state", () => {
    const { api, dir } = bound;
    const printed = printedByC(
      dir,
      `int a = DEMO_TICK, b = twice_next(), c = demo_next(), to[2]; fill(to); point p = turned((point){ 2, 3 }, 0.5);
      printf("[%u, \\"%ld\\", %d, %d, %d, \\"%s\\", %d, %.17g, %.17g, %g, %d, \\"%lu\\"]", DEMO_READ_WRITE, DEMO_INT_TYPE,
        a, b, c, DEMO_NAME, to[1], p.x, p.y, MAX(1.5, 2.5), scaled(2), (unsigned long)DEMO_NONE);`,
    );
    expect([
      api.DEMO_READ_WRITE,
      `${api.DEMO_INT_TYPE}`,
      api.demoTick(),
      api.twiceNext(),
      api.demoNext(),
      api.demoName(),
      api.fill()[1],
      ...api.turned({ x: 2, y: 3 }, 0.5),
      api.max(1.5, 2.5),
      api.scaled(2),
      `${api.DEMO_NONE}`,
    ]).toEqual(JSON.parse(printed));
    const cell = Int32Array.of(4);
    api.clear(cell);
    expect(cell[0]).toBe(0);
  });

  test("never rounds a constant", () => {
    expect(bound.api.DEMO_EITHER).toBe(bound.api.DEMO_INT_TYPE);
    expect(() => bound.api.DEMO_HUGE + 0).toThrow(RangeError);
  });

  test("displaces no name that the binding has without it", () => {
    expect(bound.api.demoStart()).toBe(0);
  });

  test("leaves out only what the library cannot link, and says so", () => {
    expect(bound.warnings.toSorted()).toEqual([
      "using DEMO_LOST throws: it needs demo_absent, which the library does not export",
      "using lost throws: it needs demo_absent, which the library does not export",
    ]);
    expect(() => bound.api.lost()).toThrow(/lost is not in the shim/);
    expect(() => bound.api.DEMO_LOST | 1).toThrow(/DEMO_LOST is not in the shim/);
  });

  test("is the same bytes each time, and is kept when working from the snapshot", async () => {
    for (const fromSnapshot of [false, true])
      expect((await prepare(bound.binding, { fromSnapshot })).native).toEqual(bound.native);
  });

  test("refuses to work on another copy of the library than the binding's", () => {
    const copy = join(bound.dir, "copy.so");
    cpSync(join(bound.dir, "libsample.so"), copy);
    expect(() => inNode("api.twiceNext()", { SAMPLE_LIBRARY: copy })).toThrow(/another copy/);
  });

  test("that is missing fails what needs it, and nothing else", () => {
    rmSync(join(bound.out, "native"), { recursive: true });
    expect(inNode("console.log(api.demoNext())")).toBe("1");
    expect(() => inNode("api.DEMO_READ_WRITE | 2")).toThrow(/Copy the binding's native folder/);
  });
});

test("a header of inline functions needs no library", async () => {
  const dir = projectWith({ "only.h": "static inline int add(int a, int b) { return a + b; }" });
  const { api } = await generateBinding(join(dir, "only.h"), { shim: true }, dir);
  expect(api.add(2, 3)).toBe(5);
});

test.each([
  ["int f(int x) { return x; }", /is not a prototype/],
  ["int ABSENT(int x)", /shim\.macros\[0\]: the headers define no macro "ABSENT"/],
  ["int HALF(real x)", /shim\.macros\[0\]: .*real/],
  ["int HALF(int x, int y)", /shim\.macros\[0\]: HALF does not build.*argument/],
  ["int HALF(int x)", /HALF does not build.*cannot hold the value/],
])("the prototype %s is refused", async (prototype, message) => {
  const dir = projectWith({ "only.h": "#define HALF(x) ((x) / 2.0)" });
  const config = { name: "only", header: join(dir, "only.h"), shim: { macros: [prototype] } };
  await expect(generateBinding(config, {}, dir)).rejects.toThrow(message);
});

test("a package carries its library, a prerequisite and its shim to another place", () => {
  const dir = projectWith({
    "build/base.c": "int base(void) { return 40; }",
    "build/own.c": "int base(void); int own(void) { return base() + 1; }",
    "own.h": "int own(void);\nstatic inline int more(void) { return own() + 1; }",
    "own.json": JSON.stringify({
      name: "own",
      header: "own.h",
      library: {
        names: ["build/libown.so"],
        carry: true,
        loadFirst: [{ names: ["build/libbase.so"] }],
      },
    }),
  });
  const build = join(dir, "build");
  compileLibrary(join(build, "libbase.so"), [join(build, "base.c")], ["-Wl,-soname,libbase.so.1"]);
  compileLibrary(join(build, "libown.so"), [join(build, "own.c")], [`-L${build}`, "-lbase"]);
  expect(cli(["package", "own.json", "--shim", "--out", "out"], { cwd: dir }).status).toBe(0);
  rmSync(build, { recursive: true });
  renameSync(join(dir, "out"), join(dir, "node_modules/own"));

  expect(printedByNode(dir, 'import { own, more } from "own"; console.log(own(), more());')).toBe(
    "41 42",
  );
  const lib = join(dir, "node_modules/own/lib/binding");
  const files = readdirSync(lib, { recursive: true }).filter((file) => /\.(js|so)$/.test(file));
  expect(files.filter((file) => textOf(lib, file).includes(dir))).toEqual([]);
});

test("a target with no library gets notices, and nothing to carry at all is an error", () => {
  const dir = projectWith({
    "own.h": "int own(void);\nstatic inline int more(void) { return own() + 1; }",
    "own.c": "int own(void) { return 1; }",
  });
  compileLibrary(join(dir, "libown.so"), [join(dir, "own.c")]);
  const run = (...args) =>
    cli(["generate", "own.h", "--carry", "--out", "out", ...args], { cwd: dir });
  expect(run("--lib", "./own.c")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no library to carry/),
  });
  if (!hasClang) return;

  const targets = `${hostTarget()},x86_64-windows-msvc`;
  const { status, stderr } = run("--lib", "./libown.so", "--shim", "--target", targets);
  expect(stderr).toMatch(/no library for x86_64-windows-msvc was found to carry/);
  expect(stderr).toMatch(/the shim for x86_64-windows-msvc was not built/);
  expect(status).toBe(0);
  expect(readdirSync(join(dir, "out/native"))).toEqual([hostTarget()]);
});
