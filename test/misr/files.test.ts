import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import * as misr from "misr-bindgen/misr";
import { describe, expect, it } from "vitest";
import { root, tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";

const folder = realpathSync(tempDir());
const region = { geo: { ctr: { lat: 30.5, lon: -113.5 } }, hextent: { xlat: 55000, ylon: 55000 } };

describeToolkit("opening files", () => {
  const openers = ["fileToPath", "fileTypeNC", "timeMetaRead", "openNcFile", "openGridFile"];

  it.each(openers)("%s names a file that it cannot read", (name) => {
    expect(() => misr[name](join(folder, "gone.hdf"))).toThrow(/gone\.hdf.*no such file/);
    expect(() => misr[name](folder)).toThrow(/is a folder/);
    expect(() => misr[name](`${folder}${"/long".repeat(100)}`)).toThrow(/long/);
  });

  it("refuses a long path to a file that is not a granule", () => {
    writeFileSync(join(folder, "text"), "not a granule");
    expect(() => misr.fileType(`${folder}${"/".repeat(470)}text`)).toThrow(/at most 440 bytes/);
    const longest = `${folder.padEnd(436, "/")}text`;
    expect(() => misr.fileType(longest)).toThrow(/not an HDF-EOS or netCDF granule/);
  });

  it("never opens a URL", async () => {
    let connections = 0;
    const server = createServer((socket) => (connections++, socket.destroy()));
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    const url = `http://127.0.0.1:${server.address().port}/granule.nc`;
    for (const name of openers) expect(() => misr[name](url)).toThrow(/a URL is never opened/);
    await new Promise((closed) => setImmediate(() => server.close(closed)));
    expect(connections).toBe(0);
  });

  it("reads a map and a projection from text", () => {
    const file = join(folder, "map.txt");
    const settings = `min_corner_x = 10\nmin_corner_y = 20\nresolution_x = 2\nresolution_y = 3
number_pixel_x = 4\nnumber_pixel_y = 5\norigin_code = UL\npix_reg_code = CENTER
proj_code = 1\nutm_zone = 11\nsphere_code = 12\n`;
    writeFileSync(file, settings);
    expect(misr.genericMapInfoRead(file)).toMatchObject({ maxX: 18, maxY: 35, sizeLine: 5 });
    expect(misr.gctpProjInfoRead(file)).toMatchObject({ projCode: 1, zoneCode: 11 });
  });

  it("makes a file name of up to 255 bytes", () => {
    const make = (length) => misr.makeFilename("", "P".repeat(length), "an", 1, 2, "V");
    expect(make(224)).toHaveLength(255);
    expect(() => make(225)).toThrow(/it would be 256/);
  });
});

describe("findFileList", () => {
  const top = join(folder, "search");
  const names = ["P037_O000001_AN", "P037_O000002_DF", "P038_O000003_AN", "P137_O000011_A+"].map(
    (middle) => `MISR_AM1_GRP_${middle}_F03_0024.hdf`,
  );
  mkdirSync(join(top, "sub"), { recursive: true });
  mkdirSync(join(folder, "elsewhere"));
  symlinkSync(join(folder, "elsewhere"), join(top, "a link"));
  symlinkSync(top, join(top, "sub", "loop"));
  const places = [top, join(top, "sub"), join(folder, "elsewhere"), top];
  const files = names.map((name, i) => join(places[i], name));
  files.forEach((file) => writeFileSync(file, ""));

  it("follows links once, and stays in its working directory", () => {
    const start = process.cwd();
    expect(misr.findFileList(top, "GRP", null, ".*", ".*", ".*")).toEqual(files.toSorted());
    expect(process.cwd()).toBe(start);
  });

  it.each([
    ["03[78]", "AN"],
    ["0\\{1,2\\}37", ".*"],
    ["\\(037\\|137\\)", "[^D]."],
    ["[[:digit:]]\\+7", "A+"],
    ["(037)", ".."],
    ["0*3.", "A\\?[]NF]"],
    ["037", "\\w\\w"],
    [`${".*".repeat(2)}${"0*".repeat(80)}38`, "AN"],
  ])("matches path %s and camera %s as grep does", (path, camera) => {
    const script = 'grep -e "$1" || test $? = 1';
    const pattern = `MISR_AM1_GRP_P${path}_O.*_${camera}_F03_0024.hdf`;
    const matches = execFileSync("sh", ["-c", script, "sh", pattern], { input: names.join("\n") });
    const found = misr.findFileList(top, "GRP", camera, path, ".*", "F03_0024");
    expect(found.map((file) => basename(file)).sort()).toEqual(
      String(matches).split("\n").slice(0, -1),
    );
  });

  it.each(["[", "\\(", "a\\{1", "[[:nope:]]", "[z-a]"])("refuses the pattern %s", (product) => {
    expect(() => misr.findFileList(top, product, null, "1", "1", "1")).toThrow(
      /regular expression/,
    );
  });
});

describeToolkit("writers", () => {
  const out = join(folder, "out");
  function image(datatype = misr.DataType.int16) {
    const map = misr.snapToGrid(37, 17600, region);
    const buffer = misr.dataBufferAllocate(map.nline, map.nsample, datatype);
    buffer.data.forEach((_, i) => (buffer.data[i] = i - 5));
    return [buffer, map];
  }

  it("writes the elements, and all four corners", () => {
    const [buffer, map] = image();
    misr.writeBinFile(out, buffer, map);
    expect(readFileSync(`${out}.raw`)).toEqual(Buffer.from(buffer.data.buffer));
    const info = readFileSync(`${out}.info`, "utf8");
    const value = (key) => Number(new RegExp(`geo.${key} = (.*)`).exec(info)[1]);
    expect(value("urc.lon")).toBeCloseTo(misr.lsToLatLon(map, 0, map.nsample - 1).lon, 5);
    expect(value("llc.lat")).toBeCloseTo(misr.lsToLatLon(map, map.nline - 1, 0).lat, 5);
  });

  it("writes a stack of blocks, and an ENVI pair", () => {
    misr.writeBinFile3D(out, misr.DataBuffer3D.from(Uint8Array.of(1, 2, 3, 4), [2, 1, 2]));
    expect([...readFileSync(`${out}.raw`)]).toEqual([1, 2, 3, 4]);
    misr.writeEnviFile(out, ...image(), "100%s é", "grid", "field");
    expect(readFileSync(`${out}.hdr`, "utf8")).toMatch(/100%s é[^]*samples = 8\nlines = 7/);
  });

  it("refuses what would be written wrongly", () => {
    const [buffer, map] = image();
    expect(() => misr.writeBinFile(out.padEnd(295, "/."), buffer, map)).toThrow(/294 bytes/);
    expect(() => misr.writeBinFile(join(out, "x", "y"), buffer, map)).toThrow(/no such file/);
    expect(() => misr.writeBinFile(out, buffer, map.with({ nline: 1 }))).toThrow(/map is 1 by 8/);
    expect(() => misr.writeEnviFile(out, buffer, map, "a}b", "g", "f")).toThrow(/misrfilename/);
    const signed = image(misr.DataType.int8);
    expect(() => misr.writeEnviFile(out, ...signed, "a", "g", "f")).toThrow(/unsigned/);
  });

  it("notices a write that did not arrive", () => {
    const program = `
      import { DataBuffer3D, writeBinFile3D } from "misr-bindgen/misr";
      const buffer = DataBuffer3D.from(new Uint8Array(1e6), [1, 1000, 1000]);
      try { writeBinFile3D(process.argv[1], buffer); } catch (error) { console.log(error.message); }`;
    // A limit on the size of files stands in for a full disk.
    const limited = 'ulimit -f 8; exec "$0" --input-type=module -e "$1" "$2"';
    const said = execFileSync("sh", ["-c", limited, process.execPath, program, out], { cwd: root });
    expect(String(said)).toMatch(/only \d+ of 1000000 bytes/);
  });
});
