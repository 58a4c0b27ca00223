// Records the MISR Toolkit's answers in test/fixtures/misr/recorded, by running the tests that ask
// for them. It needs the toolkit. The answers come from C alone, whether or not the tests pass.
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const askers = readdirSync("test", { recursive: true })
  .map((name) => `test/${name}`)
  .filter((file) => file.endsWith(".test.ts") && /\brecordings\(/.test(readFileSync(file, "utf8")));
const files = process.argv.length > 2 ? process.argv.slice(2) : askers;

const env = { ...process.env, MISR_BINDGEN_RECORD: "1", MTK_REQUIRED: "1" };
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--testTimeout=3600000", ...files];
process.exitCode = spawnSync(process.execPath, vitest, { env, stdio: "inherit" }).status ?? 2;
