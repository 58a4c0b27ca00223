import { spawnSync } from "node:child_process";
import { run, succeeds } from "./run.js";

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
export function installDebianPackages(packages) {
  const firstOf = (list) => [...new Set(list.map(([name]) => name))];
  const installed = installedPackages();
  if (!installed) {
    const names = firstOf(packages).join(" ");
    console.error(`No apt here. You need your system's equivalents of: ${names}`);
    return;
  }
  const missing = firstOf(packages.filter((names) => !names.some((n) => installed.includes(n))));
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
