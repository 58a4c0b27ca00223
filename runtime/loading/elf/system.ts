// The C library's loader and memory calls, on Linux. Addresses are numbers.
import type { LibraryHandle } from "koffi";
import { koffiModule } from "../koffi-module.js";

export const OPEN = { lazy: 1, now: 2, noLoad: 4, deep: 8, global: 0x100 } as const;
export const ACCESS = { read: 1, write: 2, run: 4 } as const;

const ADDRESS = "intptr_t";
const SIGNATURES = {
  dlopen: [ADDRESS, ["str", "int"]],
  dlerror: ["str", []],
  dlsym: [ADDRESS, [ADDRESS, "str"]],
  dlvsym: [ADDRESS, [ADDRESS, "str", "str"]],
  dlinfo: ["int", [ADDRESS, "int", "void *"]],
  dl_iterate_phdr: ["int", ["void *", "void *"]],
  getpagesize: ["int", []],
  memfd_create: ["int", ["str", "uint"]],
  mmap: [ADDRESS, [ADDRESS, "size_t", "int", "int", "int", "long"]],
  mprotect: ["int", [ADDRESS, "size_t", "int"]],
  readlink: ["long", ["str", "void *", "size_t"]],
  write: ["long", ["int", "void *", "size_t"]],
  close: ["int", ["int"]],
  munmap: ["int", [ADDRESS, "size_t"]],
} satisfies Record<string, [string, string[]]>;

type Name = keyof typeof SIGNATURES;
const bound: Partial<Record<Name, (...args: unknown[]) => unknown>> = {};
let libc: { readonly handle: LibraryHandle; readonly isGlibc: boolean } | undefined;

function cLibrary(): NonNullable<typeof libc> {
  if (libc) return libc;
  const everything = koffiModule().load(null);
  try {
    everything.symbol("gnu_get_libc_version");
    // This handle reaches libc too, and passes by a preloaded `dlopen`, such as a sanitizer's.
    return (libc = { handle: koffiModule().load("libdl.so.2"), isGlibc: true });
  } catch {
    return (libc = { handle: everything, isGlibc: false });
  }
}

/** Whether the loader has deep binding and symbol versions. */
export const isGlibc = (): boolean => cLibrary().isGlibc;

/** Calls a function of the C library. */
export function system<Result = number>(name: Name, ...args: unknown[]): Result {
  const [result, parameters] = SIGNATURES[name];
  return (bound[name] ??= cLibrary().handle.func(name, result, parameters))(...args) as Result;
}

/** The process's memory, not copied. */
export function memoryAt(address: number, size: number): DataView {
  return new DataView(koffiModule().view(BigInt(address), size));
}

/** Fresh zeroed pages, or undefined if there are none to be had. */
export function mapPages(size: number): number | undefined {
  const privateAnonymous = 0x22;
  const address = system("mmap", 0, size, ACCESS.read | ACCESS.write, privateAnonymous, -1, 0);
  return address === -1 ? undefined : address;
}

/** A symbol's address as a handle's libraries define it, or 0. Handle 0 is the whole process. */
export function lookUp(handle: number, name: string, version?: string): number {
  return version !== undefined && isGlibc()
    ? system("dlvsym", handle, name, version)
    : system("dlsym", handle, name);
}
