// Makes a fresh clone ready to run: npm packages, Debian packages, then the build.
// Only `npm start`, `npm test` and `npm run setup` run it; installing us as a dependency never does.
import { fileURLToPath } from "node:url";
import { installDebianPackages } from "./setup/debian.js";
import { installNpmPackages } from "./setup/npm.js";
import { SetupError, run } from "./setup/run.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

try {
  installNpmPackages();
  installDebianPackages();
  run(process.execPath, ["scripts/build.js"]);
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`Set-up failed: ${error.message}`);
  process.exitCode = 2;
}
