import { spawnSync } from "node:child_process";
import { closeSync, copyFileSync, openSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { GridTransform, openAsyncReader, openReader } from "misr-bindgen/earth";
import { afterEach, expect, it, vi } from "vitest";
import { root, tempDir } from "../support/paths.js";
import { faultyLibrary } from "./support/faulty-library.js";
import { LAND, RADIANCE, failure } from "./support/reading.js";

const faulty = faultyLibrary();
const run = (args, options) =>
  spawnSync(process.execPath, [join(root, "dist/earth/cli/main.js"), ...args], {
    encoding: "utf8",
    ...options,
  });
afterEach(() => vi.unstubAllEnvs());

it("gives what the synchronous reader gives", async () => {
  const options = { units: { Elevation: "ft" } };
  const [reader, plain] = [await openAsyncReader(LAND, options), openReader(LAND, options)];
  expect([reader.info, reader.grids]).toEqual([plain.info, plain.grids]);
  expect(await reader.variables()).toEqual(plain.variables);
  expect(await reader.attributes()).toEqual(plain.attributes());
  expect([await reader.has("Elevation"), await reader.has("Nope")]).toEqual([true, false]);
  expect(await reader.preview("Elevation")).toEqual(plain.preview("Elevation"));
  expect(await reader.array("4.4_KM_PRODUCTS", "Block_Number")).toEqual(
    Int32Array.of(65, 66, 67, 68),
  );

  const name = "Bi-Hemispherical_Reflectance";
  const region = { south: 30, north: 30.2, west: -113.5, east: -113.2 };
  const pairs = [
    [await (await reader.variable(name)).slice(["red"]), plain.variable(`${name}[2]`)],
    [
      await (await reader.variable("Elevation")).inUnits("km"),
      plain.variable("Elevation").inUnits("km"),
    ],
  ];
  for (const [far, near] of pairs) {
    const raster = await far.read(region, { values: "physical" });
    const expected = near.read(region, { values: "physical" });
    expect(raster).toEqual({ ...expected, transform: expect.any(GridTransform) });
    expect(
      raster.transform.equals(expected.transform) && far.transform.equals(near.transform),
    ).toBe(true);
    expect(await far.coordinates(region)).toEqual(near.coordinates(region));
    expect(await far.statistics(region)).toEqual(near.statistics(region));
  }
  await expect(reader.variable("Nope")).rejects.toEqual(failure("UNKNOWN_VARIABLE", /Nope/));
  await expect(pairs[0][0].read({ blocks: [0, 1] })).rejects.toThrow(RangeError);
  await reader.dispose();
  await expect(reader.variables()).rejects.toEqual(failure("DISPOSED", /disposed/));
  await expect(openAsyncReader("nowhere.hdf")).rejects.toEqual(failure("ENOENT", /nowhere/));
});

it("outlives a crash, and then reads on unless the file has changed", async () => {
  vi.stubEnv("HDFEOS_LIBRARY", faulty.library);
  const file = join(tempDir(), "granule.hdf");
  copyFileSync(RADIANCE, file);
  const reader = await openAsyncReader(file);
  const [red, blue] = [await reader.variable("Red DN"), await reader.variable("Blue DN")];
  await expect(red.read()).rejects.toEqual(failure("DAMAGED", /granule.hdf .*crashed.*SIGSEGV/));
  expect((await blue.read({ blocks: [65, 65] })).data[100]).toBe(1100);
  expect(await blue.timeAt({ lat: 30.5, lon: -113.5 })).toBeInstanceOf(Date);
  await expect(red.read()).rejects.toEqual(failure("DAMAGED", /crashed/));
  utimesSync(file, 0, 0);
  await expect(blue.read()).rejects.toEqual(failure("CHANGED", /changed/));
  await reader.dispose();
});

it("stops a read at its signal", async () => {
  vi.stubEnv("HDFEOS_LIBRARY", faulty.library);
  const stop = new AbortController();
  const reader = await openAsyncReader(faulty.file, { signal: stop.signal });
  const endless = (await reader.variable("NIR DN")).read();
  stop.abort(new Error("enough"));
  await expect(endless).rejects.toThrow("enough");
  await reader.dispose();
});

it.each([
  ["read", faulty.file, "Red DN"],
  ["INFO", "--statistics", faulty.file],
  ["quicklook", "-o", join(tempDir(), "a.svg"), faulty.file, "Red DN"],
])("misr-earth %s survives a crash, and names the file", (...args) => {
  const env = { ...process.env, HDFEOS_LIBRARY: faulty.library };
  expect(run(args, { env })).toMatchObject({
    status: 2,
    stderr: `misr-earth: ${faulty.file} may be damaged: it crashed the process that was reading it (SIGSEGV)\n`,
  });
});

it("misr-earth reads a redirected file, and stops quietly when its output is closed", () => {
  const input = openSync(RADIANCE, "r");
  expect(run(["info", "/dev/stdin"], { stdio: [input, "pipe", "pipe"] }).stdout).toMatch(
    /Path +37/,
  );
  closeSync(input);
  const script = 'set -o pipefail; "$0" dist/earth/cli/main.js read "$1" "Blue DN" | head -1';
  expect(
    spawnSync("bash", ["-c", script, process.execPath, RADIANCE], { cwd: root, encoding: "utf8" }),
  ).toMatchObject({ status: 0, stdout: "row,column,lat,lon,Blue DN\n", stderr: "" });
});
