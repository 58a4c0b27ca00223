import { existsSync } from "node:fs";
import { builtInNames, loadBinding, type Binding, type TargetOptions } from "../config/load.js";
import { HeadersAbsentError } from "../config/locate.js";
import { namesLibrary } from "../config/options.js";
import type { AcceptedFinding, BindingConfig } from "../config/types.js";
import { InputError } from "../errors.js";
import { readSnapshots } from "../model/read-snapshot.js";
import { preferHost } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";
import { comparesModels, markAccepted, staleAcceptances } from "./accept.js";
import { findClashes, symbolsOf } from "./clashes.js";
import type { BindingDrift } from "./compare-binding.js";
import { declarationsIn, emptiness } from "./compared.js";
import { reportOf, verdictOf } from "./findings.js";
import { judgeTargets } from "./judge-targets.js";
import { libraryFindings } from "./library-findings.js";
import { fromHere, placeIn } from "./locations.js";
import type { BinaryCheck, Finding, Report, Unchecked } from "./types.js";

/** How to audit. */
export interface AuditOptions extends TargetOptions {
  /** Places a finding in the snapshot if its header is outside the working folder. */
  readonly placeNearby?: boolean;
}

/** One binding, as far as it could be checked. */
interface Audited extends BindingDrift {
  readonly name: string;
  readonly binding: Binding;
  /** From the headers or, failing that, the snapshot. */
  readonly model?: AbiModel;
  /** Absent if it could not be compared. */
  readonly snapshot?: AbiModel;
  readonly libraryChecked?: boolean;
  readonly binary?: BinaryCheck;
  readonly unchecked?: Unchecked;
  /** Targets of the snapshot that could not be checked, though others were. */
  readonly unjudged?: readonly Unchecked[];
}

const acceptOf = ({ binding }: Audited): readonly AcceptedFinding[] =>
  binding.config.audit?.accept ?? [];

async function auditOne(binding: Binding, named: boolean, options: AuditOptions): Promise<Audited> {
  const { config, baseline, file, kind } = binding;
  const { name } = config;
  let snapshot: AbiModel | undefined;
  try {
    if (!existsSync(baseline)) {
      throw new InputError(`there is no snapshot at ${fromHere(baseline)}; run generate`, file);
    }
    const stored = readSnapshots(baseline);
    snapshot = preferHost(stored);
    const empty = emptiness(snapshot);
    if (empty) throw new InputError(`the snapshot ${empty}`, file);
    const judged = await judgeTargets(binding, stored);
    const { findings, surface, installed, unjudged } = judged;
    snapshot = judged.snapshot;
    // For a bare header the library's name is only a guess, unless an option gives it.
    const known = config.library !== undefined && (kind !== "header" || namesLibrary(options));
    const { findings: library = [], binary } = known
      ? await libraryFindings(config, snapshot, installed)
      : {};
    const libraryChecked = known && !library.some(({ rule }) => rule === "library-not-checked");
    const { model } = installed;
    const all = [...findings, ...library];
    return {
      name,
      binding,
      model,
      snapshot,
      findings: all,
      surface,
      libraryChecked,
      binary,
      unjudged,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.file === name ? error.message.slice(`${name}: `.length) : error.message;
    const required = named || !(error instanceof HeadersAbsentError);
    return { name, binding, model: snapshot, findings: [], unchecked: { name, reason, required } };
  }
}

/** Whether this audit could have found what an entry of `one`'s config accepts. */
function lookedFor(one: Audited, all: readonly Audited[], entry: AcceptedFinding): boolean {
  if (one.unchecked) return false;
  if (entry.rule === "binary-mismatch") return one.binary?.compared !== undefined;
  if (entry.rule !== "symbol-clash") return comparesModels(entry) || one.libraryChecked === true;
  const declares = ({ model }: Audited): boolean => !!model && symbolsOf(model).has(entry.subject);
  return !declares(one) || all.some((other) => other !== one && declares(other));
}

/**
 * Compares each binding's snapshot with the headers and the library that are installed. With no
 * targets it takes the built-in bindings, and only names those that are not installed.
 */
export async function auditBindings(
  targets: readonly (string | BindingConfig)[] = [],
  options: AuditOptions = {},
): Promise<Report> {
  const named = targets.length > 0;
  const all: Audited[] = [];
  for (const target of new Set(named ? targets : builtInNames())) {
    all.push(await auditOne(await loadBinding(target, options), named, options));
  }

  const clashes = findClashes(all);
  const place = (findings: readonly Finding[], { binding }: Audited): Finding[] =>
    placeIn(findings, binding.baseline, options.placeNearby);
  const own = all.map((one) => {
    const shared = clashes.filter(({ between }) => between.includes(one)).map((c) => c.finding);
    const findings = [
      ...markAccepted(one.findings, acceptOf(one)),
      ...staleAcceptances([...one.findings, ...shared], acceptOf(one), (entry) =>
        lookedFor(one, all, entry),
      ),
    ];
    return place(findings, one).map((found) => ({ ...found, binding: one.name }));
  });
  const shared = clashes.flatMap(({ between, finding }) =>
    place(markAccepted([finding], between.flatMap(acceptOf)), between[0]),
  );
  return {
    ...reportOf(
      [...own.flat(), ...shared],
      declarationsIn(...all.flatMap(({ snapshot }) => snapshot ?? [])),
    ),
    bindings: all.flatMap(({ name, surface, binary, unchecked }, i) =>
      unchecked ? [] : [{ name, verdict: verdictOf(own[i]), surface, ...(binary && { binary }) }],
    ),
    unchecked: all.flatMap(({ unchecked, unjudged }) => unchecked ?? unjudged ?? []),
  };
}
