import { declareAll } from "./model/declare/declare-all.js";
import { dialectOf } from "./model/declare/dialect.js";
import { ownFiles } from "./model/select/own-files.js";
import { selectModel } from "./model/select/select.js";
import type { AbiModel, HeaderRequest, SourceNotes } from "./model/types.js";
import { scan } from "./parse/scan.js";
import { withPreprocessed } from "./preprocess/preprocess.js";

/** Reads a C header into its ABI model. A fault in the header or the request throws an `InputError`. */
export function readHeader(request: HeaderRequest): { model: AbiModel; notes: SourceNotes } {
  return withPreprocessed(request, (source) => {
    const scanned = scan(source);
    const own = ownFiles(scanned.files, source, request);
    const scope = declareAll(scanned.lines, own, dialectOf(scanned, source.target));
    if (scope.failures.length > 0) {
      // If the compiler accepts what we could not read, the model lists it as skipped.
      const run = source.compile(["-fsyntax-only"]);
      const { file, line } = scope.failures[0].span;
      if (!run.ok) throw source.explain(run, { file: file.path, line });
    }
    return selectModel(scope, scanned, own, request);
  });
}
