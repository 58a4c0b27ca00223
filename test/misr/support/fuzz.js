// Calls every wrapper with seeded bad input, in this process. usage: fuzz.js SEED RUNS
// Each call is written to last-call.txt first, so that a crash or a hang can be traced.
import { openSync, readFileSync, writeSync } from "node:fs";
import { inspect } from "node:util";
import fc from "fast-check";
import * as misr from "misr-bindgen/misr";
import { edgesFor, goodArguments, wrongTypes } from "./fuzz-values.js";
import { wrapperName } from "./names.js";

const [seed, numRuns] = process.argv.slice(2).map(Number);
const signatures = JSON.parse(
  readFileSync(new URL("../../fixtures/misr/signatures.json", import.meta.url)),
);
const opening = { params: [{ name: "filename", c: "const char *", dir: "in" }] };
const subjects = [
  ...Object.entries(signatures).filter(([name]) => /^Mtk(?!.*Free)/.test(name)),
  ...["openGridFile", "openSdFile", "openHdfFile", "openNcFile"].map((name) => [name, opening]),
];
const trace = openSync("last-call.txt", "w");
const report = { wrappers: 0, calls: 0, returned: 0, neverReturned: [], unclear: [] };

/** Errors that a check or the library meant to throw, not the engine's own from a slip of ours. */
function isClear(error) {
  const slip = /Cannot read prop|is not a function|is not iterable|Invalid typed array|Unexpected/;
  return error instanceof Error && !slip.test(error.message);
}

function attempt(name, args) {
  const shown = inspect(args, { depth: 3, maxArrayLength: 16, breakLength: Infinity });
  writeSync(trace, `${name} ${shown}`.slice(0, 4000).padEnd(4000), 0);
  report.calls++;
  try {
    misr[name](...args)?.dispose?.();
    return ++report.returned;
  } catch (error) {
    if (!isClear(error)) report.unclear.push(`${name} ${shown}: ${error}`);
    return 0;
  }
}

for (const [cName, { params }] of subjects) {
  const name = wrapperName(cName);
  const good = goodArguments(cName, params);
  report.wrappers++;
  if (
    !attempt(
      name,
      good.map(({ value }) => value),
    )
  )
    report.neverReturned.push(name);

  // Most arguments stay good, so that the bad one gets past the other checks.
  const choices = good.map(({ value, ...param }) =>
    fc.oneof(
      { weight: 3 * good.length - 2, arbitrary: fc.constant(value) },
      { weight: 5, arbitrary: edgesFor(value, param) },
      { weight: 1, arbitrary: wrongTypes },
    ),
  );
  // Functions that search every path or open a file take milliseconds.
  const slow = /RegionToPathList/.test(cName) ? 0.2 : /File|Read|Attr|Fill/.test(cName) ? 1 : 8;
  const samples = fc.sample(fc.tuple(...choices), {
    seed: seed + report.wrappers,
    numRuns: Math.ceil(numRuns * slow),
  });
  for (const args of samples) attempt(name, args);
}
console.log(`\n${JSON.stringify(report)}`);
