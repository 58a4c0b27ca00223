import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { hdfEosLibraries } from "../../support/hdf4.js";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const granule = (name) => here(`../../fixtures/misr/granules/MISR_AM1_${name}`);

/** The two synthetic granules: path 37, blocks 65 to 68. */
export const hdf = granule("GRP_ELLIPSOID_GM_P037_O029058_AA_F03_9999.hdf");
export const nc = granule("AS_LAND_P037_O029058_F08_9999.nc");

/** Core metadata with these objects, each a `[name, value]`. */
export const odl = (objects, group = "INVENTORYMETADATA") =>
  [
    `GROUP = ${group}`,
    ...objects.flatMap(([name, value]) => [
      `OBJECT = ${name}`,
      `VALUE = ${JSON.stringify(value)}`,
      `END_OBJECT = ${name}`,
    ]),
    `END_GROUP = ${group}`,
    "END\n",
  ].join("\n");

let count = 0;

/** Writes a small synthetic HDF4 file; odd-granule.c says what each kind holds. */
export function oddGranule(folder, kind, metadata) {
  const program = resolve(folder, "odd-granule");
  if (!existsSync(program)) {
    const multiarch = execFileSync("cc", ["-print-multiarch"], { encoding: "utf8" }).trim();
    const includes = ["-I/usr/include/hdf", `-I/usr/include/${multiarch}/hdf`];
    const libraries = hdfEosLibraries();
    execFileSync("cc", [here("odd-granule.c"), "-o", program, ...includes, ...libraries]);
  }
  const file = join(folder, `${kind}-${count++}.hdf`);
  const id = "MISR_AM1_TC_ALBEDO_P037_O029058_F01_9999.hdf";
  execFileSync(program, [file, kind, metadata ?? odl([["LOCALGRANULEID", id]])]);
  return file;
}

/** Writes a netCDF-4 file from the body of its CDL. */
export function netcdfFile(folder, body) {
  const file = join(folder, `made-${count++}.nc`);
  writeFileSync(`${file}.cdl`, `netcdf made {\n${body}\n}\n`);
  execFileSync("ncgen", ["-k", "nc4", "-o", file, `${file}.cdl`]);
  return file;
}
