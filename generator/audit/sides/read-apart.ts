import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Binding } from "../../config/load.js";
import { headerRequest } from "../../config/locate.js";
import { InputError } from "../../errors.js";
import { realPath } from "../../preprocess/mirror.js";
import type { Side as Read } from "../compare-binding.js";
import { readOwnIncludes, type Reading } from "./own-includes.js";
import { Trees } from "./trees.js";

interface Side {
  readonly binding: Binding;
  readonly trees: Trees;
  readonly reading: Reading;
}

/** A side's binding, set to read its own files and to bind the same ones as the other side does. */
function settled({ binding, trees, reading }: Side, other: Side | undefined): Binding {
  const config = { ...binding.config, includeDirs: reading.includeDirs };
  if (!other || config.only?.length || trees.own === trees.other) return { ...binding, config };

  const theirs = [...other.reading.bound].filter((file) => trees.isOthers(file));
  const borrowed = theirs.find((file) => reading.opened.has(file));
  if (borrowed) {
    throw new InputError(
      `includes ${borrowed}, which belongs to the other side, so a change in it would go unseen; ` +
        "give each side all its own headers, or name the files to compare with --only",
      config.header,
    );
  }
  // In a system folder fewer files count as a header's own than beside a copy of it.
  const matching = theirs.map((file) => trees.counterpart(file));
  const more = matching.filter((file) => reading.opened.has(file) && !reading.bound.has(file));
  const only =
    more.length > 0
      ? [...reading.bound, ...more].map((file) => reading.opened.get(file)!)
      : undefined;
  return { ...binding, config: { ...config, only } };
}

/** Places each declaration in the real file, since the links do not last. */
function withoutLinks({ model, notes }: Read, scratch: string): Read {
  if (!notes) return { model };
  const places = [...notes.locations].map(([key, { file, line }]) => {
    return [key, { file: file.startsWith(scratch) ? realPath(file) : file, line }] as const;
  });
  return { model, notes: { ...notes, locations: new Map(places) } };
}

/**
 * Has `read` read the headers of a comparison so that none sees another's files, or an installed
 * copy of its own. There are two bindings, or one where the other side is a snapshot.
 */
export async function readApart(
  bindings: readonly Binding[],
  read: (binding: Binding) => Promise<Read[]>,
): Promise<Read[][]> {
  const scratch = mkdtempSync(join(tmpdir(), "misr-bindgen-"));
  try {
    const sides = bindings.map((binding, i): Side => {
      const trees = Trees.of(binding.config.header, bindings[1 - i]?.config.header);
      const reading = readOwnIncludes(headerRequest(binding), trees, join(scratch, String(i)));
      return { binding, trees, reading };
    });
    const results: Read[][] = [];
    for (const [i, side] of sides.entries()) {
      const models = await read(settled(side, sides[1 - i]));
      results.push(models.map((one) => withoutLinks(one, scratch)));
    }
    return results;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
