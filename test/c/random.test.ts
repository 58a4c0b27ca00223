import { describe, expect, it } from "vitest";
import { caseCount } from "../support/effort.js";
import { hostTarget, TARGET_NAMES } from "../../generator/model/targets.js";
import { readHeader } from "../../generator/read-header.js";
import { verifyModel } from "../../generator/verify/verify.js";
import { batches, randomConstants, randomRecords } from "../support/random-c.js";
import { hasClang, names, withCompiler, writeHeader } from "./support.js";

const setups = [
  { compiler: "gcc", target: hostTarget(), cases: caseCount(400) },
  ...(hasClang ? TARGET_NAMES : []).map((target) => ({
    compiler: "clang",
    target,
    cases: caseCount(100),
  })),
];

/** The model, after checking that the compiler disputes nothing. A failure shows its line of C. */
function confirmed(source, compiler, target) {
  const request = { header: writeHeader(source), target };
  return withCompiler(compiler, () => {
    const { model } = readHeader(request);
    const lineOf = (subject) =>
      new RegExp(`^(#define ${subject} .*|.* ${subject.split(".")[0]}( \\{.*|;))$`, "m").exec(
        source,
      )?.[0];
    const { failures } = verifyModel(model, request);
    expect(
      failures.slice(0, 3).map((failure) => ({ ...failure, c: lineOf(failure.subject) })),
    ).toEqual([]);
    return model;
  });
}

describe.each(setups)("against $compiler for $target", ({ compiler, target, cases }) => {
  it.each(batches(cases, 500))("lays out random records (seed $seed)", ({ seed, count }) => {
    const { source, records } = randomRecords({ seed, count, exotic: true });
    const model = confirmed(source, compiler, target);
    expect(model.skipped).toEqual([]);
    expect(names(model.records)).toEqual(expect.arrayContaining(names(records)));
  });

  it.each(batches(cases, 500))("evaluates random constants (seed $seed)", ({ seed, count }) => {
    const model = confirmed(randomConstants({ seed, count }).source, compiler, target);
    const undefinedInC =
      /divides by zero|does not define shifting|does not fit|range of a double|function-like/;
    expect(model.skipped.filter(({ reason }) => !undefinedInC.test(reason))).toEqual([]);
    expect(model.constants.length).toBeGreaterThan(0.75 * count);
  });
});
