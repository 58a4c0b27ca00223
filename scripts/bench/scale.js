// The generator on ten times the declarations, as whole processes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { inTempFolder, race, run } from "./support/measure.js";

/** Synthetic: macros, enums, structs, typedefs and functions in equal parts. `edited` changes a tenth of the structs. */
function header(declarations, edited) {
  const group = (i) => `#define LIMIT_${i} (${i} * 4 + 1)
enum mode_${i} { MODE_${i}_OFF, MODE_${i}_ON };
struct item_${i} { ${edited && i % 10 === 0 ? "long" : "int"} id; double at[3]; enum mode_${i} mode; struct item_${i >> 1} *parent; };
typedef struct item_${i} *item_${i}_ref;
int item_${i}_read(item_${i}_ref item, const char *name, double scale);
`;
  return Array.from({ length: declarations / 5 }, (_, i) => group(i)).join("");
}

function measure(command, argsFor) {
  return inTempFolder((folder) => {
    const peak = {};
    let count = 0;
    const at = (key, declarations) => {
      const [old, edited] = ["old", "new"].map((name) => join(folder, `${name}${declarations}.h`));
      writeFileSync(old, header(declarations, false));
      writeFileSync(edited, header(declarations, true));
      const report =
        "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";
      return () => {
        const args = [
          "--import",
          report,
          "dist/generator/cli/main.js",
          command,
          ...argsFor(old, edited, join(folder, `${count++}`)),
        ];
        peak[key] = Number(run(process.execPath, args, [0, 1]).trimEnd().split("\n").at(-1));
      };
    };
    const time = race(2, { ours: at("ours", 25_000), theirs: at("theirs", 2_500) });
    const row = { baseline: "The same on 2,500" };
    const each = ({ ours, theirs }) => ({ ours: ours / 25_000, theirs: theirs / 2_500 });
    return [
      { ...row, work: `\`${command}\` on 25,000 declarations, for each`, ...each(time) },
      { ...row, work: "Its peak memory, for each", unit: "kB", ...each(peak) },
    ];
  });
}

export default async function rows() {
  return [
    ...measure("generate", (old, _, out) => [old, "--out", out]),
    ...measure("diff", (old, edited) => [old, edited]),
  ];
}
