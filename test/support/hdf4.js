import { execFileSync } from "node:child_process";
import { isAbsolute } from "node:path";

/** The linker's flags for HDF4. Debian's two builds of it conflict, and either may be installed. */
export function hdf4Libraries() {
  const found = execFileSync("cc", ["-print-file-name=libmfhdf.so"], { encoding: "utf8" });
  return isAbsolute(found) ? ["-lmfhdf", "-ldf"] : ["-lmfhdfalt", "-ldfalt"];
}
