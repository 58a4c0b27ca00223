import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import { names, withCompiler, writeFiles } from "./support.js";

const SYSTEM = {
  "system/kit.h": "#include <stdio.h>\n#include <kit/clock.h>",
  "system/kit/clock.h": "#pragma once\n#include <time.h>\nint kit_clock(void);",
  "system/kit/time.h": "#define KIT_HZ 100\nint kit_time(void);",
  "system/all.h": "#include <kit.h>\n#include <flat.h>",
  "system/flat.h": "#pragma once\nint flat(void);",
  "system/user.h": "#include <flat.h>\n#include <kit.h>\n#include <string.h>\nint user(void);",
};

/** Reads one of these files, with `system` as a folder of the compiler's own. */
function read(name, files = {}, options = {}) {
  const root = dirname(writeFiles({ "empty.h": "", ...SYSTEM, ...files }));
  const again = (more) =>
    withCompiler(`cc -isystem '${join(root, "system")}'`, () =>
      readHeader({ header: join(root, name), ...more }),
    );
  const { model, notes } = again(options);
  return { functions: names(model.functions), model, warnings: notes.warnings, again };
}

const wrapper = (text) => read("project/wrapper.h", { "project/wrapper.h": text });

describe("a header that declares nothing itself", () => {
  it("binds the libraries that it includes, and not the C library", () => {
    expect(read("system/kit.h").functions).toEqual(["kit_clock"]);
    expect(read("system/all.h").functions).toEqual(["kit_clock", "flat"]);
    expect(wrapper("#include <stdlib.h>\n#include <all.h>").functions).toEqual([
      "kit_clock",
      "flat",
    ]);
  });

  it("may have macros, typedefs and inline helpers", () => {
    const text = `#define KIT_STATIC 1\n#include <kit/clock.h>\ntypedef int tick;
      static inline tick twice(void) { return 2 * kit_clock(); }`;
    expect(wrapper(text).functions).toEqual(["kit_clock"]);
  });

  it("stops at the first library that declares something", () => {
    expect(wrapper("#include <user.h>").functions).toEqual(["user"]);
  });

  it("binds the C library only if it has nothing else", () => {
    expect(wrapper("#define _GNU_SOURCE 1\n#include <string.h>").functions).toContain("memrchr");
    expect(wrapper("#include <string.h>\n#define LIMIT 3").functions).toEqual([]);
    expect(wrapper("#include <flat.h>\nstruct own { int a; };").functions).toEqual([]);
  });
});

describe("in a system folder", () => {
  it("a library owns its file with a standard header's name", () => {
    const text =
      '#include "kit/clock.h"\n#include "kit/time.h"\n#include "time.h"\n#include "sys/time.h"';
    const { functions, model } = read("system/quoted.h", { "system/quoted.h": text });
    expect(functions).toEqual(["kit_clock", "kit_time"]);
    expect(names(model.constants)).toEqual(["KIT_HZ"]);
  });

  it("a header owns the folder of its name", () => {
    const text = "#include <kit/time.h>\nint kit_version(void);";
    expect(read("system/kit.h", { "system/kit.h": text }).functions).toEqual([
      "kit_time",
      "kit_version",
    ]);
  });
});

it("names what is left out, with the --only that adds it", () => {
  const { functions, warnings, again } = read("system/user.h");
  expect(functions).toEqual(["user"]);
  expect(warnings).toEqual([expect.stringMatching(/left out.*system.flat\.h, .*system.kit\.h\. /)]);
  const only = [...warnings[0].matchAll(/--only '?([^' ]+)/g)].map(([, glob]) => glob);
  const wider = again({ only });
  expect(names(wider.model.functions)).toEqual(["flat", "kit_clock", "user"]);
  expect(wider.notes.warnings).toEqual([]);
});
