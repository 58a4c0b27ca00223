// One report for several targets, in which what they all share is said once.
import type { AbiModel, TargetName } from "../model/types.js";
import type { BindingDrift } from "./compare-binding.js";
import { finding } from "./findings.js";
import type { Bump, Finding, Surface } from "./types.js";
import { arrow } from "./words.js";

const BUMPS: readonly Bump[] = ["major", "minor", "patch", "none"];

function mergedSurface(all: readonly (Surface | undefined)[]): Surface | undefined {
  if (!all.every((surface) => surface !== undefined)) return undefined;
  const changes = all.flatMap((surface) => surface.changes);
  return {
    bump: BUMPS.find((bump) => all.some((surface) => surface.bump === bump)) ?? "none",
    changes: [...new Map(changes.map((change) => [JSON.stringify(change), change])).values()],
  };
}

/** The drift of every target. A finding that only some have names them. */
export function mergeDrift<Drift extends BindingDrift>(all: ReadonlyMap<TargetName, Drift>): Drift {
  const drifts = [...all.values()];
  if (drifts.length === 1) return drifts[0];
  const seen = new Map<string, { found: Finding; targets: Set<TargetName> }>();
  for (const [target, { findings }] of all) {
    for (const found of findings) {
      const key = JSON.stringify([found.rule, found.subject, found.message, found.old, found.new]);
      if (!seen.has(key)) seen.set(key, { found, targets: new Set() });
      seen.get(key)!.targets.add(target);
    }
  }
  const findings = [...seen.values()].map(({ found, targets }) =>
    targets.size === all.size
      ? found
      : { ...found, message: `${found.message} (on ${[...targets].join(", ")})` },
  );
  return { ...drifts[0], findings, surface: mergedSurface(drifts.map(({ surface }) => surface)) };
}

/**
 * Compares two sets of models, target by target. Sets that share no target are compared by their
 * first models, as two single ones are.
 */
export async function compareTargets<
  Side extends { readonly model: AbiModel },
  D extends BindingDrift,
>(
  old: readonly Side[],
  next: readonly Side[],
  compare: (old: Side, next: Side) => D | Promise<D>,
): Promise<D> {
  const on = (sides: readonly Side[], { model }: Side): Side | undefined =>
    sides.find((side) => side.model.target === model.target);
  const drifts = new Map<TargetName, D>();
  for (const side of old) {
    const other = on(next, side);
    if (other) drifts.set(side.model.target, await compare(side, other));
  }
  if (drifts.size === 0) return compare(old[0], next[0]);
  const drift = mergeDrift(drifts);
  const [was, now] = [old, next].map((sides) => sides.map(({ model }) => model.target).join(", "));
  const change = finding("target-changed", next[0].model.target, arrow(was, now), {
    old: was,
    new: now,
  });
  const findings = was === now ? drift.findings : [...drift.findings, change];
  return { ...drift, findings };
}
