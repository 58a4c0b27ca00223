import { execFileSync } from "node:child_process";
import { isAbsolute } from "node:path";

/**
 * The linker's flags for HDF-EOS. Debian 13's needs GCTP named. Debian's two builds of HDF4
 * conflict, and either may be installed.
 */
export function hdfEosLibraries() {
  const found = execFileSync("cc", ["-print-file-name=libmfhdf.so"], { encoding: "utf8" });
  const hdf4 = isAbsolute(found) ? ["-lmfhdf", "-ldf"] : ["-lmfhdfalt", "-ldfalt"];
  return ["-lhdfeos", "-lgctp", ...hdf4];
}
