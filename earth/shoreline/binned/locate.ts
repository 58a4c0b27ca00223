import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { ShorelineError } from "../errors.js";

/** GSHHG's resolutions, coarsest first, and the tolerance in metres that each was thinned to. */
export const SHORELINE_RESOLUTIONS = Object.freeze({
  crude: 25_000,
  low: 5000,
  intermediate: 1000,
  high: 200,
  full: 0,
});

/** How finely the shores are drawn. Debian's gmt-gshhg-low has the first three. */
export type ShorelineResolution = keyof typeof SHORELINE_RESOLUTIONS;

export type Dataset = "GSHHS" | "border" | "river";

const NAMES = Object.keys(SHORELINE_RESOLUTIONS) as ShorelineResolution[];

function searchPath(folder?: string): string[] {
  const chosen = folder ?? (process.env.GSHHG_DIR || undefined);
  if (chosen !== undefined) return [chosen];
  const prefixes = ["/usr", "/usr/local", "/opt/homebrew", process.env.CONDA_PREFIX ?? []].flat();
  return prefixes.flatMap((prefix) =>
    ["gmt-gshhg", "gshhg-gmt", "gmt/coast"].map((name) => resolve(prefix, "share", name)),
  );
}

function search(dataset: Dataset, resolution: string, folder?: string): string | undefined {
  return searchPath(folder)
    .map((place) => resolve(place, `binned_${dataset}_${resolution[0]}.nc`))
    .find((path) => existsSync(path));
}

/** The resolutions whose coast files are installed, or are in a folder, coarsest first. */
export function installedShorelineResolutions(folder?: string): ShorelineResolution[] {
  return NAMES.filter((resolution) => search("GSHHS", resolution, folder));
}

export function findFile(
  dataset: Dataset,
  resolution: ShorelineResolution,
  folder?: string,
): string {
  if (!NAMES.includes(resolution)) {
    throw new RangeError(
      `resolution must be one of ${NAMES.join(", ")}, not ${String(resolution)}`,
    );
  }
  const path = search(dataset, resolution, folder);
  if (path) return path;
  const debian = resolution === "high" || resolution === "full" ? resolution : "low";
  throw new ShorelineError(
    "GSHHG_NOT_FOUND",
    `binned_${dataset}_${resolution[0]}.nc is not in ${searchPath(folder).join(", ")}. ` +
      `Install it (Debian: gmt-gshhg-${debian}), or name its folder in GSHHG_DIR or the folder option.`,
  );
}
