import { statSync } from "node:fs";
import { compareBinding, type Side } from "../audit/compare-binding.js";
import { emptiness } from "../audit/compared.js";
import { diffModels } from "../audit/diff-models.js";
import { compareTargets } from "../audit/each-target.js";
import { reportOf } from "../audit/findings.js";
import type { Report } from "../audit/types.js";
import { locatorFor, placeIn } from "../audit/locations.js";
import { readApart } from "../audit/sides/read-apart.js";
import { loadBinding, type Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import { parseTargets } from "../model/targets.js";
import type { AbiModel, SourceNotes } from "../model/types.js";
import { hostHeaderNotices } from "../targets/foreign.js";
import { readAsked } from "../targets/read.js";
import { targetOptions, warn, type TargetFlags } from "./common.js";
import { printReport, type ReportFlags } from "./report.js";

export interface DiffFlags extends TargetFlags, ReportFlags {
  readonly config?: string;
}

const isSnapshot = (file: string): boolean => /\.json$/i.test(file);

function checkSide(file: string): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats?.isFile() && !/\.([cm]?js|m?ts)$/i.test(file)) return;
  const fault = stats ? "not a header or a snapshot" : "no such file";
  throw new InputError(`${fault}; diff compares two headers or snapshots`, file);
}

async function readStored(file: string, flags: DiffFlags): Promise<Side[]> {
  const { readSnapshot, readSnapshots } = await import("../model/read-snapshot.js");
  const asked = flags.target === undefined ? undefined : parseTargets(flags.target);
  const models = asked?.map((target) => readSnapshot(file, target)) ?? readSnapshots(file);
  return models.map((model) => ({ model }));
}

async function readHeaderSide(binding: Binding): Promise<Side[]> {
  const sides = await readAsked(binding);
  for (const notice of sides.flatMap(hostHeaderNotices))
    warn(`${binding.config.header}: ${notice}`);
  // The installed library belongs to one release at most, and says nothing of a header's.
  return sides.map(({ model, notes }) => ({ model: { ...model, library: undefined }, notes }));
}

/** Each side's model for each of its targets. */
async function readSides(files: string[], flags: DiffFlags, binding?: Binding): Promise<Side[][]> {
  files.forEach(checkSide);
  const headers: Binding[] = [];
  for (const header of files.filter((file) => !isSnapshot(file))) {
    // The installed release's headers must not stand in for those of the one being read.
    headers.push(
      binding
        ? { ...binding, kind: "header", config: { ...binding.config, header, home: undefined } }
        : await loadBinding(header, targetOptions(flags)),
    );
  }
  const read = await readApart(headers, readHeaderSide);
  const sides: Side[][] = [];
  for (const file of files)
    sides.push(isSnapshot(file) ? await readStored(file, flags) : read.shift()!);
  return sides;
}

/** A header is read only for the targets that were asked for, so a snapshot's others have no match. */
function matching(sides: Side[], others: readonly Side[], otherFile: string): Side[] {
  const shared = sides.filter(({ model }) => others.some((o) => o.model.target === model.target));
  return isSnapshot(otherFile) || shared.length === 0 ? sides : shared;
}

export async function runDiff(oldFile: string, newFile: string, flags: DiffFlags): Promise<number> {
  const binding =
    flags.config === undefined ? undefined : await loadBinding(flags.config, targetOptions(flags));
  const [allOld, allNext] = await readSides([oldFile, newFile], flags, binding);
  const [old, next] = [matching(allOld, allNext, newFile), matching(allNext, allOld, oldFile)];
  const empty = old.map(({ model }) => emptiness(model)).find(Boolean);
  if (empty) throw new InputError(empty, oldFile);
  const report = binding ? await compareBinding(binding, old, next) : await diffSides(old, next);
  return printReport({ ...report, changes: placeIn(report.changes, newFile) }, flags);
}

async function diffSides(old: readonly Side[], next: readonly Side[]): Promise<Report> {
  const { findings, report } = await compareTargets(old, next, (was, now) => {
    const one = diffModels(was.model, now.model, { locate: locatorFor(now.notes) });
    return { findings: one.changes, report: one };
  });
  return reportOf(findings, report.compared);
}

/** Tells what `generate` is changing, when the headers no longer agree with the snapshot. */
export async function printUpgrade(
  binding: Binding,
  old: readonly AbiModel[],
  next: readonly AbiModel[],
  notes?: SourceNotes,
): Promise<void> {
  const [was, now] = [old.map((model) => ({ model })), next.map((model) => ({ model, notes }))];
  printReport(await compareBinding(binding, was, now));
}
