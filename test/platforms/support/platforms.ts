// The platforms that this machine can run, and how to build for each and start it.
import { execFileSync, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { folders, wineEnvironment } from "../../../scripts/setup/platforms/cache.js";
import { root, tempDir } from "../../support/paths.js";

for (const folder of Object.values(folders)) {
  if (!fs.existsSync(folder)) throw new Error(`${folder} is missing; run npm run test:platforms`);
}

export { folders };
export const [X64, ARM64, WINDOWS] = [
  "x86_64-linux-gnu",
  "aarch64-linux-gnu",
  "x86_64-windows-msvc",
];

const COMPILERS = {
  [X64]: "cc",
  [ARM64]: "aarch64-linux-gnu-gcc",
  [WINDOWS]: "x86_64-w64-mingw32-gcc",
};

export const programFile = (name) => join(root, "test", "platforms", "programs", name);

/** Builds a shared library for a target, into the folder that `run` has it look in. */
export function compileFor(target, dir, name, sources, flags = []) {
  fs.mkdirSync(join(dir, target), { recursive: true });
  const file = join(dir, target, target === WINDOWS ? `${name}.dll` : `lib${name}.so`);
  const common = ["-shared", "-fPIC", "-w", "-Wno-psabi"];
  execFileSync(COMPILERS[target], [...common, ...sources, "-o", file, ...flags]);
  return file;
}

/** The variables with which the generator reads Debian's own arm64 headers. */
export const arm64Headers = {
  CC_aarch64_linux_gnu: `aarch64-linux-gnu-gcc --sysroot=${folders.arm64Root}`,
  PKG_CONFIG_SYSROOT_DIR: folders.arm64Root,
  PKG_CONFIG_LIBDIR: join(folders.arm64Root, "usr/lib/aarch64-linux-gnu/pkgconfig"),
  HDFINC: join(folders.arm64Root, "usr/include/hdf"),
  HDFEOS_INC: join(folders.arm64Root, "usr/include/aarch64-linux-gnu/hdf"),
};

/** A project that has our build, and koffi with its binary for every platform. */
export function portableProject() {
  const dir = tempDir();
  const modules = join(dir, "node_modules");
  const copy = (from, to) =>
    fs.cpSync(from, join(modules, to), { recursive: true, dereference: true });
  for (const name of ["koffi", "@koromix"]) copy(join(root, "node_modules", name), name);
  copy(folders.koffiArm64, "@koromix/koffi-linux-arm64");
  copy(folders.koffiWindows, "@koromix/koffi-win32-x64");
  for (const name of ["package.json", "dist"]) copy(join(root, name), `misr-bindgen/${name}`);
  fs.writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
  return dir;
}

/** An emulated process cannot start an arm64 program, so its `execPath` is a script that emulates one. */
function emulatedNode(dir) {
  const [script, preload] = [join(dir, "arm64-node"), join(dir, "exec-path.cjs")];
  const node = join(folders.nodeArm64, "bin/node");
  fs.writeFileSync(script, `#!/bin/sh\nexec qemu-aarch64 "${node}" "$@"\n`, { mode: 0o755 });
  fs.writeFileSync(preload, `process.execPath = ${JSON.stringify(script)};\n`);
  return [script, "-r", preload];
}

export const arm64 = {
  name: "arm64 Linux",
  target: ARM64,
  command: emulatedNode,
  env: () => ({ QEMU_LD_PREFIX: folders.arm64Root }),
};

export const windows = {
  name: "Windows",
  target: WINDOWS,
  command: () => ["wine", join(folders.nodeWindows, "node.exe")],
  env: (dir) => ({ ...wineEnvironment(folders.winePrefix), WINEPATH: join(dir, WINDOWS) }),
};

export const node24 = {
  name: "Node 24",
  target: X64,
  command: () => [join(folders.node24, "bin/node")],
  env: () => ({}),
};

export const bun = {
  name: "Bun",
  target: X64,
  command: () => [join(folders.bun, "bin/bun"), "--no-install"],
  env: () => ({ DO_NOT_TRACK: "1", BUN_ENABLE_CRASH_REPORTING: "0" }),
};

export const deno = {
  name: "Deno",
  target: X64,
  command: () => [
    join(folders.deno, "deno"),
    "run",
    "-A",
    "--cached-only",
    "--node-modules-dir=manual",
  ],
  env: (dir) => ({ DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(dir, "deno-cache") }),
};

/** Runs a program on a platform, in `dir`. Gives its exit status and all that it printed. */
export function run(platform, dir, args, env = {}) {
  const [command, ...rest] = platform.command(dir);
  const log = join(tempDir(), "log");
  // Under Wine, Node cannot write to a Unix pipe.
  const output = fs.openSync(log, "a");
  const { status, error } = spawnSync(command, [...rest, ...args], {
    cwd: dir,
    stdio: ["ignore", output, output],
    env: {
      ...process.env,
      LD_LIBRARY_PATH: join(dir, platform.target),
      ...platform.env(dir),
      ...env,
    },
    // This only catches a hang.
    timeout: 600_000,
    killSignal: "SIGKILL",
  });
  fs.closeSync(output);
  return { status, output: `${fs.readFileSync(log, "utf8")}${error?.message ?? ""}` };
}

/** Runs one of ../programs in `dir`, and gives what it wrote as JSON to the file that is its argument. */
export function resultOf(platform, dir, program, ...args) {
  fs.copyFileSync(programFile(program), join(dir, program));
  const file = join(dir, "result.json");
  fs.rmSync(file, { force: true });
  const { status, output } = run(platform, dir, [program, "result.json", ...args]);
  if (status !== 0)
    throw new Error(`${program} ended with ${status} on ${platform.name}:\n${output}`);
  return JSON.parse(fs.readFileSync(file, "utf8"));
}
