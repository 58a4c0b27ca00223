// Reads the commands' flags from their help, and their exit codes and formats from running them.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

function helpLines(run, name) {
  const section = (text, title) =>
    new RegExp(`^${title}:\\n([^]*?)(\\n\\n|$(?![^]))`, "m").exec(text)?.[1] ?? "";
  const entries = (text) =>
    text
      .split(/\n(?= {2}\S)/)
      .filter(Boolean)
      .map((entry) => entry.trim());
  const commands = entries(section(run(["--help"]).stdout, "Commands")).map(
    (entry) => entry.split(" ")[0],
  );
  return commands
    .filter((command) => command !== "help")
    .flatMap((command) => {
      const help = run([command, "--help"]).stdout;
      const flags = entries(section(help, "Options")).flatMap((entry) => {
        const flag = `${name} ${command} ${entry.split(/\s{2,}/)[0]}`;
        const choices = /\(choices: ([^]*?)(default:|\))/.exec(entry)?.[1].match(/"[^"]+"/g) ?? [];
        return [flag, ...choices.map((choice) => `${flag} takes ${choice}`)];
      });
      return [/^Usage: (.*)/.exec(help)[1], ...flags];
    });
}

/** Each key of a JSON value, with its type. */
function keyLines(value, path) {
  if (Array.isArray(value))
    return [`${path}: array`, ...value.flatMap((item) => keyLines(item, `${path}[]`))];
  if (typeof value !== "object" || value === null)
    return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => keyLines(item, `${path}.${key}`));
}

const HEADER = `#define LIMIT 4
enum mode { OFF };
struct point { TYPE x; unsigned ok : 1; };
extern int level;
int move(struct point *point, enum mode mode);
#define TWICE(x) (2 * (x))
`;

const CASES = [
  "misr-bindgen abi old.h",
  "misr-bindgen abi missing.h",
  "misr-bindgen generate old.h --check",
  "misr-bindgen diff old.h old.h",
  "misr-bindgen diff old.h new.h",
  "misr-bindgen diff old.h more.h",
  "misr-bindgen diff old.h more.h --fail-on any",
  "misr-bindgen --no-such-flag",
  "misr-earth info missing.nc",
];

export function commandLines(root) {
  const { bin } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const cwd = mkdtempSync(join(tmpdir(), "misr-bindgen-surface-"));
  const run = (name, args) =>
    spawnSync(process.execPath, [join(root, bin[name]), ...args], { cwd, encoding: "utf8" });
  try {
    writeFileSync(join(cwd, "old.h"), HEADER.replace("TYPE", "int"));
    writeFileSync(join(cwd, "new.h"), HEADER.replace("TYPE", "long"));
    writeFileSync(join(cwd, "more.h"), `${HEADER.replace("TYPE", "int")}int more(void);\n`);
    const json = (...args) => JSON.parse(run("misr-bindgen", args).stdout);
    return [
      ...Object.keys(bin).flatMap((name) => helpLines((args) => run(name, args), name)),
      ...CASES.map(
        (line) => `${line} exits with ${run(line.split(" ")[0], line.split(" ").slice(1)).status}`,
      ),
      ...new Set([
        ...keyLines(json("abi", "old.h"), "snapshot"),
        ...keyLines(json("diff", "old.h", "new.h", "--format", "json"), "report"),
      ]),
    ];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
