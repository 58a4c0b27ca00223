import { openReader } from "misr-bindgen/earth";
import { readData, setRegionByPathBlockRange } from "misr-bindgen/misr";
import { writeWholeOrbit } from "../../test/earth/support/granules.js";
import { inTempFolder, race, withToolkit } from "./support/measure.js";
import { FIELD, GRANULE, readInC } from "./support/granule.js";

const READ = { work: "`earth`'s `read` of four 275 m blocks", baseline: "`MtkReadData`" };
const SCAN = {
  work: "Scan 180 blocks through the cached grid, for each",
  baseline: "The same over 45",
};

function read() {
  const region = setRegionByPathBlockRange(37, 65, 68);
  const variable = openReader(GRANULE).variable(...FIELD);
  const into = variable.read(region).data;
  const { data } = readData(GRANULE, ...FIELD, region).databuf;
  if (into.length !== data.length || into.some((value, i) => value !== data[i]))
    throw new Error("earth and the toolkit read different values");
  const { fresh, reused, theirs } = race(25, {
    fresh: () => variable.read(region),
    reused: () => variable.read(region, { into }),
    theirs: readInC(region),
  });
  return [
    { ...READ, ours: fresh, theirs },
    { ...READ, work: "The same, into an array that is reused", ours: reused, theirs },
  ];
}

function scan(folder) {
  const variable = openReader(writeWholeOrbit(folder)).variable("Red Radiance");
  const over = (blocks) => () => {
    const grid = variable.cachedGrid();
    for (let row = 0; row < blocks * 512; row += 8) {
      for (let column = 0; column < grid.shape[1]; column += 64) grid.get(row, column);
    }
  };
  const { ours, theirs } = race(3, { ours: over(180), theirs: over(45) });
  return { ours: ours / 180, theirs: theirs / 45 };
}

export default async function rows() {
  return [await withToolkit(READ, read), await withToolkit(SCAN, () => inTempFolder(scan))].flat();
}
