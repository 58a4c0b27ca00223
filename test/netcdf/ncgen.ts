import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "../support/paths.js";

/** A netCDF file of this kind, written by the library's own ncgen from the body of a CDL text. */
export function ncgen(body, kind = "nc4", name = "test.nc") {
  const folder = tempDir();
  writeFileSync(join(folder, "test.cdl"), `netcdf test {\n${body}\n}\n`);
  execFileSync("ncgen", ["-k", kind, "-o", join(folder, name), join(folder, "test.cdl")]);
  return join(folder, name);
}

/** A variable's values as ncdump prints them, with NaN for fill. */
export function ncdump(file, variable) {
  const text = execFileSync("ncdump", ["-p", "9,17", "-v", variable, file], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  const [, values] = /data:\s+\S+ =([^;]*);/.exec(text);
  return values.split(",").map(Number);
}
