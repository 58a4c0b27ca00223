import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagesOf } from "../../scripts/setup/groups.js";
import { root, tempDir } from "../support/paths.js";

const namesIn = (group) => packagesOf(group).flat();

test("npm start installs nothing that only tests need, and npm test no emulator", () => {
  for (const name of ["clang", "libsqlite3-dev"])
    expect([namesIn("start").includes(name), namesIn("test").includes(name)]).toEqual([
      false,
      true,
    ]);
  expect(namesIn("test").filter((name) => /qemu|wine|mingw|arm64|aarch64/.test(name))).toEqual([]);
});

/** What set-up asks for on a machine with these packages. Its dpkg, apt and sudo are scripts of the test's. */
function requested(installed) {
  const bin = tempDir();
  const script = (name, text) =>
    writeFileSync(join(bin, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  script("dpkg-query", installed.map((name) => `echo "installed ${name}, "`).join("\n"));
  script("apt-get", `echo "$@" >> "${bin}/log"`);
  script("sudo", '[ "$1" = -n ] || exec "$@"');
  const from = (file) => pathToFileURL(join(root, "scripts", "setup", file)).href;
  const program = `import { installDebianPackages } from "${from("debian.js")}";
    import { packagesOf } from "${from("groups.js")}";
    installDebianPackages(packagesOf("start"));`;
  const env = { PATH: `${bin}:${process.env.PATH}` };
  const { status } = spawnSync(process.execPath, ["--input-type=module", "--eval", program], {
    env,
  });
  expect(status).toBe(0);
  return existsSync(join(bin, "log"))
    ? readFileSync(join(bin, "log"), "utf8").split("--no-remove ")[1].trim()
    : "";
}

test("either HDF4 will do", () => {
  const others = namesIn("start").filter((name) => !name.startsWith("libhdf4"));
  expect(requested(others)).toBe("libhdf4-dev");
  expect(requested([...others, "libhdf4-alt-dev"])).toBe("");
  expect(requested([...others, "libhdf4-dev"])).toBe("");
});
