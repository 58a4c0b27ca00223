import { checkPositive, show } from "../support/checks.js";
import { Batch, checkBatch } from "./batch.js";
import { checkPlace } from "./boxes.js";
import { COLUMNS } from "./sample-file.js";
import type { Sample, SampleOptions, Site } from "./types.js";

function checkSites(sites: SampleOptions["sites"]): Site[] {
  if (!Array.isArray(sites) || sites.length === 0)
    throw new TypeError(`sites must be an array of one or more places, not ${show(sites)}`);
  return sites.map((site, at) => ({
    ...checkPlace(site, `sites[${at}]`),
    name: String(site.name ?? at + 1),
  }));
}

/**
 * Gives a field's physical value at each site, for each file in order, and for each step of a time
 * dimension that is not sliced. The files are read in child processes, a few ahead.
 */
export async function* sample(
  files: readonly string[],
  options: SampleOptions,
): AsyncGenerator<Sample, void> {
  checkBatch(files, options, ["sites", "radius"]);
  const sites = checkSites(options.sites);
  const radius = options.radius === undefined ? undefined : checkPositive(options.radius, "radius");
  const [lat, lon] = (["lat", "lon"] as const).map((axis) =>
    Float64Array.from(sites, (site) => site[axis]),
  );

  const batch = new Batch(options);
  try {
    let done = 0;
    const answers = batch.inCommonUnits(files, (tasks, request) =>
      tasks.sampleFile(request, { lat, lon }, radius),
    );
    for await (const [file, answer] of answers) {
      if (answer instanceof Error) batch.fail(file, answer);
      else {
        batch.noteDatum(file, answer);
        const { table, units, datatype } = answer;
        for (let row = 0; row * COLUMNS.length < table.length; row++) {
          const [instant, value, count, mean, standardDeviation, min, max] = table.subarray(
            row * COLUMNS.length,
          );
          const { name: site, lat, lon } = sites[row % sites.length];
          const time = Number.isNaN(instant) ? undefined : new Date(instant);
          const around = radius && { statistics: { count, mean, standardDeviation, min, max } };
          yield { file, site, lat, lon, time, value, units, datatype, ...around };
        }
      }
      options.onProgress?.({ done: ++done, total: files.length });
    }
  } finally {
    await batch.close();
  }
}
