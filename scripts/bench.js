// Runs ours and each baseline in turn, and prints the ratios. `npm run bench -- calls` runs one topic.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parse } from "node:path";

const folder = new URL("bench/", import.meta.url);
const topics = readdirSync(folder)
  .filter((file) => file.endsWith(".js"))
  .map((file) => parse(file).name);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : topics;
const unknown = chosen.find((topic) => !topics.includes(topic));
if (unknown) {
  console.error(`There is no benchmark "${unknown}"; there are ${topics.join(", ")}`);
  process.exit(2);
}

/** Each topic has a process of its own, so that none warms or clutters the next. */
function rowsOf(topic) {
  const script = `import rows from ${JSON.stringify(new URL(`${topic}.js`, folder))};
    console.log(JSON.stringify(await rows()));`;
  // Node 20 reads these certificates as it starts, which would flatter every ratio to its start-up.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const stdio = ["ignore", "pipe", "inherit"];
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], { env, stdio }),
  );
}

function amount(value, unit) {
  if (unit) return `${Number(value.toPrecision(3))} ${unit}`;
  const step = Math.max(0, Math.min(3, Math.floor(Math.log10(value) / 3)));
  return amount(value / 1000 ** step, ["ns", "µs", "ms", "s"][step]);
}

/** Every ratio is the baseline's figure over ours, so more is better. */
function cells({ work, baseline, ours, theirs, unit, skipped }) {
  if (skipped) return [work, baseline, "", "", `skipped: ${skipped}`];
  const ratio = theirs / ours;
  const shown = ratio.toFixed(ratio < 10 ? 2 : ratio < 100 ? 1 : 0);
  return [work, baseline, amount(ours, unit), amount(theirs, unit), shown];
}

const print = (row) => console.log(`| ${row.join(" | ")} |`);
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
print(["Work", "Baseline", "Ours", "Theirs", "Theirs ÷ ours"]);
print(new Array(5).fill("---"));
for (const topic of chosen) rowsOf(topic).map(cells).forEach(print);
