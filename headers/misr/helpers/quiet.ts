import { close, NC_NOWRITE, open } from "misr-bindgen/netcdf";
import { isHdf4 } from "./sources.js";

let isQuiet = false;

/**
 * HDF5 prints errors unless each thread tells it not to, and the toolkit's netCDF does so only in
 * the first. The netcdf binding does it for any thread in which it opens a file.
 */
export function quietenNetcdf(path: string): void {
  if (isQuiet || isHdf4(path)) return;
  try {
    close(open(path, NC_NOWRITE));
    isQuiet = true;
  } catch {
    // The toolkit reports a bad file, and may have a netCDF where the binding finds none.
  }
}
