// Makes a fresh clone ready to run: npm packages, Debian packages, then the build.
// Its argument names a group of setup/groups.js. Installing us as a dependency never runs it.
import { fileURLToPath } from "node:url";
import { installDebianPackages } from "./setup/debian.js";
import { packagesOf } from "./setup/groups.js";
import { installNpmPackages } from "./setup/npm.js";
import { run } from "./setup/run.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

try {
  const group = process.argv[2] ?? "test";
  const packages = packagesOf(group);
  installNpmPackages();
  installDebianPackages(packages);
  if (group === "platforms") (await import("./setup/platforms/install.js")).installPlatforms();
  run(process.execPath, ["scripts/build.js"]);
} catch (error) {
  console.error(`Set-up failed: ${error.message}`);
  process.exitCode = 2;
}
