// Makes a fresh clone ready to run: npm packages, Debian packages, then the build.
// Its argument names a group of setup/groups.js. Installing us as a dependency never runs it.
import { fileURLToPath } from "node:url";
import { installDebianPackages } from "./setup/debian.js";
import { packagesOf } from "./setup/groups.js";
import { installNpmPackages } from "./setup/npm.js";
import { SetupError, run } from "./setup/run.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

try {
  const packages = packagesOf(process.argv[2] ?? "test");
  installNpmPackages();
  installDebianPackages(packages);
  run(process.execPath, ["scripts/build.js"]);
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`Set-up failed: ${error.message}`);
  process.exitCode = 2;
}
