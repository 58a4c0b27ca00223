import { findLibraryFile } from "../../library-file.js";
import { realPath } from "../../preprocess/mirror.js";
import type { Side } from "../compare-binding.js";
import type { Cause } from "../drift/cause.js";
import { causesOf } from "../drift/causes.js";
import { gather } from "../drift/gather.js";
import { indexModel } from "../drift/model-index.js";
import { pairTypes } from "../drift/pair-types.js";
import type { Policy } from "../drift/policy.js";
import { isPlaceholder } from "../drift/spare-names.js";
import { locatorFor } from "../locations.js";
import { RULES } from "../rules.js";
import type { BinaryCheck, Finding } from "../types.js";
import { total } from "../compared.js";
import { builtModels } from "./built-models.js";
import { readDwarf } from "./read-dwarf.js";

/** What holding a library's debug information against a model gave. */
export interface BinaryFindings {
  readonly binary: BinaryCheck;
  readonly findings: readonly Finding[];
}

/** A library's own names for its fields are its own affair, and so is the truth behind a placeholder. */
function matters({ rule, key }: Cause, placeholders: ReadonlySet<string>): boolean {
  return RULES[rule].severity === "breaking" && rule !== "field-renamed" && !placeholders.has(key);
}

function asMismatch(found: Finding): Finding {
  const rule = "binary-mismatch";
  const message = `the library was built otherwise than the headers say: ${found.message}`;
  return { ...found, rule, message, accept: found.accept?.map((entry) => ({ ...entry, rule })) };
}

/**
 * Holds the records, enums and signatures that a library was built with against the headers' model.
 * The library is judged as a new release would be, so one that is merely newer passes.
 */
export async function checkBinary(
  library: string,
  { model, notes }: Side,
  policy: Policy,
): Promise<BinaryFindings> {
  const file = findLibraryFile({ names: [library] }, model.target);
  if (file === undefined) {
    const reason = "debug information is read only from ELF libraries";
    return { binary: { file: library, reason }, findings: [] };
  }
  // The link to a separate debug file is followed from the folder of the real one.
  const info = await readDwarf(realPath(file));
  if (typeof info === "string") return { binary: { file, reason: info }, findings: [] };
  const { models, described } = builtModels(model, info);
  if (total(described) === 0) {
    const reason = `the debug information of ${file} describes nothing that is bound`;
    return { binary: { file, reason }, findings: [] };
  }

  const declared = indexModel(model);
  const placeholders = new Set(
    model.records.filter(isPlaceholder).map(({ name }) => `record:${name}`),
  );
  const findings = new Map<string, Finding>();
  for (const built of models) {
    const pairing = pairTypes(declared, indexModel(built));
    const causes = causesOf(pairing, policy).filter((cause) => matters(cause, placeholders));
    for (const found of gather(causes, pairing, locatorFor(notes)).map(asMismatch))
      findings.set(`${found.subject} ${found.message}`, found);
  }
  return { binary: { file, compared: described }, findings: [...findings.values()] };
}
