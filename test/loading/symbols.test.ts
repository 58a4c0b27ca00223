import { describe, expect, test } from "vitest";
import { cli } from "../support/generate.js";
import { printed, workshop } from "./support.js";

const shop = workshop({ "sum.h": "int sum(void);" });

// Node's executable exports crc32, adler32 and uv_version.
const OWN_CRC = "unsigned long crc32() { return 294; }";
shop.library("sum", `${OWN_CRC} int sum(void) { return crc32(0L, "abc", 3); }`);

describe("Node's exports", () => {
  test("do not capture a library's calls to itself", () => {
    expect(shop.inNode("console.log(bind('sum').sum())")).toEqual(
      printed(shop.inC(["sum"], ["-lsum"])),
    );
  });

  shop.library("crc", OWN_CRC);
  shop.library(
    "user",
    `unsigned long crc32();
     unsigned long (*const table[])() = { crc32 };
     volatile int first;
     int direct(void) { return crc32(0L, "abc", 3); }
     int by_table(void) { return table[first](0L, "abc", 3); }
     static int early;
     __attribute__((constructor)) static void start(void) { early = direct(); }
     int in_constructor(void) { return early; }`,
    ["-lcrc", "-Wl,-z,relro,-z,lazy", "-Wl,--hash-style=sysv"],
  );

  test("nor its calls to a dependency, even from a constructor or a worker", () => {
    const script = `
      const { Worker, isMainThread } = require("node:worker_threads");
      const user = bind("user");
      if (isMainThread) await require("node:events").once(new Worker(new URL(import.meta.url)), "exit");
      const line = [user.direct(), user.by_table(), user.in_constructor()].join(" ");
      require("node:fs").writeSync(1, line + "\\n");`;
    const line = shop.inC(["direct", "by_table", "in_constructor"], ["-luser"]);
    expect(shop.inNode(script)).toEqual(printed(`${line}\n${line}`));
  });

  test.for(["{}", "{ lazy: true }"])("nor one that other code had loaded with %s", (options) => {
    const script = `
      globalThis.kept = ["libuser.so", "libsum.so"].map((file) => require("koffi").load(file, ${options}));
      console.log(bind("user").direct(), bind("user").by_table(), bind("sum").sum());`;
    expect(shop.inNode(script)).toEqual(
      printed(shop.inC(["direct", "by_table", "sum"], ["-luser", "-lsum"])),
    );
  });

  test("do not fill in an optional symbol", () => {
    shop.library(
      "maybe",
      "int uv_version() __attribute__((weak)); int has(void) { return !!uv_version; }",
    );
    expect(shop.inNode("console.log(bind('maybe').has())")).toEqual(
      printed(shop.inC(["has"], ["-lmaybe"])),
    );
  });

  test("do not stand in for a library that was left out of the link", () => {
    shop.library("bare", `unsigned long crc32(); int bare(void) { return crc32(0L, "abc", 3); }`);
    const { out } = shop.inNode(`
      console.log(attempt(() => bind("bare").bare()));
      console.log(bind("bare", { loadFirst: [{ names: ["crc"] }] }).bare());`);
    expect(out).toMatch(/^LIBRARY_MISMATCH[^]*libbare\.so uses crc32 but is not linked.*loadFirst/);
    expect(out.split("\n").at(-1)).toBe(shop.inC(["bare"], ["-lbare", "-lcrc"]));
  });

  test("are still there for a library that was written for Node", () => {
    shop.library(
      "addon",
      "int napi_get_version(), uv_version(); void *p = napi_get_version; int uv(void) { return uv_version(); }",
    );
    const [major, minor, patch] = process.versions.uv.split(".").map(Number);
    expect(shop.inNode("console.log(bind('addon').uv())")).toEqual(
      printed(`${(major << 16) | (minor << 8) | patch}`),
    );
  });

  test("are shown by verify", () => {
    const { status, stdout } = cli(["verify", "sum.h", "--lib", "sum"], {
      cwd: shop.dir,
      env: shop.env,
    });
    expect(stdout).toMatch(
      /libsum\.so and \S+ both define 1 symbol \(crc32\); calls go to libsum\.so/,
    );
    expect(status).toBe(0);
  });
});

describe("what the process shares", () => {
  test("environ and std::cerr are the live ones, in a library that also has a crc32", () => {
    shop.library(
      "both",
      `#include <iostream>
       extern "C" {
         extern char **environ;
         ${OWN_CRC}
         static int early = (std::cerr << "starting" << std::endl, environ != 0);
         int has_environment(void) { return early + (environ != 0); }
         int say(void) { std::cerr << "said" << std::endl; return crc32(); }
         int caught(void) { try { throw std::runtime_error("x"); } catch (std::exception &) { return 5; } }
       }`,
      [],
      "c++",
    );
    const script = "const b = bind('both'); console.log(b.has_environment(), b.say(), b.caught())";
    expect(shop.inNode(script)).toEqual({
      ...printed(shop.inC(["has_environment", "say", "caught"], ["-lboth"])),
      err: "starting\nsaid\n",
    });
  });

  test("so they become in a library that other code had bound deeply", () => {
    shop.library(
      "env",
      "extern char **environ; int has_environment(void) { return environ != 0; }",
    );
    const script = `
      globalThis.kept = require("koffi").load("libenv.so", { deep: true });
      const environ = require("koffi").decode(open("libc.so.6").address("environ"), "void *");
      console.log(bind("env").has_environment(), environ !== null);`;
    expect(shop.inNode(script)).toEqual(
      printed(`${shop.inC(["has_environment"], ["-lenv"])} true`),
    );
  });

  test("a pointer that a library has changed since it loaded is left as it is", () => {
    shop.library(
      "choice",
      `int usual(void) { return 1; } static int other(void) { return 2; }
       int (*chosen)(void) = usual, (*given)(void) = usual;
       int choose(void) { chosen = other; return 0; }
       int call(void) { return 10 * chosen() + given(); }`,
    );
    shop.library(
      "chooser",
      "extern int (*given)(void); static int mine(void) { return 3; } int give(void) { given = mine; return 0; }",
      ["-lchoice"],
    );
    const script = `const first = bind("chooser"); console.log(first.choose(), first.give(), bind("choice").call());`;
    expect(shop.inNode(script)).toEqual(
      printed(shop.inC(["choose", "give", "call"], ["-lchooser", "-lchoice"])),
    );
  });

  test("a preloaded allocator, and any other preloaded function, come first", () => {
    shop.library(
      "counting",
      `void *__libc_malloc(unsigned long);
       static int seen;
       void *malloc(unsigned long size) { seen += size == 54321; return __libc_malloc(size); }
       int getpgrp(void) { return -seen; }`,
    );
    shop.library(
      "greedy",
      "void *malloc(); int getpgrp(); int take(void) { malloc(54321L); return getpgrp(); }",
    );
    const preload = { LD_PRELOAD: `${shop.dir}/libcounting.so` };
    expect(shop.inC(["take"], ["-lgreedy"], preload)).toBe("-1");
    expect(shop.inNode("console.log(bind('greedy').take())", preload)).toEqual(printed("-1"));
  });

  test("a library with an allocator of its own still frees what the C library made", () => {
    shop.library(
      "arena",
      `static char arena[1 << 20]; static unsigned long used;
       void *malloc(unsigned long size) { return arena + (used += (size + 15) & ~15UL) - ((size + 15) & ~15UL); }
       void free(void *p) { if (p && ((char *)p < arena || (char *)p >= arena + used)) __builtin_trap(); }
       char *strdup();
       int copy(void) { char *text = strdup("a"); int first = *text; free(text); return first; }`,
    );
    expect(shop.inNode("console.log(bind('arena').copy())")).toEqual(
      printed(shop.inC(["copy"], ["-larena"])),
    );
  });
});

describe("two libraries with the same names", () => {
  const STEP = (value) => `int step(void) { return ${value}; }`;
  shop.library("inner", `${STEP(1)} int inner(void) { return step(); }`);
  shop.library("middle", "", ["-linner"]);
  shop.library("outer", `${STEP(2)} int outer(void) { return step(); }`, ["-lmiddle"]);

  test.for([
    ["inner", "outer"],
    ["outer", "inner"],
  ])("each keeps its own when %s loads before %s", (order) => {
    const calls = [...order, ...order];
    const inC = {
      inner: shop.inC(["inner"], ["-linner"]),
      outer: shop.inC(["outer"], ["-louter"]),
    };
    expect(shop.inNode(`console.log(${calls.map((name) => `bind("${name}").${name}()`)})`)).toEqual(
      printed(calls.map((name) => inC[name]).join(" ")),
    );
  });

  shop.library("over", `${STEP(3)} int inner(); int over(void) { return inner(); }`, ["-linner"]);

  test("one may replace a function of its dependency, and there is a warning if it cannot", () => {
    const [over, inner] = ["console.log(bind('over').over());", "bind('inner').inner();"];
    expect(shop.inNode(over)).toEqual(printed(shop.inC(["over"], ["-lover"])));
    for (const script of [over + inner, inner + over])
      expect(shop.inNode(script).err).toMatch(/libover\.so replaces step of \S+libinner\.so/);
  });

  test("a weak default gives way in either order, and a second replacement is refused", () => {
    shop.library("hooked", `__attribute__((weak)) ${STEP(4)} int hooked(void) { return step(); }`);
    for (const [name, value] of Object.entries({ left: 5, right: 6 }))
      shop.library(name, `${STEP(value)} int hooked(); int ${name}(void) { return hooked(); }`, [
        "-lhooked",
      ]);
    const { out } = shop.inNode(`
      bind("hooked").hooked();
      console.log(bind("left").left());
      console.log(attempt(() => bind("right").right()));
      bind("hooked").hooked();
      console.log(bind("left").left());`);
    const left = shop.inC(["left"], ["-lleft"]);
    expect([out.split("\n")[0], out.split("\n").at(-1)]).toEqual([left, left]);
    expect(out).toMatch(/LIBRARY_MISMATCH[^]*calls step, which \S+libright\.so must.*libleft\.so/);
  });
});

describe("a prerequisite", () => {
  shop.library("base", "int base(void) { return 41; }");
  shop.library("top", "int base(void); int top(void) { return base() + 1; }");

  test("supplies what a library was not linked with, and is named if it is missing", () => {
    const { out } = shop.inNode(`
      console.log(attempt(() => bind("top", { loadFirst: [{ names: ["gone"] }] }).top()));
      console.log(bind("top", { loadFirst: [{ names: ["base"] }] }).top());`);
    expect(out).toMatch(/undefined symbol: base\n.*to load first.*libgone\.so/);
    expect(out.split("\n").at(-1)).toBe(shop.inC(["top"], ["-ltop", "-lbase"]));
  });

  test("reaches a plug-in only if it is global", () => {
    shop.library(
      "host",
      `#include <dlfcn.h>
       int plug(void) { void *p = dlopen("libtop.so", RTLD_NOW); return p ? ((int (*)(void))dlsym(p, "top"))() : -1; }`,
      ["-ldl"],
    );
    const call = (global) =>
      `bind("host", { loadFirst: [{ names: ["base"], global: ${global} }] }).plug()`;
    expect(shop.inNode(`console.log(${call(false)}, ${call(true)})`)).toEqual(
      printed(`${shop.inC(["plug"], ["-lhost"])} ${shop.inC(["plug"], ["-lhost", "-lbase"])}`),
    );
  });
});
