import { sameVersion } from "../../runtime/loading/library.js";
import type { BindingConfig } from "../config/types.js";
import { inspectLibrary } from "../library.js";
import { isHost } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";

/** Checks the installed library against the installed headers, and against the snapshot's version. */
export function libraryFindings(
  config: BindingConfig,
  snapshot: AbiModel,
  model: AbiModel,
): Finding[] {
  if (model.functions.length + model.variables.length === 0) return [];
  const library = isHost(model.target)
    ? inspectLibrary(config, model)
    : ({ found: false, reason: `this machine is not ${model.target}` } as const);
  if (!library.found) {
    const [message, ...details] = library.reason.split("\n").map((line) => line.trim());
    return [finding("library-not-checked", config.name, message, { details })];
  }

  const { file, version } = library;
  const missing = library.missing.filter(({ expected }) => !expected).map(({ name }) => name);
  const absent = missing.map((name) =>
    finding("symbol-missing", name, `declared, but ${file} does not export it`),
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
