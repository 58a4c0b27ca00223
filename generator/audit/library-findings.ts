import { sameVersion } from "../../runtime/loading/library.js";
import type { BindingConfig } from "../config/types.js";
import { inspectLibrary, type Installed } from "../library.js";
import { isHost } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";
import { planBinding } from "../plan/plan.js";
import { checkBinary } from "./binary/check-binary.js";
import type { Side } from "./compare-binding.js";
import type { Policy } from "./drift/policy.js";
import { finding } from "./findings.js";
import { policyOf } from "./policy-of.js";
import type { BinaryCheck, Finding } from "./types.js";

/** What the installed library showed. */
export interface LibraryFindings {
  readonly findings: readonly Finding[];
  readonly binary?: BinaryCheck;
}

/** Checks the installed library against the installed headers, and against the snapshot's version. */
export async function libraryFindings(
  config: BindingConfig,
  snapshot: AbiModel,
  installed: Side,
): Promise<LibraryFindings> {
  const { model } = installed;
  if (model.functions.length + model.variables.length === 0) return { findings: [] };
  const library = isHost(model.target)
    ? inspectLibrary(config, model)
    : ({ found: false, reason: `this machine is not ${model.target}` } as const);
  if (!library.found) {
    const [message, ...details] = library.reason.split("\n").map((line) => line.trim());
    return { findings: [finding("library-not-checked", config.name, message, { details })] };
  }
  const policy = policyOf(planBinding(model, config));
  const { findings, binary } = await checkBinary(library.file, installed, policy);
  return { findings: [...symbolFindings(config, snapshot, library, policy), ...findings], binary };
}

function symbolFindings(
  config: BindingConfig,
  snapshot: AbiModel,
  library: Installed & { readonly found: true },
  policy: Policy,
): Finding[] {
  const { file, version } = library;
  const missing = library.missing.filter(({ expected }) => !expected).map(({ name }) => name);
  const absent = missing.map((name) =>
    finding(
      policy.isLeftOut(name) ? "unbound-changed" : "symbol-missing",
      name,
      `declared, but ${file} does not export it`,
    ),
  );
  const rule = config.library?.version;
  if (!rule || !version) return absent;

  const reported = version.library ?? "no version";
  const differs = (expected: string): boolean => !sameVersion(reported, expected, rule.parts);
  const mismatch = (old: string, rest: string, affects: string[]): Finding =>
    finding("library-version-mismatch", rule.constant, `${file} reports ${reported}, ${rest}`, {
      old,
      new: reported,
      affects,
    });
  // Symbols that are missing from a library of another version are missing for that reason.
  if (differs(version.headers)) {
    return [mismatch(version.headers, `but the headers are ${version.headers}`, missing)];
  }
  const bound = snapshot.constants.find(({ name }) => name === rule.constant)?.value.toString();
  if (bound === undefined || !differs(bound)) return absent;
  return [mismatch(bound, `which the binding for ${bound} will refuse to load`, []), ...absent];
}
