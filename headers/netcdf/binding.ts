import { defineBinding } from "../../generator/config/types.js";
import { toolkitLibrary } from "../misr/location.js";
import { docs, rename } from "./docs.js";
import { exclude, functions, guards, parameters } from "./rules.js";

export default defineBinding({
  name: "netcdf",
  title: "netCDF",
  install: "Install the netCDF C library, for example with `apt install libnetcdf-dev`.",
  header: "entry.h",
  pkgConfig: ["netcdf", "hdf5", "hdf5-serial"],
  only: ["**/netcdf.h"],
  exclude,
  borrow: ["H5Eset_auto2"],
  library: {
    // Systems differ in netCDF's soname, and any of these will do.
    names: ["netcdf", ...[22, 19, 18, 15].map((number) => `libnetcdf.so.${number}`)],
    fallback: [toolkitLibrary],
  },
  helpers: "misr-bindgen/netcdf/helpers",
  naming: { prefixes: ["nc_"], rename },
  status: {
    // Not NC_E*, which would also take NC_ENUM and NC_ENDIAN_* and so misname errno 1, 2 and 15.
    codes: [
      "NC_NOERR",
      ...[..."ABCDEFGHIMOPRSTUV"].map((letter) => `NC_E${letter}*`),
      ...["LATE*", "NAMEINUSE", "NCZARR", "NFILE", "NO*", "NULLPAD"].map((rest) => `NC_E${rest}`),
    ],
    describe: "nc_strerror",
  },
  parameters,
  guards,
  functions,
  docs,
  comments: false,
});
