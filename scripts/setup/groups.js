import { readFileSync } from "node:fs";
import { SetupError } from "./run.js";

/** The lists in packages/ that each group installs. */
const GROUPS = {
  start: ["start"],
  test: ["start", "test"],
  libraries: ["start", "test", "libraries"],
  platforms: ["start", "test", "platforms"],
};

/** A list has a package on each line. `a | b` accepts either, and installs the first. */
function readList(name) {
  return readFileSync(new URL(`packages/${name}.txt`, import.meta.url), "utf8")
    .split("\n")
    .map((line) => line.replace(/#.*/, "").trim())
    .filter((line) => line !== "")
    .map((line) => line.split(/\s*\|\s*/));
}

/** The Debian packages that a group needs, each as its alternatives. */
export function packagesOf(group) {
  if (!Object.hasOwn(GROUPS, group)) {
    throw new SetupError(`there is no group "${group}"; use ${Object.keys(GROUPS).join(", ")}`);
  }
  return GROUPS[group].flatMap(readList);
}
