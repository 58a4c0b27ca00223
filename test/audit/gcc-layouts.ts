import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { headerOf, PRELUDE, probesOf } from "./random-library.js";
import { writeFiles } from "./support.js";

/** The libraries of a run share one header, so that the compiler starts only a few times. */
export const header = (libs, styles = []) =>
  PRELUDE + libs.map((lib, i) => headerOf(lib, `c${i}`, styles[i])).join("");

const BITS = `
  static void bits(const char *key, const void *p, size_t size) {
    size_t first = 0, n = 0;
    for (size_t i = 0; i < 8 * size; i++)
      if (((const unsigned char *)p)[i / 8] >> i % 8 & 1 && !n++) first = i;
    printf("%s %zu,%zu\\n", key, first, n);
  }`;

/** For each library, where gcc puts every record and member. */
export function gccLayouts(libs) {
  const probes = libs.flatMap((lib, i) => probesOf(lib, `c${i}`)).join("\n");
  const source = `#include <stdio.h>\n#include <string.h>\n${header(libs)}${BITS}\nint main(void) { ${probes} }`;
  const cwd = writeFiles({ "probe.c": source });
  execFileSync("gcc", ["-w", "-Wno-packed-bitfield-compat", "probe.c", "-o", "probe"], { cwd });
  const layouts = libs.map(() => new Map());
  for (const line of execFileSync(join(cwd, "probe"), { encoding: "utf8" }).trim().split("\n")) {
    const [id, key, place] = line.split(" ");
    layouts[Number(id.slice(1))].set(key, place);
  }
  return layouts;
}
