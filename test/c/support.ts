import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, vi } from "vitest";
import { readHeader } from "../../generator/read-header.js";
import { verifyModel } from "../../generator/verify/verify.js";
import { tempDir } from "../support/paths.js";

export const hasClang = spawnSync("clang", ["--version"]).status === 0;

/** Writes files into a new folder, and gives the path of the first. */
export function writeFiles(files) {
  const folder = tempDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

export const writeHeader = (source) => writeFiles({ "sample.h": source });

export const modelOf = (source, options = {}) =>
  readHeader({ header: writeHeader(source), ...options }).model;

/** The model of a header, once the compiler has confirmed it. */
export function provedModel(request) {
  const { model } = readHeader(request);
  const { checked, failures } = verifyModel(model, request);
  expect(failures).toEqual([]);
  expect(checked).toBeGreaterThan(0);
  return model;
}

export const proved = (source, options = {}) =>
  provedModel({ header: writeHeader(source), ...options });

export const names = (list) => list.map(({ name }) => name);
export const byName = (list) => Object.fromEntries(list.map((item) => [item.name, item]));
export const values = (list) => Object.fromEntries(list.map(({ name, value }) => [name, value]));
export const reasons = ({ skipped }) =>
  Object.fromEntries(skipped.map(({ name, reason }) => [name, reason]));

/** Runs `work` with these environment variables. */
export function withEnvironment(variables, work) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  try {
    return work();
  } finally {
    vi.unstubAllEnvs();
  }
}

export const withCompiler = (compiler, work) => withEnvironment({ CC: compiler }, work);
