// What users made with the first release: a generated binding, and copies of its templates.
import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import {
  compileLibrary,
  generateBinding,
  project,
  transpile,
  typeErrors,
} from "../support/generate.js";
import { fixture } from "../support/paths.js";
import { thrown } from "../support/thrown.js";

const library = compileLibrary(
  join(project(), "liborchard.so"),
  [fixture("orchard", "orchard.c")],
  ["-lm"],
);
process.env.ORCHARD_LIBRARY = library;

function releasedProject() {
  const dir = project();
  cpSync(fixture("released"), dir, { recursive: true });
  return dir;
}

function regenerate(options) {
  const dir = releasedProject();
  const config = JSON.parse(readFileSync(join(dir, "orchard.json"), "utf8"));
  const paths = { header: fixture("orchard", "orchard.h"), helpers: join(dir, "helpers.ts") };
  return generateBinding({ ...config, ...paths }, options?.(dir), dir);
}

/** One call of each mechanism. */
async function tour(orc, raw) {
  const failure = (call) => {
    const { name, code, message, partial } = thrown(call);
    return { name, code, message, partial };
  };
  const shed = orc.shedOpen(3);
  const grid = orc.gridMake(2, 3, orc.Kind.float, { zeroCopy: true });
  const twice = [0];
  const pool = orc.createPool({ size: 1 });
  const results = {
    divide: orc.divide(17, 5),
    wide: orc.wide(2n ** 62n),
    wrapped: orc.bump(1),
    converted: orc.year(new Date(Date.UTC(2005, 5, 4))),
    tree: orc.plant(1, 2, 3).toArray(),
    byValue: [orc.swap({ lat: 1, lon: 2 }).toArray(), orc.total(orc.fill(1))],
    bits: orc.flip({ low: 1, mid: -2, on: true, wide: 3n }).toArray(),
    union: orc.realOf({ real: 1.5 }),
    arrays: [orc.scale([1, 2], [3, 4]), orc.primes(12), orc.squares(2)],
    text: [orc.repeat("ab", 2), orc.shout("hi"), orc.split("a bc"), orc.label(7)],
    buffer: [grid.toArray(), orc.gridAt(grid, 1, 2)],
    variant: orc.noteGet(orc.Kind.text),
    handle: orc.shedTools(shed),
    callback: orc.each(2, (i, word) => i + word.length),
    table: orc.pick(1)(2),
    variadic: orc.sum(1, ["int", 3], ["double", 4], ["string", "ab"]),
    variable: orc.tilt.value,
    failures: [
      () => orc.fail(1),
      () => orc.plant(1, 91, 0),
      () => orc.divide(1, 0),
      () => orc.double("1"),
    ].map(failure),
    raw: [raw.orc_double(4, twice), twice],
    pooled: await pool.divide(7, 2),
  };
  await pool.dispose();
  shed.dispose();
  grid.dispose();
  return { ...results, outstanding: orc.outstanding() };
}

const today = await regenerate();
const expected = await tour(today.api, today.raw);

test("the released config gives C's answers", () => {
  expect(expected).toMatchObject({
    divide: { quotient: 3, remainder: 2 },
    converted: 2005,
    handle: 3,
    variadic: 9,
    raw: [0, [8]],
    pooled: { quotient: 3, remainder: 1 },
    outstanding: 0,
  });
});

test("a binding that the release generated type-checks and runs on today's runtime", async () => {
  const dir = releasedProject();
  const out = join(dir, "binding");
  expect(await typeErrors(out)).toEqual([]);
  transpile(dir);
  transpile(out);
  const load = (name) => import(pathToFileURL(join(out, name)).href);
  expect(await tour(await load("index.js"), await load("raw.js"))).toEqual(expected);
});

test("the release's templates still give a binding that type-checks and runs", async () => {
  const { api, raw, out, files } = await regenerate((dir) => {
    const templates = join(dir, "templates");
    for (const name of readdirSync(templates)) {
      const text = readFileSync(join(templates, name), "utf8");
      writeFileSync(join(templates, name), `// Mine: ${name}\n${text}`);
    }
    return { templates };
  });
  const used = new Set([...files.values()].join().match(/(?<=Mine: )\S+/g));
  const copies = readdirSync(fixture("released", "templates"));
  expect([...used].sort()).toEqual(copies.filter((name) => !name.startsWith("package")).sort());
  expect(await typeErrors(out)).toEqual([]);
  expect(await tour(api, raw)).toEqual(expected);
});
