// Whole processes: the first call of a binding, and a run of the generator.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { library } from "misr-bindgen/misr";
import { inTempFolder, race, root, run, withToolkit } from "./support/measure.js";

const node =
  (...args) =>
  () =>
    run(process.execPath, args);
const esm = (script) => node("--input-type=module", "-e", script);

const firstCall = (ours) => race(30, { ours, theirs: node("-e", "0") });

function generate() {
  if (spawnSync("bindgen", ["--version"]).status !== 0)
    return { skipped: "bindgen is not installed" };
  const include = join(library.file, "../../include");
  return inTempFolder((folder) => {
    let count = 0;
    return race(10, {
      ours: () =>
        node(
          "dist/generator/cli/main.js",
          "generate",
          "misr",
          "--out",
          join(folder, `${count++}`),
        )(),
      theirs: () =>
        run("bindgen", [
          join(include, "MisrToolkit.h"),
          "-o",
          join(folder, "misr.rs"),
          "--",
          `-I${include}`,
          "-idirafter",
          "/usr/include/hdf",
        ]),
    });
  });
}

export default async function rows() {
  const row = (work, within) => ({ work, baseline: "`node -e 0`", goal: { within } });
  const floor = () => `import { createRequire } from "node:module";
    createRequire(${JSON.stringify(join(root, "package.json"))})("koffi").load(${JSON.stringify(library.file)});`;
  return [
    {
      ...row("Import `gctp` and make a first call"),
      ...firstCall(esm('import { adjustLon } from "misr-bindgen/gctp"; adjustLon(1);')),
    },
    await withToolkit(row("Import `misr` and make a first call", 1.8), () =>
      firstCall(esm('import { ddToRad } from "misr-bindgen/misr"; ddToRad(1);')),
    ),
    await withToolkit(row("Its floor: load koffi and the toolkit, with none of our code"), () =>
      firstCall(esm(floor())),
    ),
    await withToolkit(
      { work: "`generate misr` from the headers", baseline: "bindgen", goal: { within: 1 } },
      generate,
    ),
  ];
}
