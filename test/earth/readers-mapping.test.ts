import { expect, test } from "vitest";
import { allocate } from "../../earth/readers/arrays.js";
import { copierOf } from "../../earth/readers/mapping.js";

const LENGTHS = [5001, 4096, 2049, 2048, 2047, 5, 3, 1, 0];
const UNTOUCHED = -1;
const map = (stored) => (stored % 7 === 0 ? NaN : stored / 3 - 100);

test.each(
  ["int8", "uint8", "int16", "uint16", "int32", "float32"].flatMap((stored) =>
    ["float32", "float64"].map((datatype) => [stored, datatype]),
  ),
)(
  "a row of %s, of any length, is mapped to %s and touches nothing beside it",
  (stored, datatype) => {
    const from = allocate(stored, 5010).map((_, i) => i * 40503);
    const copy = copierOf(stored, { datatype, fill: NaN, map });
    for (const length of LENGTHS) {
      const to = allocate(datatype, length + 10, UNTOUCHED);
      const expected = to.map((_, i) => (i >= 5 && i < 5 + length ? map(from[i - 2]) : UNTOUCHED));
      copy(from, 3, to, 5, length);
      expect(Array.from(to)).toEqual(Array.from(expected));
    }
  },
);
