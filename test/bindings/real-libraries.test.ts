import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { addressOf, box, stringsAt } from "misr-bindgen/runtime";
import { describe, expect, test } from "vitest";
import { generateBinding, typeErrors } from "../support/generate.js";
import { root } from "../support/paths.js";

const zlib = await generateBinding(join(root, "examples/zlib.config.json"));
const sqlite = await generateBinding(join(root, "examples/sqlite.config.json"));

test("both examples type-check", async () => {
  expect(await typeErrors(zlib.out, sqlite.out)).toEqual([]);
});

describe("zlib, against Node's own", () => {
  const z = zlib.api;
  const text = Buffer.from("to be or not to be, ".repeat(500));

  test("compresses and uncompresses", () => {
    expect(inflateSync(z.compress(z.compressBound(text.length), text))).toEqual(text);
    expect(Buffer.from(z.uncompress(20_000, deflateSync(text)))).toEqual(text);
    expect(z.crc32(0, "123456789")).toBe(0xcbf43926);
    expect(() => z.uncompress(10, deflateSync(text))).toThrow("Z_BUF_ERROR: buffer error");
  });

  test("inflates a stream, through a box that no rule describes", () => {
    const [input, output] = [deflateSync(text), Buffer.alloc(text.length)];
    const stream = box(z.ZStream);
    expect(z.inflateInit(stream, z.ZLIB_VERSION, z.ZStream.layout.size)).toBe(z.Z_OK);
    stream.value = stream.value.with({
      nextIn: addressOf(input),
      availIn: input.length,
      nextOut: addressOf(output),
      availOut: output.length,
    });
    expect(z.inflate(stream, z.Z_FINISH)).toBe(z.Z_STREAM_END);
    expect([output, stream.value.totalIn]).toEqual([text, input.length]);
    expect(z.inflateEnd(stream)).toBe(z.Z_OK);
  });
});

describe("SQLite", () => {
  const s = sqlite.api;

  test("runs a query with a callback, and frees everything", () => {
    const before = s.memoryUsed();
    const db = s.open(":memory:");
    const rows = [];
    s.exec(db, "create table t(a, b); insert into t values (1, 'é'), (2, null)");
    s.exec(db, "select * from t order by a", (_, count, values) => {
      rows.push(stringsAt(values, count));
      return 0;
    });
    expect(rows).toEqual([
      ["1", "é"],
      ["2", null],
    ]);

    const stop = () => {
      throw new Error("enough");
    };
    expect(() => s.exec(db, "select * from t", stop)).toThrow("enough");
    expect(() => s.exec(db, "select * from u")).toThrow(
      expect.objectContaining({ code: "SQLITE_ERROR", partial: { errmsg: "no such table: u" } }),
    );
    expect(() => s.open("/no/such/folder/db")).toThrow("SQLITE_CANTOPEN");
    db.dispose();
    expect(s.memoryUsed()).toBe(before);
  });

  test("a database that closeV2 closed cannot close the next", () => {
    const first = s.open(":memory:");
    s.closeV2(first);
    const second = s.open(":memory:");
    first.dispose();
    expect([first.disposed, first === second, second.disposed]).toEqual([true, false, false]);
    second.dispose();
  });
});
