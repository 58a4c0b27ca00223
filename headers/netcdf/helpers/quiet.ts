import { LibraryError } from "misr-bindgen/codegenv1";

let isQuiet = false;

/** HDF5 prints errors unless each thread tells it not to, and netCDF does so only in the first. */
export function quietenHdf5(stopPrinting: () => void): void {
  if (isQuiet) return;
  try {
    stopPrinting();
  } catch (error) {
    // netCDF can be built without HDF5.
    if (!(error instanceof LibraryError && error.code === "SYMBOL_NOT_FOUND")) throw error;
  }
  isQuiet = true;
}
