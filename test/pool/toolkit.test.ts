import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import fc from "fast-check";
import * as misr from "misr-bindgen/misr";
import { afterAll, expect, test } from "vitest";
import { tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";
import { recordedReads } from "./recorded-reads.js";

const sumOf = ({ databuf }) => databuf.data.reduce((a, b) => a + b, 0);

/** Cuts the file short, or overwrites bytes near an end, where the formats keep their tables. */
function damagedCopies(filename, count) {
  const whole = readFileSync(filename);
  const cut = fc.nat(whole.length - 1).map((length) => whole.subarray(0, length));
  const writes = fc.array(fc.tuple(fc.integer({ min: -40_000, max: 3000 }), fc.nat(255)), {
    minLength: 2,
    maxLength: 24,
  });
  const overwritten = writes.map((changes) => {
    const copy = Buffer.from(whole);
    for (const [at, byte] of changes) copy[(at + whole.length) % whole.length] = byte;
    return copy;
  });
  const damage = fc.oneof(cut, { arbitrary: overwritten, weight: 3 });
  return fc.sample(damage, { seed: 3, numRuns: count, unbiased: true }).map((bytes) => {
    const copy = join(tempDir(), basename(filename));
    writeFileSync(copy, bytes);
    return copy;
  });
}

describeToolkit("the toolkit through a pool", () => {
  const pool = misr.createPool({ size: 2 });
  afterAll(() => pool.dispose());
  const read = (from, { gridname, fieldname, region }, file) =>
    from.readData(file, gridname, fieldname, region);

  test.each(recordedReads)("$fieldname is what C read, with its classes", async (recorded) => {
    const result = await read(pool, recorded, recorded.filename);
    expect(sumOf(result)).toBe(recorded.sum);
    expect(result).toStrictEqual(read(misr, recorded, recorded.filename));
    expect(await pool.lsToLatLon(result.mapinfo, 3, 4)).toEqual(
      misr.lsToLatLon(result.mapinfo, 3, 4),
    );
  });

  test("100 damaged granules never take down the caller, nor spoil the reads between them", async () => {
    const limited = pool.with({ timeout: 5000 });
    const damaged = [];
    const good = [];
    for (const recorded of recordedReads) {
      damagedCopies(recorded.filename, 50).forEach((file, i) => {
        damaged.push(
          read(limited, recorded, file).then(
            () => "read",
            (error) => error,
          ),
        );
        if (i % 5 === 0)
          good.push(
            read(pool, recorded, recorded.filename).then((result) => sumOf(result) - recorded.sum),
          );
      });
    }
    expect(await Promise.all(good)).toEqual(Array(20).fill(0));
    const failures = (await Promise.all(damaged)).filter((outcome) => outcome !== "read");
    expect(failures.length).toBeGreaterThan(20);
    for (const error of failures) expect(error).toBeInstanceOf(Error);
  });
});
