import { declareAll } from "./model/declare/declare-all.js";
import { dialectOf } from "./model/declare/dialect.js";
import { ownFiles } from "./model/select/own-files.js";
import { selectModel } from "./model/select/select.js";
import type { AbiModel, HeaderRequest, SourceNotes } from "./model/types.js";
import { scan } from "./parse/scan.js";
import { withPreprocessed } from "./preprocess/preprocess.js";

import { prototypeSource } from "./preprocess/prototypes.js";

/**
 * Reads a C header into its ABI model. A fault in the header or the request throws an `InputError`.
 * The compiler judges the header if part of it cannot be read or, with `strict`, in any case.
 */
export function readHeader(
  request: HeaderRequest,
  { strict = false } = {},
): { model: AbiModel; notes: SourceNotes } {
  return withPreprocessed(request, (source) => {
    const scanned = scan(source);
    const { own, leftOut } = ownFiles(scanned, source, request);
    const scope = declareAll(scanned.lines, own, dialectOf(scanned, source.target));
    const [failure] = scope.failures;
    if (failure || strict) {
      // If the compiler accepts what we could not read, the model lists it as skipped.
      const run = source.compile(["-fsyntax-only"], prototypeSource(request.shim?.macros));
      if (!run.ok)
        throw source.explain(
          run,
          failure && { file: failure.span.file.path, line: failure.span.line },
        );
    }
    const { model, notes } = selectModel(scope, scanned, own, request);
    const warnings = [...(leftOut ? [leftOut] : []), ...(notes.warnings ?? [])];
    return { model, notes: { ...notes, warnings } };
  });
}
