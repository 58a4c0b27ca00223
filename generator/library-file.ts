// Finds and reads an ELF library without loading it, so that none of its code runs and it may be
// for another machine.
import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import {
  ElfImage,
  readSegments,
  SEGMENT,
  SEGMENT_BYTES,
  wordAt,
} from "../runtime/loading/elf/image.js";
import { filesIn, type LibrarySearch } from "../runtime/loading/search.js";
import { elfFileName } from "./model/linked-name.js";
import { TARGETS } from "./model/targets.js";
import type { TargetName } from "./model/types.js";

const MACHINES = { x64: 62, arm64: 183 };

/** What `look` sees in a file. Undefined unless that is a whole shared library for the target. */
export function readElf<T>(
  file: string,
  target: TargetName,
  look: (image: ElfImage) => T,
): T | undefined {
  let descriptor: number | undefined;
  try {
    const stats = statSync(file);
    if (!stats.isFile()) return undefined;
    descriptor = openSync(file, "r");
    const read = (at: number, size: number): DataView => {
      if (at + size > stats.size) throw new RangeError("the file is cut short");
      const bytes = new DataView(new ArrayBuffer(size));
      readSync(descriptor!, bytes, 0, size, at);
      return bytes;
    };
    const header = read(0, 64);
    const [elf, wideLittleEndian] = [0x7f454c46, 0x0201];
    if (header.getUint32(0) !== elf || header.getUint16(4) !== wideLittleEndian) return undefined;
    if (header.getUint16(18, true) !== MACHINES[TARGETS[target].arch]) return undefined;
    const segments = readSegments(
      read(wordAt(header, 32), header.getUint16(56, true) * SEGMENT_BYTES),
    );
    return look(
      new ElfImage(segments, (address, size) => {
        const segment = segments.findLast((s) => s.type === SEGMENT.load && s.address <= address)!;
        return read(segment.offset + address - segment.address, size);
      }),
    );
  } catch {
    // Loading it gives the loader's own account of what is wrong.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The paths in the loader's cache, which holds them as plain text. */
function cachedPaths(name: string): string[] {
  const cache = "/etc/ld.so.cache";
  if (!existsSync(cache)) return [];
  const text = readFileSync(cache, "utf8");
  const paths: string[] = [];
  for (let at = -1; (at = text.indexOf(`/${name}\0`, at + 1)) >= 0;)
    paths.push(text.slice(text.lastIndexOf("\0", at) + 1, at + name.length + 1));
  return paths;
}

function* onLoaderPath(name: string, target: TargetName): Generator<string> {
  const given = process.env.LD_LIBRARY_PATH?.split(delimiter).filter(Boolean) ?? [];
  yield* given.map((folder) => join(folder, name));
  yield* cachedPaths(name);
  const usual = [
    `/usr/lib/${target}`,
    `/usr/${target}/lib`,
    "/usr/local/lib",
    "/usr/lib64",
    "/usr/lib",
    "/lib",
  ];
  yield* usual.map((folder) => join(folder, name));
}

function* places({ names, env, dirs = [] }: LibrarySearch, target: TargetName): Generator<string> {
  const given = env && process.env[env];
  const files = given ? [given] : names.map(elfFileName);
  if (!given) yield* filesIn(dirs, files);
  for (const file of files) yield* basename(file) === file ? onLoaderPath(file, target) : [file];
}

/** The file that a linker would take for a library on a Linux target, if there is one. */
export function findLibraryFile(search: LibrarySearch, target: TargetName): string | undefined {
  if (TARGETS[target].platform !== "linux") return undefined;
  const fits = (file: string): boolean => readElf(file, target, () => true) ?? false;
  for (const file of places(search, target)) {
    if (fits(file)) return file;
    // A `.so` may be a linker script, as `libm.so` is, which names the real file.
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > 4096) continue;
    const script = readFileSync(file, "utf8").replace(/\/\*[^]*?\*\//g, "");
    const named = /\b(?:GROUP|INPUT)\s*\(\s*([^\s,()]+)/.exec(script)?.[1];
    const real = named && [join(dirname(file), basename(named)), named].find(fits);
    if (real) return real;
  }
  return undefined;
}
