import { koffi } from "../koffi.js";

/**
 * Takes a reference to a loaded library, and never gives it back. koffi unloads a worker's
 * libraries before its thread ends, and their thread-local destructors would then be gone.
 */
export function keepLoaded(file: string): void {
  if (process.platform === "win32") {
    koffi().load("kernel32.dll").func("__stdcall", "LoadLibraryW", "void *", ["str16"])(file);
  } else {
    const lazily = 1;
    koffi().load(null).func("dlopen", "void *", ["str", "int"])(file, lazily);
  }
}
