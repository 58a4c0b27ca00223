import type { Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { formatSnapshot } from "../model/snapshot.js";
import { preferHost } from "../model/targets.js";
import type { AbiModel, SourceNotes } from "../model/types.js";
import { renderBinding } from "../pipeline.js";
import { planBinding } from "../plan/plan.js";
import { comparesModels, markAccepted, staleAcceptances } from "./accept.js";
import { declarationsIn } from "./compared.js";
import { configFindings, isFatal } from "./config-findings.js";
import { driftBetween } from "./diff-models.js";
import { caughtUp } from "./drift/aliases.js";
import { compareTargets } from "./each-target.js";
import { reportOf, verdictOf } from "./findings.js";
import { locatorFor } from "./locations.js";
import { policyOf } from "./policy-of.js";
import { compareSurfaces } from "./surface/index.js";
import type { Finding, Report, Surface } from "./types.js";

/** A model, with the places of its declarations if it was read from headers. */
export interface Side {
  readonly model: AbiModel;
  readonly notes?: SourceNotes;
}

/** What a change of model means for a binding. Nothing is yet marked as accepted. */
export interface BindingDrift {
  readonly findings: readonly Finding[];
  readonly surface?: Surface;
}

export async function driftOf(binding: Binding, old: AbiModel, next: Side): Promise<BindingDrift> {
  const { config, file } = binding;
  const known = caughtUp(old, next.model);
  const same = formatSnapshot(known) === formatSnapshot(next.model);
  const after = planBinding(next.model, config);
  const before = same ? after : planBinding(old, config);

  // A fault that the old model shows too is no drift, but a slip in the config.
  const standing = new Set(before.faults.map(({ where, message }) => `${where}: ${message}`));
  for (const { where, message } of after.faults.filter(isFatal)) {
    if (standing.has(`${where}: ${message}`)) throw new InputError(`${where}: ${message}`, file);
  }

  const policy = policyOf(before);
  const drift = driftBetween(old, next.model, policy, locatorFor(next.notes), config.name);
  const findings = [...drift, ...configFindings(before, after)];
  if (same) return { findings, surface: { bump: "none", changes: [] } };
  if ([...before.faults, ...after.faults].some(isFatal)) return { findings };
  // Both sides are rendered afresh, so that a newer generator or config does not pass for drift.
  const [was, now] = [known, next.model].map((model) => renderBinding(binding, model).files);
  return { findings, surface: await compareSurfaces(was, now, drift) };
}

/** Compares two releases of one binding, on each target: the drift, the config's rules, and the TypeScript surface. */
export async function compareBinding(
  binding: Binding,
  old: readonly Side[],
  next: readonly Side[],
): Promise<Report> {
  const { name, audit: { accept = [] } = {} } = binding.config;
  const { findings, surface } = await compareTargets(old, next, (was, now) =>
    driftOf(binding, was.model, now),
  );
  const all = [
    ...markAccepted(findings, accept),
    ...staleAcceptances(findings, accept, comparesModels),
  ].map((found) => ({ ...found, binding: name }));
  return {
    ...reportOf(all, declarationsIn(preferHost(old.map(({ model }) => model)))),
    bindings: [{ name, verdict: verdictOf(all), surface }],
  };
}
