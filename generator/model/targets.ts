import { InputError } from "../errors.js";
import type { TargetName } from "./types.js";

/** What differs between the C ABIs that we model. All are little-endian, with 8-byte pointers. */
export interface Target {
  readonly name: TargetName;
  /** As Node's `process.platform` and `process.arch` name it. */
  readonly platform: "linux" | "darwin" | "win32";
  readonly arch: "x64" | "arm64";
  /** What clang's `--target` takes. */
  readonly triple: string;
  readonly longSize: 4 | 8;
  readonly charSigned: boolean;
  readonly longDouble: { readonly size: number; readonly precision: number };
  readonly wchar: "int" | "unsigned int" | "unsigned short";
  readonly vaListSize: number;
  /** Whose rules place bitfields. */
  readonly layout: "sysv" | "aapcs" | "microsoft";
}

export const POINTER_SIZE = 8;

export const TARGETS: Readonly<Record<TargetName, Target>> = {
  "x86_64-linux-gnu": {
    name: "x86_64-linux-gnu",
    platform: "linux",
    arch: "x64",
    triple: "x86_64-linux-gnu",
    longSize: 8,
    charSigned: true,
    longDouble: { size: 16, precision: 64 },
    wchar: "int",
    vaListSize: 24,
    layout: "sysv",
  },
  "aarch64-linux-gnu": {
    name: "aarch64-linux-gnu",
    platform: "linux",
    arch: "arm64",
    triple: "aarch64-linux-gnu",
    longSize: 8,
    charSigned: false,
    longDouble: { size: 16, precision: 113 },
    wchar: "unsigned int",
    vaListSize: 32,
    layout: "aapcs",
  },
  "arm64-apple-darwin": {
    name: "arm64-apple-darwin",
    platform: "darwin",
    arch: "arm64",
    triple: "arm64-apple-macos11",
    longSize: 8,
    charSigned: true,
    longDouble: { size: 8, precision: 53 },
    wchar: "int",
    vaListSize: 8,
    layout: "sysv",
  },
  "x86_64-apple-darwin": {
    name: "x86_64-apple-darwin",
    platform: "darwin",
    arch: "x64",
    triple: "x86_64-apple-macos11",
    longSize: 8,
    charSigned: true,
    longDouble: { size: 16, precision: 64 },
    wchar: "int",
    vaListSize: 24,
    layout: "sysv",
  },
  "x86_64-windows-msvc": {
    name: "x86_64-windows-msvc",
    platform: "win32",
    arch: "x64",
    triple: "x86_64-pc-windows-msvc",
    longSize: 4,
    charSigned: true,
    longDouble: { size: 8, precision: 53 },
    wchar: "unsigned short",
    vaListSize: 8,
    layout: "microsoft",
  },
};

export const TARGET_NAMES = Object.keys(TARGETS) as readonly TargetName[];

const find = (platform: string | undefined, arch: string | undefined): TargetName | undefined =>
  TARGET_NAMES.find((name) => TARGETS[name].platform === platform && TARGETS[name].arch === arch);

/** Whether this process runs on `target`. */
export function isHost(target: TargetName): boolean {
  return find(process.platform, process.arch) === target;
}

/** The platform that this process runs on. */
export function hostTarget(): TargetName {
  const host = find(process.platform, process.arch);
  if (host) return host;
  throw new InputError(
    `${process.arch} ${process.platform} is not a supported platform; choose a target from ${TARGET_NAMES.join(", ")}`,
  );
}

const ARCHES = { x64: /^(x86_64|x64|amd64)$/, arm64: /^(aarch64|arm64)$/ };
const PLATFORMS = {
  linux: /^linux$/,
  darwin: /^(darwin|macosx?|osx)[\d.]*$/,
  win32: /^(windows|win32|win)$/,
};
const FILLERS = { linux: /^(pc|unknown|gnu)$/, darwin: /^apple$/, win32: /^(pc|unknown|msvc)$/ };

/** A target from its name, a compiler's triple, or Node's `linux-x64` form. */
export function parseTarget(text: string): TargetName {
  const words = text
    .trim()
    .toLowerCase()
    .replace("x86-64", "x64")
    .replace(/^win64$/, "win-x64")
    .split(/[-/]/);
  const match = TARGET_NAMES.find((name) => {
    const { arch, platform } = TARGETS[name];
    const needed = [ARCHES[arch], PLATFORMS[platform]];
    // Any other word, such as mingw's "gnu", may mean another ABI.
    return (
      needed.every((pattern) => words.some((word) => pattern.test(word))) &&
      words.every((word) => [...needed, FILLERS[platform]].some((pattern) => pattern.test(word)))
    );
  });
  if (match) return match;
  throw new InputError(`unknown target "${text}"; choose from ${TARGET_NAMES.join(", ")}`);
}

/** Targets in the one order that snapshots and generated code have, each once. */
export function inOrder(targets: TargetName | readonly TargetName[] = []): TargetName[] {
  return TARGET_NAMES.filter((name) => [targets].flat().includes(name));
}

/** The targets in a list with commas. */
export function parseTargets(text: string): TargetName[] {
  return inOrder(text.split(",").map(parseTarget));
}

/** Of several things that each have a target, this machine's, or else the first. */
export function preferHost<T extends { readonly target: TargetName }>(all: readonly T[]): T {
  return all.find(({ target }) => isHost(target)) ?? all[0];
}
