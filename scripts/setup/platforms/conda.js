// Programs that conda-forge builds. Each goes into a folder of the cache, and nothing is activated.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { run, SetupError, succeeds } from "../run.js";

/** Unpacks a package into `folder`. With `only`, it takes that part alone, and no dependency. */
export function unpackFromConda({ name, platform = "linux-64", only }, folder, work) {
  if (!succeeds("micromamba", "--version"))
    throw new SetupError(`micromamba is needed, to get ${name} from conda-forge; install it`);
  const prefix = join(work, "prefix");
  run("micromamba", [
    ...["create", "--quiet", "--yes", "--always-copy", "--prefix", prefix],
    ...["--root-prefix", join(work, "root"), "--platform", platform],
    ...["--override-channels", "--channel", "conda-forge", ...(only ? ["--no-deps"] : []), name],
  ]);
  cpSync(join(prefix, only ?? ""), folder, { recursive: true, verbatimSymlinks: true });
}
