// The environment variables that the source reads, by name or through a config.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const FOLDERS = ["generator", "runtime", "headers", "generated", "earth"];
const READS = [
  /process\.env\.(\w+)/g,
  /\benv: "(\w+)"/g,
  // The compiler's, which it tries in turn.
  /["`](CC_?)["$]/g,
  /"\$([A-Z][A-Z\d_]+)/g,
  /\bconst \w*VARIABLES? = \[?((?:"\w+"(?:, )?)+)/g,
];

export function environmentLines(root) {
  const names = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .flatMap((file) => {
        const text = readFileSync(join(root, folder, file), "utf8");
        return READS.flatMap((read) =>
          [...text.matchAll(read)].flatMap(([, found]) => found.match(/\w+/g)),
        );
      }),
  );
  return [...new Set(names)].sort().map((name) => `environment ${name}`);
}
