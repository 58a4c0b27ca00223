// Brings public-surface.txt up to date. It drops no line unless told that the change breaks nobody.
import { writeFileSync } from "node:fs";
import { compareWithReport, currentSurface, reportFile } from "./surface/report.js";

const { lines } = currentSurface();
const { lost, added } = compareWithReport(lines);
if (lost.length > 0 && !process.argv.includes("--compatible")) {
  console.error(
    `${lost.join("\n")}\n\nThese were removed or changed. If every program that uses them still works, add --compatible.`,
  );
  process.exit(1);
}
writeFileSync(reportFile, `${lines.join("\n")}\n`);
console.log(`${added.length} lines added, ${lost.length} dropped`);
