import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tempDir } from "../../support/paths.js";
import { RADIANCE } from "./reading.js";

// Which damage crashes HDF4 depends on its build, so this one fails by the name that it is asked for.
const SOURCE = `#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <string.h>
int GDreadfield(int grid, const char *field, void *start, void *stride, void *edge, void *values) {
  if (!strncmp(field, "Red", 3)) raise(SIGSEGV);
  for (volatile int spin = !strncmp(field, "NIR", 3); spin;) {}
  int (*real)(int, const char *, void *, void *, void *, void *) =
      dlsym(dlopen("libhdfeos.so.0", RTLD_NOW), "GDreadfield");
  return real(grid, field, start, stride, edge, values);
}`;

/** An HDF-EOS that crashes on reading the red band and hangs on the infrared, and a granule for it. */
export function faultyLibrary() {
  const folder = tempDir();
  const [source, library, file] = ["faulty.c", "libfaulty.so", "bad.hdf"].map((name) =>
    join(folder, name),
  );
  writeFileSync(source, SOURCE);
  execFileSync("cc", ["-shared", "-fPIC", source, "-o", library, "-Wl,--no-as-needed", "-lhdfeos"]);
  copyFileSync(RADIANCE, file);
  return { library, file };
}
