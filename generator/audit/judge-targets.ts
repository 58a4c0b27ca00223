import type { Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { hostTarget, isHost, preferHost } from "../model/targets.js";
import type { AbiModel, TargetName } from "../model/types.js";
import type { ReadTarget } from "../targets/foreign.js";
import { askedTargets, TargetReader } from "../targets/read.js";
import { driftOf, type BindingDrift } from "./compare-binding.js";
import { mergeDrift } from "./each-target.js";
import { excuseKeptVersions } from "./kept-versions.js";
import type { Unchecked } from "./types.js";

/** The drift of a binding on all its targets. */
export interface Judged extends BindingDrift {
  /** The two sides for this machine, or else for the first target. */
  readonly snapshot: AbiModel;
  readonly installed: ReadTarget;
  readonly unjudged: readonly Unchecked[];
}

function targetsToJudge(binding: Binding, stored: readonly AbiModel[]): TargetName[] {
  const asked = askedTargets(binding);
  if (asked.length > 0) return asked;
  return stored.length > 1 ? stored.map(({ target }) => target) : [hostTarget()];
}

/** Holds each target of a snapshot against the headers. Only a fault on the main one throws. */
export async function judgeTargets(binding: Binding, stored: readonly AbiModel[]): Promise<Judged> {
  const reader = new TargetReader(binding);
  const targets = targetsToJudge(binding, stored);
  const main = targets.find(isHost) ?? targets[0];
  // A target that the snapshot lacks is compared with another, which is itself a finding.
  const storedFor = (target: TargetName): AbiModel =>
    stored.find((model) => model.target === target) ?? preferHost(stored);
  const installed = await reader.read(main);
  const drift = await driftOf(binding, storedFor(main), installed);
  const findings = excuseKeptVersions(drift.findings, binding.config, storedFor(main));
  const drifts = new Map<TargetName, BindingDrift>([[main, { ...drift, findings }]]);

  const unjudged: Unchecked[] = [];
  const others = targets.filter((target) => target !== main);
  const on = (which: readonly string[]): string => `${binding.config.name} on ${which.join(", ")}`;
  const isShipped = binding.kind === "built-in" && askedTargets(binding).length === 0;
  if (isShipped && others.length > 0 && (await reader.following()).length === 1) {
    const reason = "the installed headers are not those on which these targets were proved";
    unjudged.push({ name: on(others.splice(0)), reason, required: false });
  }
  for (const target of others) {
    try {
      drifts.set(target, await driftOf(binding, storedFor(target), await reader.read(target)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unjudged.push({ name: on([target]), reason: error.message, required: true });
    }
  }
  return { ...mergeDrift(drifts), snapshot: storedFor(main), installed, unjudged };
}
