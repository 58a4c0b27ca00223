import { spawnSync } from "node:child_process";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hostTarget } from "../../generator/model/targets.js";
import { generateBinding, project } from "../support/generate.js";
import { bindOrchard } from "./orchard.js";

const { url, file, dir } = await bindOrchard();

function inChild(code, env = {}) {
  const script = `import * as orc from ${JSON.stringify(url)};
    try { console.log(JSON.stringify(${code})); }
    catch ({ code, message }) { console.log(JSON.stringify({ code, message })); }`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    env: { ...process.env, ...env },
  });
  return JSON.parse(stdout);
}

test("value types load neither the library nor koffi", () => {
  const loaded =
    "process.report.getReport().sharedObjects.filter((name) => /orchard|koffi/.test(name)).length";
  expect(inChild(`[new orc.Spot(1, 2).toArray(), ${loaded}, orc.double(1), ${loaded}]`)).toEqual([
    [1, 2],
    0,
    2,
    2,
  ]);
});

test("another patch release loads, and another minor release is refused", () => {
  expect(inChild("orc.double(1)", { ORC_REPORTS: "2.3.9" })).toBe(2);
  expect(inChild("orc.double(1)", { ORC_REPORTS: "2.30.1" })).toEqual({
    code: "LIBRARY_MISMATCH",
    message: expect.stringMatching(/reports 2\.30\.1.* for orchard 2\.3\.1.*misr-bindgen generate/),
  });
});

test("a binding for another platform is refused", async () => {
  const target = hostTarget() === "x86_64-linux-gnu" ? "aarch64-linux-gnu" : "x86_64-linux-gnu";
  const header = join(project({ "one.h": "int abs(int x);" }), "one.h");
  const { api } = await generateBinding(header, { target, lib: "c" });
  expect(() => api.abs(-1)).toThrow(`is for ${target}, but this machine is ${hostTarget()}`);
});

test("a library whose .so is a linker script is found", async () => {
  const { api } = await generateBinding(
    join(project({ "one.h": "double cbrt(double x);" }), "one.h"),
    { lib: "m" },
  );
  expect(api.cbrt(8)).toBe(2);
});

test("a missing library says where it was looked for and how to point elsewhere, and that works", () => {
  const moved = join(dir, "moved.bin");
  renameSync(file, moved);
  const { code, message } = inChild("orc.double(1)");
  expect(code).toBe("LIBRARY_NOT_FOUND");
  for (const part of [`${dir}: no liborchard.so`, "on the loader's path", "set ORCHARD_LIBRARY"])
    expect(message).toContain(part);
  expect(inChild("orc.double(1)", { ORCHARD_LIBRARY: moved })).toBe(2);

  writeFileSync(file, "x".repeat(2000));
  expect(inChild("orc.double(1)").message).toContain(`${file}: invalid ELF header`);
});
