// GCTP reopens its report files for every line, and crashes if that fails.
import { resolve } from "node:path";
import { localFile, maxBytes } from "misr-bindgen/codegenv1";

const MAX_PATH_BYTES = 255;

type Text = string | null;

export function setUpReports(
  call: (ipr: number, jpr: number, efile: string, pfile: string) => void,
  args: readonly unknown[],
): void {
  const [ipr, jpr, efile, pfile] = args as [number, number, Text, Text];
  const paths = [reportFile(ipr, efile, "efile"), reportFile(jpr, pfile, "pfile")] as const;
  call(ipr, jpr, ...paths);
}

/** An absolute path that can be written, or nothing where GCTP needs none or will complain. */
function reportFile(mode: number, file: Text, name: string): string {
  if ((mode !== 1 && mode !== 2) || !file) return "";
  localFile(file, "write", name);
  const path = resolve(file);
  maxBytes(path, MAX_PATH_BYTES, name, "GCTP keeps the whole path in a buffer of that size");
  return path;
}
