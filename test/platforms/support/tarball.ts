import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, tempDir } from "../../support/paths.js";

let tarball;

/** What `npm pack` makes. In the checkout itself, npm would rebuild dist/ under the other tests. */
function pack() {
  const copy = tempDir();
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const folders = new Set(manifest.files.map((pattern) => pattern.split("/")[0]));
  for (const entry of folders) cpSync(join(root, entry), join(copy, entry), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return join(
    copy,
    execFileSync("npm", ["pack", "--silent"], { cwd: copy, encoding: "utf8" }).trim(),
  );
}

/** A project that has the unchanged tarball, and finds our dependencies in `modules`. */
export function projectWithTarball(modules) {
  const outer = tempDir();
  symlinkSync(modules, join(outer, "node_modules"));
  const dir = join(outer, "project");
  const installed = join(dir, "node_modules", "misr-bindgen");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["xzf", (tarball ??= pack()), "-C", installed, "--strip-components=1"]);
  writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  return dir;
}
