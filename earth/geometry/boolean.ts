import { createRequire } from "node:module";
import type * as Polyclip from "polyclip-ts";
import { edgesOf, Figure } from "./figure.js";
import { along, planarDistance, type Part } from "./path.js";

type Operation = "intersection" | "union" | "difference" | "xor";

/** Whether a point is in the result, given which of the `count` operands hold it. */
const RULES: Record<Operation, (holders: number[], count: number) => boolean> = {
  intersection: (holders, count) => holders.length === count,
  union: (holders) => holders.length > 0,
  difference: (holders) => holders.length === 1 && holders[0] === 0,
  xor: (holders) => holders.length % 2 === 1,
};

/**
 * Edges that differ only by rounding can make the library fail, or answer wrongly without failing.
 * So each answer is checked, and another snapping precision is tried until one passes.
 */
const PRECISIONS = [1e-18, 1e-15, undefined, 1e-12, 1e-9];

let polyclip: typeof Polyclip | undefined;

/** A set operation on lists of polygons. The library loads on first use. */
export function combine(operation: Operation, ...operands: (readonly Part[])[]): Part[] {
  if (operands.length === 0) return [];
  polyclip ??= createRequire(import.meta.url)("polyclip-ts") as typeof Polyclip;
  const [first, ...rest] = operands.map(nested);
  let cause: unknown;
  for (const precision of PRECISIONS) {
    try {
      polyclip.setPrecision(precision);
      const result = polyclip[operation](first, ...rest).map((polygon) =>
        polygon.map((ring) => Float64Array.from(ring.flat())),
      );
      if (obeys(operation, operands, result)) return result;
    } catch (error) {
      cause = error;
    } finally {
      polyclip.setPrecision();
    }
  }
  throw new Error(`cannot find the ${operation} of these polygons`, { cause });
}

function nested(parts: readonly Part[]): [number, number][][][] {
  return parts.map((part) =>
    part.map((ring) =>
      Array.from({ length: ring.length / 2 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]),
    ),
  );
}

/** Tests the points just to each side of every edge, of the operands and of the result. */
function obeys(operation: Operation, operands: (readonly Part[])[], result: Part[]): boolean {
  const given = new Figure("polygon", operands.flat(), true);
  const made = new Figure("polygon", result, true);
  const operandOf = operands.flatMap((parts, operand) => parts.map(() => operand));
  const agrees = (x: number, y: number): boolean => {
    const holders = [...new Set(given.partsAt(x, y).map((part) => operandOf[part]))];
    return made.coversInPlane(x, y) === RULES[operation](holders, operands.length);
  };
  return [...given.parts, ...result].flatMap(edgesOf).every((edge) => {
    const [x, y] = along(edge, 0.4142);
    const step = Math.max(1e-7, 1e-10 * Math.hypot(x, y)) / planarDistance(...edge);
    const [dx, dy] = [(edge[1] - edge[3]) * step, (edge[2] - edge[0]) * step];
    // One test may fall on another edge by chance, so a fault must show at two distances.
    const fine = (side: number): boolean =>
      [side, 3.7 * side].some((far) => agrees(x + far * dx, y + far * dy));
    return step === Infinity || (fine(1) && fine(-1));
  });
}
