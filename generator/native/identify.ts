import { readFileSync, statSync } from "node:fs";
import type { TargetName } from "../model/types.js";

const ELF: Readonly<Record<number, TargetName>> = {
  62: "x86_64-linux-gnu",
  183: "aarch64-linux-gnu",
};
const MACH_O: Readonly<Record<number, TargetName>> = {
  0x01000007: "x86_64-apple-darwin",
  0x0100000c: "arm64-apple-darwin",
};
const PE: Readonly<Record<number, TargetName>> = { 0x8664: "x86_64-windows-msvc" };

function machinesOf(bytes: Buffer): (TargetName | undefined)[] {
  switch (bytes.readUInt32BE(0)) {
    case 0x7f454c46:
      return [ELF[bytes.readUInt16LE(18)]];
    case 0xcffaedfe:
      return [MACH_O[bytes.readUInt32LE(4)]];
    // A universal file has a table of its parts.
    case 0xcafebabe:
      return Array.from(
        { length: Math.min(bytes.readUInt32BE(4), 16) },
        (_, i) => MACH_O[bytes.readUInt32BE(8 + 20 * i)],
      );
    default:
      return bytes.toString("latin1", 0, 2) === "MZ"
        ? [PE[bytes.readUInt16LE(bytes.readUInt32LE(60) + 4)]]
        : [];
  }
}

/** Whether a file holds machine code for a target. */
export function isBuiltFor(file: string, target: TargetName): boolean {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  try {
    return machinesOf(readFileSync(file)).includes(target);
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
