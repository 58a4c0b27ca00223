import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { diffModels } from "../../generator/audit/diff-models.js";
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

export function modelOf(source, request = {}) {
  return readHeader({ header: join(writeFiles({ "lib.h": source }), "lib.h"), ...request }).model;
}

export const diff = (old, next, options) => diffModels(modelOf(old), modelOf(next), options);

/** A report's findings as `rule subject`. */
export const found = (report) => report.changes.map(({ rule, subject }) => `${rule} ${subject}`);
