import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkBinary } from "../../generator/audit/binary/check-binary.js";
import { HEADERS_ALONE } from "../../generator/audit/drift/policy.js";
import { verify } from "../../generator/index.js";
import { caseCount, seedOr } from "../support/effort.js";
import { cli, project } from "../support/generate.js";
import { gccLayouts, header } from "./gcc-layouts.js";
import { applyEdit, edit, headerOf, library } from "./random-library.js";
import { found, modelOf, writeFiles } from "./support.js";

const HEADER = `typedef enum { BUOY_CALM, BUOY_ROUGH, BUOY_ICED = -1 } buoy_sea;
#ifdef BUOY_DOUBLE
typedef double buoy_real;
#else
typedef float buoy_real;
#endif
typedef struct {
#ifdef BUOY_NEWER
  int quality;
#endif
  buoy_sea sea, wind;
  int depth;
  unsigned lit : 1, kind : 9;
  union { char tag[2][4]; long id; };
} buoy_fix;
buoy_fix buoy_read(void);
buoy_real buoy_half(buoy_real x);
int buoy_log(int (*put)(const char *), const char *format, ...);
extern buoy_fix buoy_last;
`;
const SOURCE = `buoy_fix buoy_last;
buoy_fix buoy_read(void) { return buoy_last; }
buoy_real buoy_half(buoy_real x) { return x / 2; }
int buoy_log(int (*put)(const char *), const char *format, ...) { return put(format); }
`;

/** Builds a library from these C texts, with debug information unless the flags say otherwise. */
function build(sources, flags = [], { compiler = "gcc", cwd = writeFiles({}) } = {}) {
  const files = Object.fromEntries([sources].flat().map((text, i) => [`part${i}.c`, text]));
  const args = [
    "-g",
    "-w",
    "-shared",
    "-fPIC",
    ...flags,
    ...Object.keys(files),
    "-o",
    "libbuoy.so",
  ];
  execFileSync(compiler, args, { cwd: writeFiles(files, cwd), stdio: "pipe" });
  return join(cwd, "libbuoy.so");
}

const check = (file, text) => checkBinary(file, { model: modelOf(text) }, HEADERS_ALONE);
const subjects = async (...args) => (await check(...args)).findings.map(({ subject }) => subject);

describe("a library that was built otherwise", () => {
  it.each([
    [[], []],
    [["-DBUOY_DOUBLE"], ["buoy_real"]],
    [["-fshort-enums"], ["buoy_sea"]],
    [["-DBUOY_NEWER"], ["buoy_fix"]],
    [["-fpack-struct=2"], ["buoy_fix"]],
  ])("with %j is at fault in %j", async (flags, expected) => {
    expect(await subjects(build(HEADER + SOURCE, flags), HEADER)).toEqual(expected);
  });

  it("fails audit and verify, unless the config accepts it", async () => {
    const cwd = project({ "buoy.h": HEADER });
    const run = (command, ...more) =>
      cli([command, "buoy.h", "--lib", "buoy", ...more], { cwd, env: { LD_LIBRARY_PATH: cwd } });
    const file = build(HEADER + SOURCE, ["-DBUOY_NEWER"], { cwd });
    run("generate");
    const audit = run("audit", "--format", "json");
    expect(audit.status).toBe(1);
    expect(JSON.parse(audit.stdout)).toMatchObject({
      changes: [{ rule: "binary-mismatch", subject: "buoy_fix", location: { file: "buoy.h" } }],
      bindings: [{ binary: { compared: { functions: 3, variables: 1, records: 1, enums: 1 } } }],
    });
    expect(run("verify")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("added quality"),
    });

    const config = { name: "buoy", header: join(cwd, "buoy.h"), library: { names: [file] } };
    expect((await verify(config)).failures).toMatchObject([{ subject: "buoy_fix" }]);
    const accept = [
      { rule: "binary-mismatch", subject: "buoy_fix", member: "quality", reason: "unused" },
    ];
    expect((await verify({ ...config, audit: { accept } })).failures).toEqual([]);

    build(HEADER + SOURCE, ["-DBUOY_NEWER", "-g0"], { cwd });
    const plain = run("audit", "--fail-on", "any");
    expect(plain.status).toBe(0);
    expect(plain.stdout).toMatch(/only symbols were checked: .* has no debug information\n/);
  });
});

it("follows the installed library's soname and symbol versions", async () => {
  const cwd = project({ "buoy.h": "int f(void);" });
  /** A process loads a path only once, so the command line is run for each build. */
  function audited(soname, source, script) {
    writeFiles({ "buoy.map": script }, cwd);
    build(source, [`-Wl,-soname,${soname},--version-script,buoy.map`], { cwd });
    const flags = ["buoy.h", "--lib", "./libbuoy.so"];
    if (!existsSync(join(cwd, "generated"))) return cli(["generate", ...flags], { cwd }).status;
    return found(JSON.parse(cli(["audit", ...flags, "--format", "json"], { cwd }).stdout));
  }
  const one = "int f(void) { return 1; }";
  const both = `__attribute__((symver("f@B_1"))) int f1(void) { return 1; }
    __attribute__((symver("f@@B_2"))) int f2(void) { return 2; }`;
  expect(audited("libbuoy.so.1", one, "B_1 { f; };")).toBe(0);
  expect(audited("libbuoy.so.1", both, "B_1 { }; B_2 { } B_1;")).toEqual([
    "symbol-version-added f",
  ]);
  expect(audited("libbuoy.so.1", one, "B_2 { f; };")).toEqual(["symbol-version-changed f"]);
  expect(audited("libbuoy.so.2", one, "B_1 { f; };")).toEqual(["soname-changed buoy"]);
});

describe("debug information", () => {
  it.each([
    ["gcc", "-gdwarf-2 -gstrict-dwarf"],
    ["gcc", "-gdwarf-4 -fdebug-types-section"],
    ["gcc", "-O2 -flto -gz"],
    ["gcc", "-gdwarf-4 -gsplit-dwarf"],
    ["clang", "-O2"],
    ["clang", "-gdwarf-4"],
  ])("is read as %s %s writes it", async (compiler, options) => {
    const [same, newer] = [[], ["-DBUOY_NEWER"]].map((more) =>
      build([HEADER + SOURCE, "int other(void) { return 1; }"], [...options.split(" "), ...more], {
        compiler,
      }),
    );
    expect(await check(same, HEADER)).toMatchObject({
      findings: [],
      binary: { compared: { functions: 3, variables: 1, records: 1, enums: 1 } },
    });
    expect(await subjects(newer, HEADER)).toEqual(["buoy_fix"]);
  });

  it("is found in a separate file", async () => {
    const cwd = writeFiles({});
    const file = build(HEADER + SOURCE, ["-DBUOY_NEWER"], { cwd });
    execFileSync("objcopy", ["--only-keep-debug", file, "buoy.debug"], { cwd });
    execFileSync("objcopy", ["--strip-debug", "--add-gnu-debuglink=buoy.debug", file], { cwd });
    expect(await subjects(file, HEADER)).toEqual(["buoy_fix"]);
    rmSync(join(cwd, "buoy.debug"));
    expect((await check(file, HEADER)).binary.reason).toContain("no debug information");
  });

  it("that has no types is not mistaken for functions that take nothing", async () => {
    const { findings, binary } = await check(build(HEADER + SOURCE, ["-g1"]), HEADER);
    expect([findings, binary.compared]).toEqual([[], undefined]);
  });
});

// Each is a header, the library's own source, and the declarations at fault.
// prettier-ignore
it.each(Object.entries({
  "a stale signature": ["int f(int a), g(float *p);", "int f(int a, int b) {} int g(double *p) {}", ["f", "g"]],
  "swapped parameters": ["void f(double lat, double lon), g(int a, int b);", "void f(double lon, double lat) {} void g(int b, int c) {}", ["f"]],
  "a stale callback": ["void f(int (*cb)(float));", "void f(int (*cb)(double)) {}", ["f"]],
  "a stale variable": ["extern int a, b;", "long a; const int b = 1;", ["a", "b"]],
  "an enum that is passed as int": ["enum { A, B }; int f(int k);", "enum { X, A, B }; int f(int k) { return k == B; }", ["(A)"]],
  "a record that is passed as void *": ["struct s { int a, b; }; int f(void *p);", "struct s { int b, a; }; int f(void *p) { return ((struct s *)p)->a; }", ["s"]],
  "one stale file among several": [
    "struct s { int a; }; void f(struct s *p), g(struct s *p), h(struct s *p);",
    ["f int", "g long", "h int"].map((pair) => pair.replace(/(.) (.*)/, "struct s { $2 a; }; void $1(struct s *p) {}")), ["s"]],
  "a library that is only newer": [
    "enum e { A, E_COUNT }; struct s { int a, reserved[2]; }; void f(struct s *p, enum e k);",
    "enum e { A, B, E_COUNT }; struct s { int a, b, reserved[1]; }; int f(struct s *p, enum e k) {}", []],
  "what a library keeps to itself": [
    "struct h; struct d { int dummy; }; void f(struct h *a, void *b, struct d *c, const char *s);",
    "struct impl { int x; }; struct d { long y, z; }; void f(struct impl *a, struct impl *b, struct d *c, char *s) {}", []],
  "a private namesake": ["struct node { int a, b; }; int f(void);", "struct node { double x, y; } n; int f(void) {}", []],
  "an old-style definition": ["double f(double x, int c);", "double f(x, c) float x; char c; {}", []],
  "a name that is not the symbol": ['int f(int) __asm__("f2");', 'int f(void) {} int f2(int n) {}', []],
}))("judges %s", async (_, [text, source, expected]) => {
  const { findings, binary } = await check(build(source), text);
  expect(binary.compared).toBeDefined();
  expect(findings.map(({ subject }) => subject)).toEqual(expected);
});

it("finds each edit that changes gcc's layout of a type that the library uses, and no other", async () => {
  const sampling = { seed: seedOr(18_061), numRuns: caseCount(300), unbiased: true };
  const cases = fc.sample(fc.tuple(library, edit, fc.integer({ min: 1, max: 6 })), sampling);
  const old = cases.map(([lib]) => lib);
  const next = cases.map(([lib, change]) => applyEdit(lib, change));
  // A record holds only earlier ones, so a library that defines the first few functions uses no others.
  const used = cases.map(([lib, , n]) => Math.min(n, lib.records.length));
  const bodies = used.flatMap((n, i) =>
    Array.from(
      { length: n },
      (_, r) => `c${i}_mode c${i}_f${r}(c${i}_r${r} *p, double lat, double lon) {}`,
    ),
  );
  const built = (libs) => build(header(libs) + bodies.join("\n"));
  expect(await subjects(built(old), header(old))).toEqual([]);
  const faults = await subjects(built(next), header(old));

  const [before, after] = [gccLayouts(old), gccLayouts(next)];
  const seen = { moved: 0, still: 0, unused: 0 };
  cases.forEach(([lib, { what, at }], i) => {
    const story = `${headerOf(old[i], "c")}\n${headerOf(next[i], "c")}\nuses ${used[i]}`;
    const isUsed = (key) => Number(/^r(\d+)/.exec(key)[1]) < used[i];
    const differing = [...before[i]].filter(
      ([key, place]) => isUsed(key) && after[i].get(key) !== place,
    );
    // DWARF does not record packing, which shows only where it changes a size or an offset.
    const onlyAlignment = differing.every(
      ([key, place]) => !key.includes(".") && parseInt(place) === parseInt(after[i].get(key)),
    );
    const flagged = faults.some((subject) => subject.startsWith(`c${i}_`));
    const edited = at % lib.records.length;
    const fits = what <= 1 && lib.records[edited].union;
    const inPadding = what <= 1 && !fits && edited < used[i];
    if (what === 11 || inPadding || !onlyAlignment) {
      seen.moved++;
      expect(flagged, story).toBe(true);
    } else if (edited >= used[i]) {
      seen.unused++;
      expect(flagged, story).toBe(false);
    } else if (differing.length === 0 && what !== 4 && what !== 10) {
      // The two left out give the same bytes another meaning.
      seen.still++;
      expect(flagged, story).toBe(false);
    }
  });
  expect(seen.moved).toBeGreaterThan(cases.length / 3);
  expect(Math.min(seen.still, seen.unused)).toBeGreaterThan(cases.length / 30);
});
