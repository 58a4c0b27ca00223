import { relative } from "node:path";
import type { Command } from "commander";
import type { TargetOptions } from "../config/load.js";
import { TARGET_NAMES } from "../model/targets.js";

/** The options that every command that takes a target has, as commander names them. */
export interface TargetFlags {
  readonly I?: string[];
  readonly D?: string[];
  readonly include?: string[];
  readonly only?: string[];
  readonly lib?: string;
  readonly pkgConfig?: string[];
  readonly shim?: boolean;
  readonly carry?: boolean;
  readonly target?: string;
  readonly templates?: string;
  readonly out?: string;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Adds the options that say how to read a header. */
export function withHeaderOptions(command: Command): Command {
  return command
    .option("-I <dir>", "search this folder for headers (repeatable)", collect)
    .option("-D <name[=value]>", "define a macro (repeatable)", collect)
    .option("--include <header>", "read this header first (repeatable)", collect)
    .option(
      "--pkg-config <name>",
      "take the flags and the library from this package (repeatable)",
      collect,
    )
    .option(
      "--shim",
      "bind inline functions and constants that need code, through a small C library",
    )
    .option("--only <glob>", "bind only what these files declare (repeatable)", collect)
    .option(
      "--target <platforms>",
      `one or more, with commas, of ${TARGET_NAMES.join(", ")}; by default, this machine's`,
    );
}

/** Adds the options that say how to read a header and find its library. */
export function withTargetOptions(command: Command): Command {
  return withHeaderOptions(command).option(
    "--lib <library>",
    "the shared library: a name such as z, or a path; by default, the header's name",
  );
}

export function targetOptions({
  I,
  D,
  include,
  only,
  lib,
  pkgConfig,
  shim,
  carry,
  target,
  templates,
  out,
}: TargetFlags): TargetOptions {
  return {
    includeDirs: I,
    defines: D,
    includeFirst: include,
    only,
    lib,
    pkgConfig,
    shim,
    carry,
    target,
    templates,
    out,
  };
}

/** Text from a header must not be able to steer a terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");

/** Prints a result. */
export function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Prints a diagnostic. */
export function warn(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

/** A path as short as it can be written from here. */
export function shown(path: string): string {
  const near = relative(".", path) || ".";
  return near.startsWith("..") ? path : near;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
