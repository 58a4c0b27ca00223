import { statSync } from "node:fs";
import { compareBinding, type Side } from "../audit/compare-binding.js";
import { diffModels } from "../audit/diff-models.js";
import { locatorFor, placeIn } from "../audit/locations.js";
import { loadBinding, type Binding } from "../config/load.js";
import { InputError } from "../errors.js";
import type { AbiModel } from "../model/types.js";
import { readModel } from "../pipeline.js";
import { targetOptions, type TargetFlags } from "./common.js";
import { printReport, type ReportFlags } from "./report.js";

export interface DiffFlags extends TargetFlags, ReportFlags {
  readonly config?: string;
}

async function readSide(file: string, flags: DiffFlags, binding?: Binding): Promise<Side> {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || /\.([cm]?js|m?ts)$/i.test(file)) {
    const fault = stats ? "not a header or a snapshot" : "no such file";
    throw new InputError(`${fault}; diff compares two headers or snapshots`, file);
  }
  if (/\.json$/i.test(file)) {
    return { model: (await import("../model/read-snapshot.js")).readSnapshot(file) };
  }
  if (!binding) return readModel(await loadBinding(file, targetOptions(flags)));
  // The installed release's headers must not stand in for those of the one being read.
  const config = { ...binding.config, header: file, home: undefined };
  return readModel({ ...binding, kind: "header", config });
}

export async function runDiff(oldFile: string, newFile: string, flags: DiffFlags): Promise<number> {
  const binding =
    flags.config === undefined ? undefined : await loadBinding(flags.config, targetOptions(flags));
  const old = await readSide(oldFile, flags, binding);
  const next = await readSide(newFile, flags, binding);
  const report = binding
    ? await compareBinding(binding, old.model, next)
    : diffModels(old.model, next.model, { locate: locatorFor(next.notes) });
  return printReport({ ...report, changes: placeIn(report.changes, newFile) }, flags);
}

/** Tells what `generate` is changing, when the headers no longer agree with the snapshot. */
export async function printUpgrade(binding: Binding, old: AbiModel, next: Side): Promise<void> {
  printReport(await compareBinding(binding, old, next));
}
