// Each program in examples/, run as its reader would: on the package that its config makes.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { cli, project } from "../support/generate.js";
import { root } from "../support/paths.js";

function example(name) {
  const source = readFileSync(join(root, "examples", `${name}.mjs`), "utf8");
  const dir = project({ "main.mjs": source });
  const config = join(root, "examples", `${name}.config.json`);
  const made = cli(["package", config, "--out", join(dir, "node_modules", name)]);
  expect([made.status, made.stderr]).toEqual([0, expect.not.stringContaining("matches nothing")]);
  expect(source).not.toMatch(/address|valueAt|listAt|stringAt|free/i);

  const run = (args = [], input = "") => {
    const ran = spawnSync(process.execPath, ["main.mjs", ...args], {
      cwd: dir,
      input,
      maxBuffer: 1 << 28,
    });
    return { status: ran.status, stdout: ran.stdout, stderr: String(ran.stderr).trim() };
  };
  /** What a C program prints. It may use the headers and libraries that `flags` name. */
  const inC = (code, flags, input = "") => {
    writeFileSync(join(dir, "main.c"), `#include <stdio.h>\n#include <stdlib.h>\n${code}`);
    execFileSync("cc", ["-w", "main.c", "-o", "main", ...flags], { cwd: dir });
    return execFileSync(join(dir, "main"), { input, maxBuffer: 1 << 28 });
  };
  return { dir, run, inC };
}

/** Several chunks of bytes that compress, but not to nothing. */
const sample = Buffer.from(Array.from({ length: 60_000 }, (_, i) => (i * i) % 9973).join(" "));

describe("examples/", () => {
  test("deflate.mjs gives C's bytes, and reads them back", () => {
    const { run, inC } = example("deflate");
    const expected = inC(
      `#include <zlib.h>
      static unsigned char in[1 << 20], out[1 << 20];
      int main(void) { uLongf n = sizeof out; compress(out, &n, in, fread(in, 1, sizeof in, stdin)); fwrite(out, 1, n, stdout); }`,
      ["-lz"],
      sample,
    );
    expect(run([], sample).stdout.equals(expected)).toBe(true);
    expect(run(["-d"], expected).stdout.equals(sample)).toBe(true);
    expect(run(["-d"], expected.subarray(0, 99))).toMatchObject({
      status: 1,
      stderr: "the input ends early",
    });
    expect(run(["-d"], "plain text")).toMatchObject({
      status: 1,
      stderr: "incorrect header check",
    });
  });

  test("sqlite.mjs stores blobs, and has SQLite's own words", () => {
    const { run, inC } = example("sqlite");
    const words = inC(
      `#include <sqlite3.h>
      int main(void) {
        sqlite3 *db; sqlite3_open(":memory:", &db);
        sqlite3_exec(db, "create table files(name text unique); insert into files values (1), (1)", 0, 0, 0);
        printf("%s", sqlite3_errmsg(db));
      }`,
      ["-lsqlite3"],
    );
    const { stdout, stderr } = run();
    expect([stderr, ...String(stdout).trim().split("\n")]).toEqual([
      "",
      `sqlite3_step() failed with SQLITE_CONSTRAINT: ${words}`,
      "zeros [ 0, 1, 0, 255 ]",
      "é []",
      "closed: true true true",
    ]);
  });

  test("geos.mjs gives C's answers", () => {
    const { run, inC } = example("geos");
    const expected = inC(
      `#include <geos_c.h>
      static void say(const char *message, void *user) { puts(message); }
      int main(void) {
        GEOSContextHandle_t c = GEOS_init_r(); GEOSContext_setErrorMessageHandler_r(c, say, 0);
        GEOSWKTReader *r = GEOSWKTReader_create_r(c); GEOSWKTWriter *w = GEOSWKTWriter_create_r(c);
        GEOSWKTWriter_setTrim_r(c, w, 1);
        GEOSGeometry *p = GEOSWKTReader_read_r(c, r, "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 3 1, 3 3, 1 3, 1 1))");
        GEOSGeometry *o = GEOSIntersection_r(c, p, GEOSWKTReader_read_r(c, r, "POLYGON ((5 5, 20 5, 20 20, 5 20, 5 5))"));
        double a, b; GEOSArea_r(c, p, &a); GEOSArea_r(c, o, &b);
        printf("%g %g\\n%s\\nring ended: true\\n", a, b, GEOSWKTWriter_write_r(c, w, GEOSGetExteriorRing_r(c, o)));
        GEOSWKTReader_read_r(c, r, "POLYGON ((0 0");
        puts("all ended: true");
      }`,
      ["-lgeos_c"],
    );
    const { stdout, stderr } = run();
    expect([stderr, String(stdout)]).toEqual(["", String(expected)]);
  });

  test("curl.mjs reads a file through its write callback", () => {
    const { dir, run } = example("curl");
    const file = join(dir, "sample.bin");
    const bytes = Buffer.concat([sample, Buffer.of(0, 255, 0)]);
    writeFileSync(file, bytes);
    const url = pathToFileURL(file).href;
    expect(run([url]).stdout.equals(bytes)).toBe(true);
    expect(run([`${url}.missing`])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("CURLE_FILE_COULDNT_READ_FILE"),
    });
  });

  test("jpeg.mjs decodes as C does, and turns a fatal error into JavaScript's", () => {
    const { dir, run, inC } = example("jpeg");
    const picture = inC(
      `#include <jpeglib.h>
      int main(void) {
        struct jpeg_compress_struct c; struct jpeg_error_mgr e; c.err = jpeg_std_error(&e);
        jpeg_create_compress(&c); jpeg_stdio_dest(&c, stdout);
        c.image_width = 33; c.image_height = 17; c.input_components = 3; c.in_color_space = JCS_RGB;
        jpeg_set_defaults(&c); jpeg_start_compress(&c, 1);
        for (int y = 0; y < 17; y++) {
          JSAMPLE row[99], *at = row; for (int x = 0; x < 99; x++) row[x] = x * y;
          jpeg_write_scanlines(&c, &at, 1);
        }
        jpeg_finish_compress(&c);
      }`,
      ["-ljpeg"],
    );
    const decoder = `#include <jpeglib.h>
      static void leave(j_common_ptr c) { char text[200]; c->err->format_message(c, text); printf("%s", text); exit(0); }
      int main(void) {
        struct jpeg_decompress_struct d; struct jpeg_error_mgr e; d.err = jpeg_std_error(&e); e.error_exit = leave;
        jpeg_create_decompress(&d); jpeg_stdio_src(&d, stdin); jpeg_read_header(&d, 1); jpeg_start_decompress(&d);
        for (JSAMPLE row[99], *at = row; d.output_scanline < 17; fwrite(row, 1, 99, stdout)) jpeg_read_scanlines(&d, &at, 1);
      }`;
    writeFileSync(join(dir, "good.jpg"), picture);
    writeFileSync(join(dir, "bad.jpg"), "no picture");
    const samples = inC(decoder, ["-ljpeg"], picture);
    expect([samples.length, run(["good.jpg"]).stdout]).toEqual([17 * 99, samples]);
    expect(run(["bad.jpg"])).toMatchObject({
      status: 1,
      stderr: `cannot decode it: ${inC(decoder, ["-ljpeg"], "no picture")}`,
    });
  });
});
