// Calls every wrapper with odd arguments. Run as a child, since the failure is a crash or a hang.
import { writeSync } from "node:fs";
import { inspect } from "node:util";
import fc from "fast-check";
import * as gctp from "misr-bindgen/gctp";

const [seed, table] = [Number(process.argv[2]), process.argv[3]];
const R = 6370997;

const angle = fc.oneof(
  fc.integer({ min: -15707, max: 15707 }).map((n) => n / 1e4),
  fc.constantFrom(0, Math.PI / 2, -Math.PI / 2, Math.PI, -Math.PI, 1e-10, 1.5707469377985404),
);
const edge = fc.constantFrom(
  NaN,
  Infinity,
  -Infinity,
  -0,
  5e-324,
  1e-9,
  1e11,
  1e20,
  -1e300,
  2 ** 31,
  2 ** 53,
);
const length = fc.integer({ min: -3e7, max: 3e7 });
const number = fc.oneof(angle, edge, length, fc.double());
const often = (usual) => fc.oneof({ arbitrary: usual, weight: 14 }, number);
const code = often(fc.integer({ min: -1, max: 32 }));
const params = fc.array(
  fc.oneof(
    { arbitrary: often(fc.constantFrom(0, 0, 1, 2, 5, 30e6, -45e6, 90e6, 0.9996)), weight: 60 },
    edge,
  ),
  { minLength: 15, maxLength: 15 },
);
const file = fc.constantFrom(table, table, table, "", null, "missing/file", ".", "x".repeat(300));
const zone = fc.oneof(code, fc.constantFrom(202, 406, 5001));
const spheroid = fc.oneof(code, fc.constantFrom(0, 8, 8, 12, 19, -1));
// Mode 1 would append to the table, and 0 would print.
const mode = fc.constantFrom(3, -1, 99);
const side = [code, zone, params, fc.integer({ min: -1, max: 7 }), spheroid];
const wrong = fc.constantFrom(
  undefined,
  null,
  "1",
  1n,
  {},
  [],
  [1, 2],
  true,
  new Float32Array(15),
  Symbol(),
);

function shapeOf(name, { length: arity }) {
  if (/Init$/.test(name)) return [code, zone, params, spheroid, file, file];
  if (/^stpln...int$/.test(name)) return [zone, spheroid, file, file];
  if (name === "gctp")
    return [fc.tuple(number, number), ...side, mode, file, mode, file, ...side, file, file];
  if (name === "init") return [mode, mode, file, file];
  if (name === "sphdz") return [code, params];
  if (name.endsWith("for")) return [often(angle), often(angle)];
  if (name.endsWith("inv")) return [often(length), often(length)];
  const count = (size, arbitrary) => Array(size).fill(arbitrary);
  if (!name.endsWith("int")) return count(arity, fc.oneof(number, code, fc.string()));
  // Plausible axes and whole numbers, so that many set-ups succeed and points reach C.
  const rest = often(fc.oneof(angle, fc.constantFrom(0, 1, 1, 2)));
  const axes = /^(utm|alber|lamcc|mer|ps|poly|eqcon|tm|omer|som|alcon)/.test(name) ? 2 : 1;
  return [often(fc.constant(R)), often(fc.constantFrom(R, 6356752))]
    .slice(0, axes)
    .concat(count(arity - axes, rest));
}

const tally = { functions: 0, answered: 0, refused: 0, nonsense: [] };

function attempt(name, call, args) {
  // The last line names the call that did not come back.
  writeSync(2, `${name}(${inspect(args, { breakLength: Infinity, compact: true })})\n`);
  let result;
  try {
    result = call(...args);
  } catch (error) {
    if (
      !(error instanceof Error) ||
      /is not (a function|iterable)|of (undefined|null)/.test(error.message)
    )
      throw error;
    tally.refused++;
    return undefined;
  }
  tally.answered++;
  const isPoint = /(for|inv|Init\(\)|gctp)$/.test(name);
  if (isPoint && !Object.values(result).every(Number.isFinite)) tally.nonsense.push([name, args]);
  return result;
}

let draws = 0;
const draw = (shape, numRuns) => fc.sample(fc.tuple(...shape), { seed: seed + draws++, numRuns });
const tryPoints = (name, call, direction) =>
  draw(shapeOf(direction, call), 8).forEach((point) => attempt(name, call, point));

for (const [name, call] of Object.entries(gctp)) {
  if (typeof call !== "function" || !/^[a-z]/.test(name) || name === "createPool") continue;
  tally.functions++;
  const shape = shapeOf(name, call);
  for (const args of draw(shape, /Init$|gctp/.test(name) ? 1500 : 40)) {
    const before = tally.answered;
    const result = attempt(name, call, args);
    if (typeof result === "function") tryPoints(`${name}()`, result, name.slice(0, 3));
    const project = gctp[name.replace(/int$/, "")];
    if (name.endsWith("int") && project && tally.answered > before) {
      tryPoints(name.slice(0, -3), project, name.slice(-6, -3));
    }
  }
  for (const args of draw(
    shape.map((usual) => fc.oneof(usual, usual, wrong)),
    20,
  ))
    attempt(name, call, args);
}
console.log(JSON.stringify(tally));
