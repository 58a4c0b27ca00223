import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { commandLines } from "./commands.js";
import { environmentLines } from "./environment.js";
import { readExports } from "./exports.js";
import { templateLines } from "./templates.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

export const reportFile = join(root, "public-surface.txt");

/** The build's exports, and its whole public surface as lines that each stand alone. */
export function currentSurface() {
  const entries = readExports(root);
  const exported = entries.flatMap(({ path, exports }) =>
    exports
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap(({ lines }) => lines.map((line) => `${path} ${line}`)),
  );
  return {
    entries,
    lines: [...commandLines(root), ...environmentLines(root), ...templateLines(root), ...exported],
  };
}

/** Below this line of the report are released lines that a wider one has replaced. They still hold. */
export const WIDENED = "# Released in these words, and since widened or respelled:";

/** The lines of the committed report that `lines` lacks, the other way round, and the widened ones. */
export function compareWithReport(lines) {
  const all = existsSync(reportFile)
    ? readFileSync(reportFile, "utf8").trimEnd().split(/\r?\n/)
    : [];
  const end = all.includes(WIDENED) ? all.indexOf(WIDENED) : all.length;
  const committed = all.slice(0, end);
  const without = (all, some) => all.filter((line) => !some.has(line));
  return {
    lost: without(committed, new Set(lines)),
    added: without(lines, new Set(committed)),
    widened: all.slice(end + 1),
  };
}
