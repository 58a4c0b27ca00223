// Checked wrappers against the C library alone.
import { join } from "node:path";
import koffi from "koffi";
import * as misr from "misr-bindgen/misr";
import * as raw from "misr-bindgen/misr/raw";
import { FIELD, GRANULE, readInC } from "./support/granule.js";
import { inTempFolder, race, root, run, withToolkit } from "./support/measure.js";

const READ = [GRANULE, ...FIELD];

function onePoint() {
  const count = 2e4;
  const loop = inTempFolder((folder) => {
    run("cc", [
      "-O2",
      "-shared",
      "-fPIC",
      join(root, "scripts/bench/support/loop.c"),
      "-o",
      join(folder, "loop.so"),
    ]);
    return koffi.load(join(folder, "loop.so")).func("loop", "double", ["void *", "int"]);
  });
  const sums = {};
  const { ours, theirs } = race(25, {
    ours() {
      let sum = 0;
      for (let i = 0; i < count; i++) sum += misr.latLonToSomXY(37, 30 + i * 1e-6, -114).somX;
      sums.ours = sum;
    },
    theirs: () => (sums.theirs = loop(misr.library.address("MtkLatLonToSomXY"), count)),
  });
  if (sums.ours !== sums.theirs) throw new Error("the loops disagree");
  return { ours: ours / count, theirs: theirs / count };
}

function millionPoints() {
  const lat = Float64Array.from({ length: 1e6 }, (_, i) => 30 + i * 1e-6);
  const [lon, somX, somY] = [-114, 0, 0].map((value) => new Float64Array(lat.length).fill(value));
  return race(5, {
    ours: () => misr.latLonToSomXYAry(37, lat, lon, { somX, somY }),
    theirs: () => raw.MtkLatLonToSomXYAry(37, lat.length, lat, lon, somX, somY),
  });
}

function read(options) {
  const region = misr.setRegionByPathBlockRange(37, 65, 68);
  return race(9, {
    ours: () => misr.readData(...READ, region, options).databuf.dispose(),
    theirs: readInC(region),
  });
}

/** What a fresh process grows by while it holds ten reads, against the size of their data. */
function held() {
  const script = `
    import { readData, setRegionByPathBlockRange } from "misr-bindgen/misr";
    const read = () => readData(...${JSON.stringify(READ)}, setRegionByPathBlockRange(37, 65, 68), { zeroCopy: true }).databuf;
    const kept = [read(), read()];
    const before = process.memoryUsage.rss();
    for (let i = 0; i < 10; i++) kept.push(read());
    console.log(JSON.stringify({ ours: (process.memoryUsage.rss() - before) / 1e7, theirs: kept[0].data.byteLength / 1e6 }));`;
  return JSON.parse(run(process.execPath, ["--input-type=module", "-e", script]));
}

export default async function rows() {
  const row = (work, baseline) => ({ work, baseline });
  return [
    await withToolkit(row("`latLonToSomXY`", "A C loop"), onePoint),
    await withToolkit(row("`latLonToSomXYAry`, a million points", "C"), millionPoints),
    await withToolkit(row("`readData`, four 275 m blocks", "C"), read),
    await withToolkit(row("The same with `zeroCopy`", "C"), () => read({ zeroCopy: true })),
    await withToolkit({ ...row("Memory held by such a read", "Its data"), unit: "MB" }, held),
  ];
}
