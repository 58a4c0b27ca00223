import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Preprocessed } from "../preprocess/preprocess.js";
import { diagnostics } from "../preprocess/run.js";

interface Claim {
  /** The top-level declaration. */
  readonly subject: string;
  /** What the model says. */
  readonly claim: string;
}

/** A question for the compiler: what are the bytes of this object? */
export interface ObjectCheck extends Claim {
  readonly type: string;
  readonly initializer: string;
  accepts(bytes: Buffer): boolean;
  /** What the compiler says instead. */
  describe?(bytes: Buffer): string;
}

/** A condition that only the optimizer can settle, since C does not count it as constant. */
export interface FoldedCheck extends Claim {
  readonly condition: string;
}

export type Check = ObjectCheck | FoldedCheck;

/** An object's bytes, a condition's truth, or the compiler's reason for refusing the check. */
export type Answer = Buffer | boolean | string;

const FILE = "bindgen-probe";
/** Follows each object, with its index and size, so that no object format needs parsing. */
const MARK = 0x9e3779b97f4a7c15n;

function define(check: Check, index: number): string {
  const line = `#line ${index + 1} "${FILE}"\n`;
  if ("condition" in check) {
    const [yes, no] = [`bindgen_${index}_holds`, `bindgen_${index}_fails`];
    return `${line}void ${yes}(void), ${no}(void); void bindgen_probe_${index}(void) { if (${check.condition}) ${yes}(); else ${no}(); }\n`;
  }
  const { type, initializer } = check;
  const mark = `{ ${MARK}ULL, ${index}, sizeof(${type}), __builtin_offsetof(struct bindgen_${index}, bindgen_mark) }`;
  // The union gives a flexible array a size.
  const holder = `struct bindgen_${index} { union { ${type} bindgen_value; char bindgen_room[sizeof(${type})]; } bindgen_u; unsigned long long bindgen_mark[4]; }`;
  return `${line}${holder} bindgen_probe_${index} = { { ${initializer} }, ${mark} };\n`;
}

function readAnswers(object: Buffer, answers: Map<number, Answer>): void {
  // A folded condition leaves a call to only one of its two functions.
  for (const [, index, verdict] of object
    .toString("latin1")
    .matchAll(/bindgen_(\d+)_(holds|fails)/g)) {
    answers.set(Number(index), verdict === "holds" && answers.get(Number(index)) !== false);
  }
  const mark = Buffer.alloc(8);
  mark.writeBigUInt64LE(MARK);
  for (let at = object.indexOf(mark); at >= 0; at = object.indexOf(mark, at + 8)) {
    const [index, size, offset] = [8, 16, 24].map((step) =>
      Number(object.readBigUInt64LE(at + step)),
    );
    answers.set(index, object.subarray(at - offset, at - offset + size));
  }
}

/**
 * Compiles the checks after the header, and reads their answers from the object file. Nothing is
 * run, so it works for any target. A string among `items` is a line of source.
 */
export function runProbe(
  items: readonly (Check | string)[],
  preamble: string,
  source: Preprocessed,
): Map<number, Answer> {
  const answers = new Map<number, Answer>();
  const folder = mkdtempSync(join(tmpdir(), "misr-bindgen-"));
  try {
    const [first, object] = [join(folder, "first.h"), join(folder, "probe.o")];
    writeFileSync(first, preamble);
    const clang = source.text.includes("#define __clang__ ");
    const options = clang
      ? ["-ferror-limit=0", "-fno-caret-diagnostics"]
      : ["-ftrack-macro-expansion=0", "-fno-diagnostics-show-caret"];
    if (items.some((item) => typeof item !== "string" && "condition" in item)) {
      options.push("-O1", "-U__OPTIMIZE__", "-D__NO_INLINE__");
    }
    for (;;) {
      const text = items.map((item, index) =>
        typeof item === "string" ? `${item}\n` : answers.has(index) ? "" : define(item, index),
      );
      const run = source.compile(
        ["-c", "-fno-lto", "-g0", ...options, "-o", object, "-include", first],
        `#pragma pack()\n${text.join("")}`,
      );
      if (run.ok) break;
      // A check that does not compile has failed. The rest are tried again without it.
      const before = answers.size;
      for (const { file, line = 0, message } of diagnostics(run.stderr)) {
        if (file !== FILE) throw source.explain(run);
        if (!answers.has(line - 1)) answers.set(line - 1, message);
      }
      if (answers.size === before) throw source.explain(run);
    }
    readAnswers(readFileSync(object), answers);
    return answers;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
