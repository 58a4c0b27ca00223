import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import * as nc from "misr-bindgen/netcdf";
import { expect, it } from "vitest";
import { root, tempDir } from "../support/paths.js";
import { ncgen } from "./ncgen.js";

const RECORDS = `dimensions: time = UNLIMITED; x = 3; variables: double fixed(x); fixed:units = "m"; fixed:range = 1s, 2s, 3s;`;
const LAYOUTS = {
  "no records": `dimensions: x = 3; variables: short a(x); int last(x); data: a = 1, 2, 3; last = 7, 8, 9;`,
  "one record variable": `${RECORDS} short last(time, x); data: last = 1, 2, 3, 4, 5, 6, 7, 8, 9;`,
  "two record variables": `${RECORDS} byte a(time, x); int last(time); data: last = 7, 8, 9;`,
};
const cases = ["classic", "64-bit offset", "64-bit data"].flatMap((kind) =>
  Object.keys(LAYOUTS).map((layout) => [kind, layout]),
);

function lastValue(file) {
  const ncid = nc.open(file, nc.NC_NOWRITE);
  try {
    return nc.getVarInt(ncid, nc.inqVarid(ncid, "last")).at(-1);
  } finally {
    nc.close(ncid);
  }
}

it.each(cases)("refuses a %s file with %s wherever it is cut", (kind, layout) => {
  const file = ncgen(LAYOUTS[layout], kind);
  expect(lastValue(file)).toBe(9);
  const bytes = readFileSync(file);
  // Data is big-endian, so the 9 is the last byte of it.
  for (let length = 4; length <= bytes.lastIndexOf(9); length++) {
    writeFileSync(file, bytes.subarray(0, length));
    expect(() => lastValue(file)).toThrow(expect.objectContaining({ code: "NC_ETRUNC" }));
  }
});

it("refuses a classic file with a name too long for the library's own callers", () => {
  const file = ncgen(`variables: int name;`, "classic");
  const bytes = readFileSync(file);
  const at = bytes.indexOf("name");
  bytes.writeUInt32BE(400, at - 4);
  writeFileSync(
    file,
    Buffer.concat([bytes.subarray(0, at), Buffer.alloc(396, "n"), bytes.subarray(at)]),
  );
  expect(() => nc.open(file, nc.NC_NOWRITE)).toThrow(/a name of 400 bytes/);
});

it("says why a file will not open", () => {
  const missing = join(tempDir(), "missing.nc");
  expect(() => nc.open(missing, nc.NC_NOWRITE)).toThrow(
    expect.objectContaining({ code: "ENOENT", path: missing }),
  );
  writeFileSync(missing, "This is a letter, and long enough to be looked at.");
  expect(() => nc.open(missing, nc.NC_NOWRITE)).toThrow(
    expect.objectContaining({ code: "NC_ENOTNC" }),
  );
  expect(() => nc.open(missing, nc.NC_WRITE)).toThrow(/only reads/);
});

it("never opens a URL", async () => {
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.writeHead(404).end()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}/data.nc`;
  const paths = [url, ` ${url}`, `[log]${url}`, `${url}#mode=bytes`, url.replace("http", "dods")];
  // In a child, since a call that did connect would block this process's server.
  const script = `import { open } from "misr-bindgen/netcdf";
    for (const path of ${JSON.stringify(paths)}) try { open(path, 0); } catch (error) { console.log(error.message); }`;
  try {
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ["--input-type=module", "-e", script],
      { cwd: root },
    );
    expect(stdout.match(/a URL is never opened/g)).toHaveLength(paths.length);
    expect(requests).toBe(0);
  } finally {
    server.close();
  }
});

it("prints nothing when a second thread opens a netCDF-4 file", async () => {
  const read = `import("misr-bindgen/netcdf").then((nc) =>
    console.log(nc.getVarInt(nc.open(${JSON.stringify(ncgen("variables: int v; data: v = 4;"))}, 0), 0)[0]))`;
  const script = `${read}.then(() => new (require("node:worker_threads").Worker)(${JSON.stringify(read)}, { eval: true }))`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ["-e", script], {
    cwd: root,
  });
  expect([stdout, stderr]).toEqual(["4\n4\n", ""]);
});
