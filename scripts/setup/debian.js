import { spawnSync } from "node:child_process";
import { run, succeeds } from "./run.js";

const PACKAGES = [
  // The generator preprocesses with the C compiler, and clang proves other targets' layouts.
  ["gcc", "libc6-dev", "pkg-config", "clang"],
  // The libraries behind the bindings, and those that the MISR Toolkit needs.
  ["libgctp-dev", "libnetcdf-dev", "netcdf-bin", "libhdf4-dev", "libhdfeos-dev"],
  // Shorelines, and a font for maps.
  ["gmt-gshhg-low", "fonts-dejavu-core"],
  // Real headers that the tests bind.
  ["zlib1g-dev", "libsqlite3-dev", "libpng-dev", "linux-libc-dev", "libexpat1-dev"],
  ["liblzma-dev", "libbz2-dev", "libyaml-dev"],
].flat();

/** The names of the installed packages and of those they stand in for; nothing without dpkg. */
function installedPackages() {
  const format = "${db:Status-Status} ${Package}, ${Provides}\n";
  const query = spawnSync("dpkg-query", ["-W", "-f", format], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (query.status !== 0) return undefined;
  return query.stdout
    .split("\n")
    .filter((line) => line.startsWith("installed "))
    .flatMap((line) => line.slice("installed ".length).split(", "))
    .map((name) => name.split(" ")[0]);
}

/** What to put before a command so that it runs as root, if there is a way. */
function asRoot() {
  if (process.getuid() === 0) return [];
  const canAsk = process.stdin.isTTY && succeeds("sudo", "-V");
  return canAsk || succeeds("sudo", "-n", "true") ? ["sudo"] : undefined;
}

/** Installs the missing packages with apt, or says what is needed where it cannot. */
export function installDebianPackages() {
  const installed = installedPackages();
  if (!installed) {
    console.error(`No apt here. You need your system's equivalents of: ${PACKAGES.join(" ")}`);
    return;
  }
  const missing = PACKAGES.filter((name) => !installed.includes(name));
  if (missing.length === 0) return;

  const prefix = asRoot();
  if (!prefix) {
    console.error(`Packages are missing. As root, run: apt-get install ${missing.join(" ")}`);
    return;
  }
  console.error(`Installing Debian packages: ${missing.join(" ")}`);
  const [command, ...apt] = [...prefix, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"];
  // One broken source fails the update, though the packages may come from another.
  spawnSync(command, [...apt, "update"], { stdio: "inherit" });
  // --no-remove: a conflict must stop us rather than cost the user a package.
  run(command, [...apt, "install", "-y", "--no-install-recommends", "--no-remove", ...missing]);
}
