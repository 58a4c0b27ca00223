// Whole processes: the first call of a binding, and a run of the generator.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { target } from "misr-bindgen/codegenv1";
import * as gctp from "misr-bindgen/gctp";
import * as misr from "misr-bindgen/misr";
import { inTempFolder, race, root, run, withToolkit } from "./support/measure.js";

const script = (text) => () => run(process.execPath, ["--input-type=module", "-e", text]);

/** `require` loads koffi more quickly than `import` does, and the baseline is told where the library is. */
function firstCall(ours, { file }, theirs) {
  return race(40, {
    ours: script(ours),
    theirs: script(`import { createRequire } from "node:module";
      const koffi = createRequire(${JSON.stringify(join(root, "package.json"))})("koffi");
      koffi.load(${JSON.stringify(file)}).${theirs};`),
  });
}

/** bindgen is held to the toolkit's own declarations, as we are, and writes for one target. */
function generate() {
  const rows = [
    { work: "`generate misr` for one target", key: "one" },
    { work: "The same for its four targets", key: "four" },
  ].map((row) => ({ ...row, baseline: "bindgen, for one target" }));
  if (spawnSync("bindgen", ["--version"]).status !== 0)
    return rows.map((row) => ({ ...row, skipped: "bindgen is not installed" }));
  const include = join(misr.library.file, "../../include");
  return inTempFolder((folder) => {
    let count = 0;
    const ours = (...flags) =>
      run(process.execPath, [
        ...["dist/generator/cli/main.js", "generate", "misr", ...flags],
        ...["--out", join(folder, `${count++}`)],
      ]);
    const times = race(10, {
      one: () => ours("--target", target),
      four: () => ours(),
      theirs: () =>
        run("bindgen", [
          ...[join(include, "MisrToolkit.h"), "-o", join(folder, "misr.rs")],
          ...["--allowlist-function", "Mtk.*", "--allowlist-type", "MTK.*"],
          ...["--allowlist-var", "(MTK|MISR).*"],
          ...["--", `-I${include}`, "-idirafter", "/usr/include/hdf"],
        ]),
    });
    const theirs = new Set(readFileSync(join(folder, "misr.rs"), "utf8").match(/(?<=pub fn )\w+/g));
    const { functions } = JSON.parse(readFileSync(join(root, "headers/misr/abi.json"), "utf8"));
    const bound = new Set(functions.map(({ name }) => name));
    if ([...theirs].some((name) => !bound.has(name)))
      throw new Error("bindgen was given functions that we do not bind");
    return rows.map(({ key, ...row }) => ({ ...row, ours: times[key], theirs: times.theirs }));
  });
}

export default async function rows() {
  const row = (name) => ({
    work: `Import \`${name}\` and make a first call`,
    baseline: "koffi and the library alone",
  });
  return [
    {
      ...row("gctp"),
      ...firstCall(
        'import { adjustLon } from "misr-bindgen/gctp"; adjustLon(1);',
        gctp.library,
        'func("adjust_lon", "double", ["double"])(1)',
      ),
    },
    await withToolkit(row("misr"), () =>
      firstCall(
        'import { ddToRad } from "misr-bindgen/misr"; ddToRad(1);',
        misr.library,
        'func("MtkDdToRad", "int", ["double", "double *"])(1, new Float64Array(1))',
      ),
    ),
    await withToolkit({ work: "`generate misr`", baseline: "bindgen" }, generate),
  ].flat();
}
