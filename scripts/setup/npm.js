import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { SetupError, run } from "./run.js";

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

function isInstalled([folder, { version, optional }]) {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? readJson(manifest).version === version : Boolean(optional);
}

/** Runs `npm ci`, unless node_modules already has what the lock file lists. */
export function installNpmPackages() {
  const locked = Object.entries(readJson("package-lock.json").packages);
  if (locked.filter(([folder]) => folder !== "").every(isInstalled)) return;

  // `npm ci` would empty the folder that the link points to.
  if (lstatSync("node_modules", { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new SetupError(
      "node_modules is a link to a folder that does not match package-lock.json",
    );
  }
  console.error("Installing npm packages from package-lock.json");
  // The native packages ship their binaries, so no install script and no C++ compiler is needed.
  run("npm", ["ci", "--include=dev", "--ignore-scripts"], { shell: process.platform === "win32" });
}
