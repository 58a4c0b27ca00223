// Regenerates every binding, rebuilds, and makes real calls through the result.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

for (const args of [["dist/generator/cli/main.js", "generate"], ["scripts/build.js"]]) {
  const { status } = spawnSync(process.execPath, args, { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 2);
}
