import { LibraryError } from "../../runtime/errors.js";
import { Library } from "../../runtime/loading/library.js";
import type { BindingConfig } from "../config/types.js";
import { libraryOptions } from "../emit/library.js";
import { isHost } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";
import { finding } from "./findings.js";
import type { Finding } from "./types.js";

/**
 * A binding asks for each symbol in the version that it bound, so a newer default breaks nothing
 * while the library keeps that version too. Two models cannot tell; the installed library can.
 */
export function excuseKeptVersions(
  findings: readonly Finding[],
  config: BindingConfig,
  snapshot: AbiModel,
): Finding[] {
  let library: Library | undefined;
  function isKept(symbol: string): boolean {
    library ??= new Library({ ...libraryOptions(config, snapshot), version: undefined });
    try {
      return library.address(symbol) !== 0n;
    } catch (error) {
      if (error instanceof LibraryError) return false;
      throw error;
    }
  }
  return findings.map((found) => {
    const { rule, subject, message, old, new: next } = found;
    if (rule !== "symbol-version-changed" || !isHost(snapshot.target) || !isKept(subject))
      return found;
    const kept = `${message}, and the library still has ${old}`;
    return finding("symbol-version-added", subject, kept, { old, new: next });
  });
}
