// A built-in's other targets, with no cross compiler. Its portable.json names the headers on which
// the platform tests have proved that each target's model follows from this machine's.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Binding } from "../config/load.js";
import { mapIntegers, retarget } from "../model/differences.js";
import { TARGETS } from "../model/targets.js";
import type { AbiModel, TargetName } from "../model/types.js";
import type { ReadModel } from "../pipeline.js";

interface Proved {
  readonly targets: readonly TargetName[];
  /** What {@link headersDigest} gives for each release that was proved. */
  readonly headers: Readonly<Record<string, string>>;
}

/** Stands for the text of the headers that declare a model's functions, and how they were read. */
export function headersDigest({ model, notes, request }: ReadModel): string {
  const files = model.functions.flatMap(
    ({ name }) => notes.locations.get(`function:${name}`)?.file ?? [],
  );
  const hash = createHash("sha256").update(
    JSON.stringify([request.defines ?? [], request.includeFirst ?? []]),
  );
  const sorted = [...new Set(files)].sort((a, b) => (basename(a) < basename(b) ? -1 : 1));
  for (const file of sorted) hash.update(readFileSync(file));
  return hash.digest("hex");
}

function derive(model: AbiModel, target: TargetName): AbiModel {
  const { library, ...rest } = retarget(model, target);
  // Sonames and symbol versions are ELF's.
  return library && TARGETS[target].platform === "linux" ? { ...rest, library } : rest;
}

/** The models that follow from this machine's, if its headers are ones for which that is proved. */
export function provedModels({ folder }: Binding, host: ReadModel): AbiModel[] | undefined {
  const file = join(folder, "portable.json");
  if (!existsSync(file) || TARGETS[host.model.target].platform !== "linux") return undefined;
  const { targets, headers } = JSON.parse(readFileSync(file, "utf8")) as Proved;
  if (!Object.values(headers).includes(headersDigest(host))) return undefined;
  // Tidied once, so that the targets share all that is the same.
  const model = mapIntegers(host.model) as AbiModel;
  return targets.map((target) => derive(model, target));
}
