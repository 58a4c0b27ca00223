import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { openReader } from "misr-bindgen/earth";
import { expect, it } from "vitest";
import { ncgen } from "../netcdf/ncgen.js";
import { root, tempDir } from "../support/paths.js";
import { LAND, RADIANCE, failure } from "./support/reading.js";

const small = (value, kind) =>
  ncgen(`dimensions: a = 1; variables: int v(a, a); v:units = "m"; data: v = ${value};`, kind);

it("says that a file is missing, or a folder", () => {
  const folder = tempDir();
  expect(() => openReader(join(folder, "gone.hdf"))).toThrow(
    failure("ENOENT", /gone\.hdf: there is no such file/),
  );
  expect(() => openReader(folder)).toThrow(failure("EISDIR", /is a folder/));
  expect(() => openReader()).toThrow(TypeError);
  expect(openReader(pathToFileURL(small(1))).has("v")).toBe(true);
});

it.each([
  ["", /it is empty/],
  ["<!DOCTYPE html><title>Log in</title>", /web page/],
  [gzipSync("CDF"), /compressed/],
  ["CDF is a format", /neither HDF-EOS nor netCDF$/],
])("says what a foreign file is: %#", (content, message) => {
  const file = join(tempDir(), "granule.hdf");
  writeFileSync(file, content);
  expect(() => openReader(file)).toThrow(failure("UNKNOWN_FORMAT", message));
});

it.each([
  ["HDF4", () => RADIANCE],
  ["netCDF-4", () => LAND],
  ["classic netCDF", () => small(1, "classic")],
])("finds %s truncated wherever it is cut", (_, source) => {
  const bytes = readFileSync(source());
  const file = join(tempDir(), "cut");
  for (let step = 0; step <= 40; step++) {
    // HDF4 ends with one byte that no table mentions.
    writeFileSync(file, bytes.subarray(0, Math.round(8 + ((bytes.length - 10) * step) / 40)));
    expect(() => openReader(file)).toThrow(failure("TRUNCATED", /cut is truncated/));
  }
});

it("refuses a misspelt option, which would otherwise give other numbers", () => {
  const file = small(1);
  const variable = openReader(file).variable("v");
  expect(() => openReader(file, { unit: { v: "km" } })).toThrow('unknown option "unit"');
  expect(() => variable.read(undefined, { value: "stored" })).toThrow('unknown option "value"');
  expect(() => variable.cachedGrid({ value: "stored" })).toThrow('unknown option "value"');
  expect(() => variable.statistics(undefined, { values: "stored" })).toThrow("unknown option");
});

it("refuses use after disposal, or after the file has changed", () => {
  const file = small(1);
  const reader = openReader(file);
  const variable = reader.variable("v");
  const grid = variable.cachedGrid();
  expect(grid.get(0, 0)).toBe(1);
  reader[Symbol.dispose]();
  reader.dispose();
  // The next file gets the same netCDF id.
  const other = openReader(small(2)).variable("v");
  for (const use of [
    () => variable.read(),
    () => grid.get(0, 0),
    () => reader.variables,
    () => reader.variable("v"),
  ]) {
    expect(use).toThrow(failure("DISPOSED", /has been disposed/));
  }
  expect(other.read().data[0]).toBe(2);

  const stale = openReader(file).variable("v");
  copyFileSync(small(3, "classic"), file);
  expect(() => stale.read()).toThrow(failure("CHANGED", /has changed/));
});

it("holds few files open, however many readers are left unclosed", () => {
  const [source, folder] = [small(7, "classic"), tempDir()];
  const before = readdirSync("/dev/fd").length;
  const variables = Array.from({ length: 60 }, (_, i) => {
    const bytes = readFileSync(source);
    writeFileSync(join(folder, `${i}.nc`), bytes.fill(i, bytes.length - 1));
    return openReader(join(folder, `${i}.nc`)).variable("v");
  });
  expect(variables.map((variable) => variable.read().data[0])).toEqual(variables.map((_, i) => i));
  expect(readdirSync("/dev/fd").length - before).toBeLessThanOrEqual(16);
});

it("refuses units for a variable that is not there, or that has none", () => {
  expect(() => openReader(small(1), { units: { w: "km" } })).toThrow(
    failure("UNKNOWN_VARIABLE", /has: "v"/),
  );
  const bare = openReader(ncgen("dimensions: a = 1; variables: int v(a, a);")).variable("v");
  expect(() => bare.inUnits("km")).toThrow(failure("BAD_UNITS", /has no units/));
});

it("reads plain netCDF and both kinds of granule with no toolkit", () => {
  const script = `import { openReader } from "misr-bindgen/earth";
    console.log(openReader(process.argv[1]).variable("v").read().data[0]);
    for (const file of process.argv.slice(2)) console.log(openReader(file).info.format);`;
  const env = { ...process.env, MISR_LIBRARY: join(tempDir(), "none.so") };
  const output = execFileSync(
    process.execPath,
    ["--input-type=module", "-e", script, small(5), RADIANCE, LAND],
    { cwd: root, env, encoding: "utf8" },
  );
  expect(output.split("\n")).toEqual(["5", "misr-hdf", "misr-netcdf", ""]);
});

it("never opens a URL", async () => {
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.writeHead(404).end()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const args = [
    join(root, "dist/earth/cli/main.js"),
    "info",
    `http://127.0.0.1:${server.address().port}/a.nc`,
  ];
  const { stderr } = await promisify(execFile)(process.execPath, args).catch((error) => error);
  server.close();
  expect([stderr, requests]).toEqual([expect.stringMatching(/is a URL/), 0]);
});
