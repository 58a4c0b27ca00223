import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { recordedReads } from "../pool/recorded-reads.js";
import { fixture, root } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";

function scene(name, data) {
  const args = [join(root, "test/threads/toolkit-scenes.js"), name, JSON.stringify(data)];
  const options = { timeout: 150_000, killSignal: "SIGKILL", encoding: "utf8" };
  return JSON.parse(execFileSync(process.execPath, args, options));
}

describeToolkit("the toolkit in worker threads", () => {
  test("two workers on different paths make 200,000 conversions each, with none wrong", () => {
    const golden = JSON.parse(readFileSync(fixture("misr", "golden.json"), "utf8"));
    const calls = golden.filter((call) => call.fn === "MtkLatLonToSomXY").slice(0, 2);
    expect(calls[0].in.path).not.toBe(calls[1].in.path);
    const expected = calls.map(({ out }) => [
      [expect.closeTo(out.som_x, 6), expect.closeTo(out.som_y, 6)],
    ]);
    expect(
      scene(
        "convert",
        calls.map((call) => call.in),
      ),
    ).toEqual(expected);
  });

  test("workers that are terminated while reading leave the library usable", () => {
    expect(scene("terminate", recordedReads)).toEqual(
      Array(7).fill(recordedReads.map(({ sum }) => sum)),
    );
  });
});
