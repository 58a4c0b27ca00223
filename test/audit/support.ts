import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { diffModels } from "../../generator/audit/diff-models.js";
import { runDiff } from "../../generator/cli/diff.js";
import { readHeader } from "../../generator/read-header.js";
import { tempDir } from "../support/paths.js";

/** Writes files into a folder, by default a new one. */
export function writeFiles(files, folder = tempDir()) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const models = new Map();

/** The model of a header's text. Many cases start from the same one, which is read once. */
export function modelOf(source) {
  if (!models.has(source)) {
    const header = join(writeFiles({ "lib.h": source }), "lib.h");
    models.set(source, readHeader({ header, comments: false }).model);
  }
  return models.get(source);
}

export const diff = (old, next, options) => diffModels(modelOf(old), modelOf(next), options);

/** A report's findings as `rule subject`. */
export const found = (report) => report.changes.map(({ rule, subject }) => `${rule} ${subject}`);

/** Runs `diff` in this process, which takes a fraction of the time that starting the command does. */
export async function diffFiles(old, next, flags = {}) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    const status = await runDiff(old, next, { ...flags, format: "json" });
    return { status, report: JSON.parse(write.mock.calls[0][0]) };
  } finally {
    write.mockRestore();
  }
}
