import type { HomeConfig, LibrarySearch } from "../../generator/config/types.js";

export const home: HomeConfig = {
  env: "MTKHOME",
  defaults: ["$MTK_INSTALLDIR", "/usr/local/Mtk-*", "/opt/Mtk-*", "~/Mtk-*"],
  // In a source tree each module has its own.
  includeDirs: ["include", "*/include"],
  libDirs: ["lib"],
};

/** Upstream links HDF-EOS, HDF4 and netCDF into the toolkit, so it may be a machine's only copy of them. */
export const toolkitLibrary: LibrarySearch = {
  names: ["MisrToolkit"],
  env: "MISR_LIBRARY",
  dirs: [`$${home.env}`, ...home.defaults!].map((folder) => `${folder}/lib`),
};

/** HDF4 ships an old netcdf.h, which must not shadow the real one, so these are searched last. */
export const hdfIncludeDirs: readonly string[] = [
  "$HDFINC",
  "$HDFEOS_INC",
  "/usr/local/hdfeoslibs/include",
  "/usr/include/hdf",
  "/usr/include/*-linux-gnu/hdf",
];
