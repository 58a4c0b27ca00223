// Wide text, errno, and memory and callbacks that C keeps, on every platform.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cli } from "../support/generate.js";
import * as on from "./support/platforms.js";

const header = `#include <stddef.h>
const wchar_t *greeting(void); size_t wide_length(const wchar_t *text); size_t greeting_length(void);
long parse(const char *text); int open_missing(void); long echo(int count, ...);
typedef struct { wchar_t name[4]; const unsigned char *in; long left; int (*map)(int); } pump;
void pump_init(pump *p); void pump_end(pump *p); int pump_run(pump *p);`;

const source = `#include <stdarg.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <wchar.h>\n#include "kept.h"
const wchar_t *greeting(void) { return L"h\\u00e9 \\U0001F30D"; }
size_t wide_length(const wchar_t *text) { return wcscmp(text, greeting()) ? 0 : wcslen(text); }
size_t greeting_length(void) { return wcslen(greeting()); }
long parse(const char *text) { return strtol(text, 0, 10); }
int open_missing(void) { return fopen("no/such/file", "r") ? 0 : -1; }
long echo(int count, ...) { va_list ap; va_start(ap, count); long x = va_arg(ap, long); return va_arg(ap, int (*)(int))(x); }
void pump_init(pump *p) { wcscpy(p->name, L"\\u00e9a"); } void pump_end(pump *p) {}
int pump_run(pump *p) { int sum = 0; for (; p->left; p->left--) sum += p->map(*p->in++); return sum; }`;

const config = {
  name: "kept",
  header: "kept.h",
  handles: { Pumping: { close: "pump_end" } },
  fields: { "pump.name": { as: "string" }, "pump.in": { length: "left" } },
  parameters: [
    { name: "text", as: "string" },
    { function: "pump_init", as: "output", handle: "Pumping" },
    { name: "p", as: "handle", handle: "Pumping" },
  ],
  functions: [
    { function: "greeting", returns: { string: { free: false } } },
    { function: "parse", fails: ["errno"] },
    { function: "open_missing", returns: "status", errno: true },
  ],
};

let dir;
beforeAll(() => {
  dir = on.portableProject();
  const files = { "kept.h": header, "kept.c": source, "kept.json": JSON.stringify(config) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  const targets = [on.X64, on.ARM64, on.WINDOWS];
  for (const target of targets) on.compileFor(target, dir, "kept", [join(dir, "kept.c")]);
  const args = ["--target", targets.join(), "--out", join(dir, "kept")];
  expect(cli(["package", join(dir, "kept.json"), ...args])).toMatchObject({ status: 0 });
});

test.each([on.arm64, on.windows, on.node24, on.bun, on.deno])(
  "on $name",
  { timeout: 660_000 },
  (platform) => {
    const seen = on.resultOf(platform, dir, "described.js");
    expect(seen).toEqual({
      greeting: "hé 🌍",
      lengths: Array(2).fill(platform === on.windows ? 5 : 4),
      errno: ["ERANGE", "ENOENT", -7],
      variadic: -10,
      pump: ["éa", 12, 0],
    });
  },
);
