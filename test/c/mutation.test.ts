import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { caseCount } from "../support/effort.js";
import { InputError } from "../../generator/errors.js";
import { readSnapshot } from "../../generator/model/read-snapshot.js";
import { formatSnapshot } from "../../generator/model/snapshot.js";
import { readHeader } from "../../generator/read-header.js";
import { fixture, root, tempDir } from "../support/paths.js";
import { batches, seeded } from "../support/random-c.js";

const originals = [fixture("c-cases"), join(root, "test/c/headers")].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".h"))
    .map((name) => readFileSync(join(folder, name), "latin1").match(/\w+|\s+|[^]/g)),
);
const EXTRA =
  String.raw`( ) [ ] { } ; , : * # ## " ' \ ... 0 -1 1e999 0x 99999999999999999999 struct enum typedef sizeof __typeof__ _Atomic __attribute__ __proto__ constructor`.split(
    " ",
  );

function mutate({ int, pick, chance }) {
  const pieces = [...pick(originals)];
  for (let count = int(1, 3); count > 0; count--) {
    const at = int(0, pieces.length - 1);
    const other = chance(0.5) ? pick(EXTRA) : pick(pick(originals));
    pick([
      () => pieces.splice(at, int(1, 4)),
      () => pieces.splice(at, 1, other),
      () => pieces.splice(at, 0, ` ${other} `),
      () => pieces.splice(at, 0, ...pieces.slice(at, at + int(1, 12))),
      () => pieces.splice(at, 1, chance(0.8) ? pick(pieces) : String.fromCharCode(int(0, 255))),
    ])();
  }
  return pieces.join("");
}

it.each(batches(caseCount(100), 100))(
  "a mutated header gives a valid model or an InputError (seed $seed)",
  ({ seed, count }) => {
    const random = seeded(seed);
    const folder = tempDir();
    const [header, snapshot] = [join(folder, "mutated.h"), join(folder, "abi.json")];
    const outcomes = Array.from({ length: count }, () => {
      const source = mutate(random);
      writeFileSync(header, source, "latin1");
      let model;
      try {
        ({ model } = readHeader({ header }));
      } catch (error) {
        expect(error, `${error.stack}\n${source}`).toBeInstanceOf(InputError);
        return "refused";
      }
      writeFileSync(snapshot, formatSnapshot(model));
      expect(() => readSnapshot(snapshot), source).not.toThrow();
      return "read";
    });
    expect(new Set(outcomes)).toEqual(new Set(["read", "refused"]));
  },
);
