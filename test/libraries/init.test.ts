import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, generateBinding, project, typeErrors } from "../support/generate.js";
import { hasToolkit } from "../support/toolkit.js";

test("drafts of real headers generate, type-check and import", async () => {
  const targets = [
    ["zlib.h", "--lib", "z"],
    ["sqlite3.h"],
    ["netcdf.h"],
    ...(hasToolkit ? [["misr"]] : []),
  ];
  const cwd = project();
  const bindings = [];
  for (const [i, args] of targets.entries()) {
    const file = join(cwd, `${i}.${i === 0 ? "mjs" : "ts"}`);
    expect(cli(["init", ...args, "--out", file], { cwd }).status).toBe(0);
    bindings.push(await generateBinding(file));
  }
  const [{ api: zlib }, { api: sqlite }] = bindings;
  expect(zlib.crc32(0, new TextEncoder().encode("123456789"))).toBe(0xcbf43926);
  const { ppDb } = sqlite.open(":memory:");
  const { ppStmt } = sqlite.prepareV2(ppDb, "select 6 * 7", null);
  expect([sqlite.step(ppStmt), sqlite.columnInt(ppStmt, 0)]).toEqual([sqlite.SQLITE_ROW, 42]);
  const folders = [cwd, ...bindings.map((each) => each.out)];
  expect(await typeErrors(...folders)).toEqual([]);
});
