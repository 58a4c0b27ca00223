// Writes small synthetic HDF-EOS files that are not MISR's.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { writer } from "../earth/support/granules.js";

let count = 0;

/** The whole globe in 2 rows and 4 columns. Geographic corners are packed degrees. */
export const GLOBE = { size: [4, 2], corners: [-180e6, 90e6, 180e6, -90e6], projection: [0, 0, 0] };

/**
 * A grid is `{ size, corners, origin, projection, dimensions, attributes, fields }`, with `projection`
 * its system, zone, spheroid and parameters. A field is `{ dimensions, first, fill, merge, attributes }`.
 */
export function writeGrids(folder, grids, { swath, text = {} } = {}) {
  const named = (command, values = {}) =>
    Object.entries(values).map(([name, value]) => [command, name, value].flat());
  const commands = Object.entries(grids).flatMap(([name, grid]) => {
    const fields = Object.entries(grid.fields ?? { Value: {} });
    return [
      ["grid", name, ...grid.size, ...grid.corners, grid.origin ?? 0, ...grid.projection],
      ...named("dimension", grid.dimensions),
      ...named("grid-attribute", grid.attributes),
      ...fields.flatMap(([field, { dimensions = "YDim,XDim", merge = 0, fill, attributes }]) => [
        ["define", field, dimensions, merge],
        ...(fill === undefined ? [] : [["fill", field, fill]]),
        ...named("attribute", attributes),
      ]),
      ["again"],
      ...fields.map(([field, { first = 1 }]) => ["write", field, first]),
      ["end"],
    ];
  });
  commands.push(...named("text", text), ...(swath ? [["swath", swath]] : []));
  const file = join(folder, `grids-${++count}.hdf`);
  const input = commands.map((words) => `${words.join("\t")}\n`).join("");
  execFileSync(writer(folder, new URL("write-grid.c", import.meta.url)), [file], { input });
  return file;
}
