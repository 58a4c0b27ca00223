import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { faultyLibrary } from "../earth/support/faulty-library.js";
import { LAND, RADIANCE, seededRandom } from "../earth/support/reading.js";
import { caseCount, seedOr } from "../support/effort.js";
import { root, tempDir } from "../support/paths.js";

const run = (args, env) =>
  spawnSync(process.execPath, [join(root, "dist/earth/cli/main.js"), ...args], {
    encoding: "utf8",
    env: { ...process.env, ...env },
    timeout: 170_000,
  });

/** Where HDF4 keeps its tables of contents and its small objects, which are what it trusts. */
function structureOf(bytes) {
  const spans = [];
  for (let table = 4; table !== 0; table = bytes.readUInt32BE(table + 2)) {
    const count = bytes.readUInt16BE(table);
    spans.push([table, 6 + 12 * count]);
    for (let at = table + 6; at < table + 6 + 12 * count; at += 12) {
      const [offset, size] = [bytes.readInt32BE(at + 4), bytes.readInt32BE(at + 8)];
      if (size > 0 && size < 200) spans.push([offset, size]);
    }
  }
  return [...spans, ...Array(20).fill([bytes.indexOf("GROUP=GRID_1"), 4000])];
}

it(
  "damaged granules give exit 0 or 2, and never a signal or a hang",
  { timeout: 3_600_000 },
  () => {
    const random = seededRandom(seedOr(14));
    const below = (limit) => Math.floor(random() * limit);
    const file = join(tempDir(), "damaged");
    const outcomes = Array.from({ length: caseCount(100) }, (_, turn) => {
      const isHdf = turn % 4 > 0;
      const bytes = readFileSync(isHdf ? RADIANCE : LAND);
      const spans = isHdf
        ? structureOf(bytes)
        : [
            [8, 30_000],
            [8, bytes.length - 8],
          ];
      for (let left = 1 + below(isHdf ? 12 : 4); left > 0; left--) {
        const [start, length] = spans[below(spans.length)];
        bytes[start + below(length)] = [below(256), 0xff, 0x7f, 0][below(4)];
      }
      writeFileSync(file, bytes);
      const field = isHdf ? "Blue Brf" : "Elevation";
      const args =
        turn % 3
          ? ["read", file, field, "--around", "30.5,-113.5,20"]
          : ["info", file, "--attributes"];
      const { status, signal, stderr } = run(args);
      expect([turn, signal, [0, 2].includes(status)], stderr).toEqual([turn, null, true]);
      if (status === 2) expect(stderr).toMatch(/^misr-earth: /m);
      return /crashed|hung/.exec(stderr)?.[0] ?? status;
    });
    console.log(
      Object.fromEntries(
        outcomes.map((kind) => [kind, outcomes.filter((each) => each === kind).length]),
      ),
    );
    expect(outcomes).toEqual(expect.arrayContaining([0, 2]));
  },
);

it("a C library that hangs is stopped", () => {
  const { library, file } = faultyLibrary();
  expect(run(["read", file, "NIR DN"], { HDFEOS_LIBRARY: library })).toMatchObject({
    status: 2,
    stderr: `misr-earth: ${file} may be damaged: a C library hung on it, and was stopped\n`,
  });
});
