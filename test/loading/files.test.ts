import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { generate, readSnapshot } from "../../generator/index.js";
import { generateBinding } from "../support/generate.js";
import { printed, workshop } from "./support.js";

afterEach(() => vi.unstubAllEnvs());

const DEPTH = (value) => `int buoy_depth(void) { return ${value}; }`;
const MAIN = 'int buoy_depth(void); int main(void) { printf("%d", buoy_depth()); }';
const CALL = `
  const { buoyDepth } = await import("./binding/index.js");
  console.log(attempt(buoyDepth));`;

function buoyShop() {
  const shop = workshop({ "buoy.h": "int buoy_depth(void);" });
  const path = (name) => join(shop.dir, name);
  vi.stubEnv("LD_LIBRARY_PATH", shop.dir);
  const config = (library) => ({
    name: "buoy",
    header: path("buoy.h"),
    out: path("binding"),
    snapshot: path("binding/abi.json"),
    library: { names: ["buoy"], ...library },
  });
  return {
    ...shop,
    path,
    config,
    remove: (...names) => names.forEach((name) => rmSync(path(name), { force: true })),
    /** Installs a major version, with the link that a development package adds. */
    install(major, value) {
      shop.library(`libbuoy.so.${major}`, DEPTH(value));
      this.remove("libbuoy.so");
      symlinkSync(`libbuoy.so.${major}`, path("libbuoy.so"));
    },
    bind: (library) => generateBinding(config(library), {}, shop.dir),
  };
}

describe("the soname", () => {
  test.for(["on the loader's path", "in a folder", "by a path"])(
    "of a library %s is kept to, as a C program keeps to it",
    async (how) => {
      const shop = buoyShop();
      shop.install(1, 3);
      const inC = shop.program(MAIN, ["-lbuoy"]);
      const library = {
        "in a folder": { dirs: [shop.dir] },
        "by a path": { names: [shop.path("libbuoy.so")] },
      }[how];
      const { model } = await shop.bind(library);
      expect(model.library).toEqual({ name: "libbuoy.so", soname: "libbuoy.so.1", symbols: [] });
      const inNode = (env) =>
        shop.inNode(CALL, { ...(library && { LD_LIBRARY_PATH: "" }), ...env });

      shop.install(2, 300);
      expect(inNode()).toEqual(printed(inC()));
      shop.remove("libbuoy.so");
      expect(inNode()).toEqual(printed(inC()));
      shop.install(2, 300);
      shop.remove("libbuoy.so.1");
      expect(inC()).toBe("");
      expect(inNode().out).toMatch(
        /^LIBRARY_MISMATCH[^]*it is libbuoy\.so\.2, but .* for libbuoy\.so\.1/,
      );
    },
  );

  test("gives way to the variable, with a warning, and to a soname that the config names", async () => {
    const shop = buoyShop();
    const names = ["buoy", "libbuoy.so.1", "libbuoy.so.2"];
    shop.install(1, 3);
    await shop.bind({ names });
    shop.install(2, 300);
    shop.remove("libbuoy.so.1");
    expect(shop.inNode(CALL)).toEqual(printed(shop.program(MAIN, ["-lbuoy"])()));
    expect((await generate(shop.config({ names }), { check: true })).changed).toEqual([]);

    shop.install(3, 7);
    expect(shop.inNode(CALL, { BUOY_LIBRARY: shop.path("libbuoy.so") })).toMatchObject({
      out: shop.program(MAIN, ["-lbuoy"])(),
      err: expect.stringMatching(/BUOY_LIBRARY names .* it is libbuoy\.so\.3/),
    });
  });

  test("stays in the snapshot while the library is absent, but is not taken for another's", async () => {
    const shop = buoyShop();
    shop.install(1, 3);
    const { out } = await shop.bind();
    expect(readSnapshot(join(out, "abi.json")).library.soname).toBe("libbuoy.so.1");
    shop.remove("libbuoy.so", "libbuoy.so.1");
    for (const fromSnapshot of [false, true])
      expect((await generate(shop.config(), { check: true, fromSnapshot })).changed).toEqual([]);
    await generate(shop.config({ names: ["other"] }), { fromSnapshot: true });
    expect(readFileSync(join(out, "library.ts"), "utf8")).not.toContain("libbuoy");
  });

  test("is left out for a file that is cut short", async () => {
    const shop = buoyShop();
    shop.install(1, 3);
    writeFileSync(
      shop.path("libbuoy.so.1"),
      readFileSync(shop.path("libbuoy.so.1")).subarray(0, 900),
    );
    expect((await generate(shop.config())).model.library).toBeUndefined();
  });
});

describe("a symbol's version", () => {
  const OLD = "BUOY_1 { global: buoy_depth; local: *; };";
  const BOTH = `
    int metres(void) { return 3; }
    int centimetres(void) { return 300; }
    __asm__(".symver metres, buoy_depth@BUOY_1");
    __asm__(".symver centimetres, buoy_depth@@BUOY_2");`;
  const build = (shop, source, versions) => {
    writeFileSync(shop.path("versions.map"), versions ?? "");
    shop.library("buoy", source, versions ? ["-Wl,--version-script=versions.map"] : []);
  };

  test.for([OLD, undefined])("is kept to when the default moves on from %s", async (versions) => {
    const shop = buoyShop();
    build(shop, DEPTH(3), versions);
    const inC = shop.program(MAIN, ["-lbuoy"]);
    const { model } = await shop.bind();
    expect(model.library.symbols).toEqual(
      versions ? [{ name: "buoy_depth", version: "BUOY_1" }] : [],
    );
    build(shop, BOTH, `${OLD} BUOY_2 { global: buoy_depth; } BUOY_1;`);
    expect(inC()).toBe("3");
    expect(shop.inNode(CALL)).toEqual(printed(inC()));
  });

  test("is kept to in a dependency whose functions the header declares", async () => {
    const shop = buoyShop();
    build(shop, DEPTH(3), OLD);
    shop.library("front", "", ["-lbuoy"]);
    const inC = shop.program(MAIN, ["-lfront", "-lbuoy"]);
    await shop.bind({ names: ["front"] });
    build(shop, BOTH, `${OLD} BUOY_2 { global: buoy_depth; } BUOY_1;`);
    expect(shop.inNode(CALL)).toEqual(printed(inC()));
  });

  test.for(["gnu", "sysv"])(
    "is found in a %s table for a name that is not ASCII",
    async (style) => {
      const shop = buoyShop();
      writeFileSync(shop.path("buoy.h"), "int größe(void);");
      writeFileSync(shop.path("versions.map"), "BUOY_1 { global: *; };");
      const flags = ["-Wl,--version-script=versions.map", `-Wl,--hash-style=${style}`];
      const others = Array.from({ length: 50 }, (_, i) => `int other${i};`);
      shop.library("buoy", `int größe(void) { return 3; } ${others.join(" ")}`, flags);
      const { model } = await shop.bind();
      expect(model.library.symbols).toEqual([{ name: "größe", version: "BUOY_1" }]);
    },
  );

  test("is missed when it has gone, as a C program misses it", async () => {
    const shop = buoyShop();
    build(shop, DEPTH(3), OLD);
    const inC = shop.program(MAIN, ["-lbuoy"]);
    await shop.bind();
    build(shop, DEPTH(300), OLD.replace("_1", "_2"));
    expect(inC()).toBe("");
    expect(shop.inNode(CALL).out).toMatch(
      /^LIBRARY_MISMATCH .* no longer has buoy_depth .* BUOY_1/,
    );
  });
});

test("a config's prerequisite is found beside the config, wherever the program runs", async () => {
  const shop = buoyShop();
  shop.library("base", "int base(void) { return 41; }");
  shop.library("buoy", "int base(void); int buoy_depth(void) { return base() + 1; }");
  const inC = shop.program(MAIN, ["-lbuoy", "-lbase"])();
  mkdirSync(shop.path("first"));
  cpSync(shop.path("libbase.so"), shop.path("first/libbase.so"));
  shop.remove("libbase.so");
  const loadFirst = [{ names: ["base"], dirs: ["first"], global: true }];
  writeFileSync(shop.path("buoy.json"), JSON.stringify(shop.config({ loadFirst })));
  await generateBinding(shop.path("buoy.json"), {}, shop.dir);
  expect(shop.inNode(`process.chdir("/"); ${CALL}`)).toEqual(printed(inC));
});
