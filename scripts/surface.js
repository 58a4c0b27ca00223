// Brings public-surface.txt up to date. It drops no line: one that has changed, and is said to
// break nobody, moves to the end.
import { writeFileSync } from "node:fs";
import { compareWithReport, currentSurface, reportFile, WIDENED } from "./surface/report.js";

const { lines } = currentSurface();
const { lost, added, widened } = compareWithReport(lines);
if (lost.length > 0 && !process.argv.includes("--compatible")) {
  console.error(
    `${lost.join("\n")}\n\nThese were removed or changed. If every program that uses them still works, add --compatible.`,
  );
  process.exit(1);
}
writeFileSync(reportFile, `${[...lines, WIDENED, ...widened, ...lost].join("\n")}\n`);
console.log(`${added.length} lines added, ${lost.length} widened`);
