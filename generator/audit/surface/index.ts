import { RULES } from "../rules.js";
import type { Bump, Finding, Surface } from "../types.js";
import type { FileSet } from "./compare-exports.js";

const ENTRY_POINTS = ["index.ts", "raw.ts"];
const BUMPS: readonly Bump[] = ["major", "minor", "patch"];

/** A constant's type is its value, but no caller relies on these keeping theirs. */
const EXPECTED: Partial<Record<Finding["rule"], Bump>> = {
  "version-changed": "patch",
  "table-extended": "minor",
};

/**
 * Compares what two versions of a generated binding export, and says which part of its version
 * must go up. `drift` is the comparison of their models: breaking drift needs a major version even
 * where the types stay the same, as when `lat` and `lon` change places.
 */
export async function compareSurfaces(
  old: FileSet,
  next: FileSet,
  drift: readonly Finding[] = [],
): Promise<Surface> {
  const same = old.size === next.size && [...old].every(([path, text]) => next.get(path) === text);
  if (same) return { bump: "none", changes: [] };

  // ts-morph takes longer to import than a whole audit takes to run.
  const { compareExports } = await import("./compare-exports.js");
  const expected = new Map(
    drift
      .filter(({ rule }) => EXPECTED[rule])
      .flatMap(({ subject, rule, accept = [] }) =>
        [subject, ...accept.flatMap(({ member }) => member ?? [])].map(
          (name) => [name, EXPECTED[rule]] as const,
        ),
      ),
  );
  const changes = compareExports(old, next, ENTRY_POINTS).map((change) => ({
    ...change,
    bump: expected.get(change.name) ?? change.bump,
  }));

  const bumps = new Set(changes.map(({ bump }) => bump));
  if (drift.some(({ rule }) => RULES[rule].severity === "breaking")) bumps.add("major");
  return { bump: BUMPS.find((bump) => bumps.has(bump)) ?? "patch", changes };
}
