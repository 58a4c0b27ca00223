// Whole processes: the first call of a binding, and a run of the generator.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { target } from "misr-bindgen/codegenv1";
import * as gctp from "misr-bindgen/gctp";
import * as misr from "misr-bindgen/misr";
import { inTempFolder, race, root, run, withToolkit } from "./support/measure.js";

/** `require` loads koffi more quickly than `import` does, and the baseline is told where the library is. */
function firstCall(ours, { file }, theirs) {
  return inTempFolder((folder) => {
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules/misr-bindgen"));
    symlinkSync(join(root, "node_modules/koffi"), join(folder, "node_modules/koffi"));
    const program = (name, text) => {
      writeFileSync(join(folder, name), text);
      return () => run(process.execPath, [join(folder, name)]);
    };
    return race(60, {
      ours: program("ours.mjs", ours),
      theirs: program(
        "theirs.mjs",
        `import { createRequire } from "node:module";
        createRequire(import.meta.url)("koffi").load(${JSON.stringify(file)}).${theirs};`,
      ),
    });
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
    const times = race(20, {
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
