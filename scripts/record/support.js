// What the recorders share. Each asks a fixture's own questions again, of a source that is not ours.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const fixture = (name) =>
  fileURLToPath(new URL(`../../test/fixtures/${name}`, import.meta.url));

export const readFixture = (name) => JSON.parse(readFileSync(fixture(name), "utf8"));

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

export const run = (program, args, options) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });

/** JSON with a line for each member, down to `depth`. */
function lines(value, depth) {
  if (depth === 0 || typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value))
    return `[\n${value.map((item) => lines(item, depth - 1)).join(",\n")}\n]`;
  const members = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}: ${lines(item, depth - 1)}`,
  );
  return `{\n${members.join(",\n")}\n}`;
}

/** Leaves the file alone if the answers are the same, so that a diff means a changed answer. */
export function writeFixture(name, value, depth) {
  const same = JSON.stringify(value) === JSON.stringify(readFixture(name));
  if (!same) writeFileSync(fixture(name), `${lines(value, depth)}\n`);
  console.log(`${name}: ${same ? "unchanged" : "written"}`);
}

/** Compiles and runs a C program, and gives what it prints. */
export function runC(source, flags, options) {
  const dir = mkdtempSync(join(tmpdir(), "misr-bindgen-record-"));
  try {
    writeFileSync(join(dir, "ask.c"), source);
    run(process.env.CC ?? "cc", ["-w", join(dir, "ask.c"), "-o", join(dir, "ask"), ...flags]);
    return run(join(dir, "ask"), [], options);
  } finally {
    rmSync(dir, { recursive: true });
  }
}

/** The compiler's flags for the MISR Toolkit, on Debian. */
export function toolkitFlags() {
  const home = process.env.MTKHOME;
  if (!home) throw new Error("Set MTKHOME to the MISR Toolkit's folder.");
  const machine = run("cc", ["-print-multiarch"]).trim();
  const includes = [`${home}/include`, "/usr/include/hdf", `/usr/include/${machine}/hdf`];
  const link = [`-L${home}/lib`, `-Wl,-rpath,${home}/lib`, "-lMisrToolkit", "-lm"];
  return [...includes.map((folder) => `-I${folder}`), ...link];
}
