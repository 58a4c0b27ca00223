import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { Beside } from "../../runtime/loading/beside.js";
import type { LibraryOptions } from "../../runtime/loading/library.js";
import { fileNameOn, type LibrarySearch } from "../../runtime/loading/search.js";
import type { BindingConfig } from "../config/types.js";
import { formatSnapshot } from "../model/snapshot.js";
import { TARGETS } from "../model/targets.js";
import type { AbiModel } from "../model/types.js";

const ANCHORS = 4;

/** The file of a model's shim, if it needs one. The digest keeps a stale shim from being loaded. */
export function shimFileName({ name }: BindingConfig, model: AbiModel): string | undefined {
  if (![...model.functions, ...model.variables].some(({ shim }) => shim)) return undefined;
  const digest = createHash("sha256")
    .update(formatSnapshot({ ...model, library: undefined }))
    .digest("hex");
  return fileNameOn(TARGETS[model.target].platform, `${name}-shim-${digest.slice(0, 12)}`);
}

const withoutPaths = <T extends LibrarySearch>(search: T): T => ({
  ...search,
  names: [...new Set(search.names.map((name) => basename(name)))],
});

/** A library's options, for a binding that may have files beside it. `url` is the code for its own URL. */
export function withBeside(
  options: LibraryOptions,
  config: BindingConfig,
  model: AbiModel,
  url: unknown,
): object {
  const carried = config.library?.carry || undefined;
  const shim = shimFileName(config, model);
  if (!carried && !shim) return options;
  const symbols = [...model.functions, ...model.variables].filter((decl) => !decl.shim);
  const anchors = symbols
    .slice(0, shim ? ANCHORS : 0)
    .map(({ name, linkName }) => linkName ?? name);
  const beside = { url, carried, shim, anchors } satisfies Record<keyof Beside, unknown>;
  if (!carried) return { ...options, beside };
  // Where the files were on this machine is of no use on another.
  return {
    ...withoutPaths(options),
    dirs: [],
    loadFirst: options.loadFirst?.map(withoutPaths),
    beside,
  };
}
