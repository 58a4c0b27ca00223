// Where a library is looked for on platforms that cannot be run here.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { candidates, packagePrefixes } from "../../runtime/loading/search.js";
import { tempDir } from "../support/paths.js";

afterEach(() => void (vi.unstubAllEnvs(), vi.unstubAllGlobals()));

function pretend(platform, arch) {
  vi.stubGlobal("process", { ...process, platform, arch });
}

function prefixWith(variable, path) {
  const file = join(tempDir(), path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, "");
  vi.stubEnv(variable, file.slice(0, -path.length - 1));
  return file;
}

const tried = (search) => [...candidates(search)].flatMap(({ file }) => file ?? []);

test("on macOS: the config's folders, the loader's path, then conda and Homebrew, by either name", () => {
  const home = prefixWith("KIT_HOME", "lib/libKit.so");
  const conda = prefixWith("CONDA_PREFIX", "lib/libKit.dylib");
  const brew = prefixWith("HOMEBREW_PREFIX", "lib/libKit.so");
  pretend("darwin", "arm64");
  expect(tried({ names: ["Kit"], dirs: ["$KIT_HOME/lib"] })).toEqual([
    home,
    "libKit.dylib",
    "libKit.so",
    conda,
    brew,
  ]);
  expect(packagePrefixes().slice(2)).toEqual(["/opt/homebrew", "/opt/local"]);
  pretend("darwin", "x64");
  expect(packagePrefixes().slice(2)).toEqual(["/usr/local", "/opt/local"]);
});

test("on Linux and Windows: conda's, after the loader's path", () => {
  const linux = prefixWith("CONDA_PREFIX", "lib/libkit.so.2");
  pretend("linux", "x64");
  expect(tried({ names: ["kit"] })).toEqual(["libkit.so", linux]);
  const windows = prefixWith("CONDA_PREFIX", "Library/bin/kit.dll");
  pretend("win32", "x64");
  expect(tried({ names: ["kit"] })).toEqual(["kit.dll", "libkit.dll", windows]);
});
