import { existsSync } from "node:fs";
import { join } from "node:path";

const ARCH = `/usr/include/${process.arch === "arm64" ? "aarch64" : "x86_64"}-linux-gnu`;
const system = (name) => ({
  header:
    [ARCH, "/usr/include", `${ARCH}/hdf`].map((folder) => join(folder, name)).find(existsSync) ??
    name,
});

/** Requests for installed headers, by name. */
export const realHeaders = Object.entries({
  ...Object.fromEntries(
    "zlib.h sqlite3.h png.h netcdf.h expat.h lzma.h bzlib.h yaml.h gctp/cproj.h stdio.h signal.h linux/videodev2.h linux/bpf.h linux/perf_event.h"
      .split(" ")
      .map((name) => [name, system(name)]),
  ),
  // It uses HDF4's types without including them.
  "HdfEosDef.h": {
    ...system("HdfEosDef.h"),
    includeFirst: ["hdf.h"],
    lateIncludeDirs: ["/usr/include/hdf", `${ARCH}/hdf`],
  },
}).map(([name, request]) => ({ name, request, installed: existsSync(request.header) }));
