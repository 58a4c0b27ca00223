// Deep binding makes a library search what was opened before it searches the executable. What we
// open is a tiny object with no code, which stands where a C program would: it is linked with the
// library, and holds the symbols that the library must share with the process. So every symbol is
// right from the start, even in the library's constructors.
import { gnuHash } from "./hash.js";
import { host } from "./host.js";
import { SEGMENT, SEGMENT_BYTES, SYMBOL_BYTES, TAG } from "./image.js";
import { isGlibc, OPEN, system } from "./system.js";

const HEADER_BYTES = 64;
/** Every look-up in the library passes through the object's Bloom filter, so it is kept sparse. */
const FILTER_WORDS = 128;
const FILTER_SHIFT = 13;

/** An ELF shared object that needs some libraries, and defines symbols at absolute addresses. */
function programImage(
  soname: string,
  needed: readonly string[],
  symbols: readonly (readonly [name: string, address: number])[],
): Buffer {
  const texts = ["", ...symbols.map(([name]) => name), soname, ...needed];
  const strings = Buffer.from(`${texts.join("\0")}\0`);
  let end = 0;
  const textAt = texts.map(
    (text) => (end += Buffer.byteLength(text) + 1) - Buffer.byteLength(text) - 1,
  );

  const dynamicAt = HEADER_BYTES + 3 * SEGMENT_BYTES;
  const symbolsAt = dynamicAt + 16 * (needed.length + 7);
  const hashAt = symbolsAt + SYMBOL_BYTES * (symbols.length + 1);
  const bucketAt = hashAt + 16 + 8 * FILTER_WORDS;
  const stringsAt = bucketAt + 4 * (symbols.length + 1);
  const file = Buffer.alloc(stringsAt + strings.length);
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const put32 = (at: number, values: readonly number[]): void =>
    values.forEach((value, i) => view.setUint32(at + 4 * i, value, true));
  const put64 = (at: number, values: readonly number[]): void =>
    values.forEach((value, i) => view.setBigUint64(at + 8 * i, BigInt(value), true));

  const [sharedObject, machine] = [3, process.arch === "arm64" ? 183 : 62];
  file.write("\x7fELF\x02\x01\x01", "latin1");
  put32(16, [sharedObject | (machine << 16), 1, 0, 0, HEADER_BYTES]);
  put32(52, [HEADER_BYTES | (SEGMENT_BYTES << 16), 3]);
  const segments = [
    [SEGMENT.load, 0, file.length, 1 << 16],
    [SEGMENT.dynamic, dynamicAt, symbolsAt - dynamicAt, 8],
    // Without this one, the loader would make every stack executable.
    [SEGMENT.stack, 0, 0, 16],
  ];
  segments.forEach(([type, at, size, align], i) => {
    const readWrite = 6 * 2 ** 32;
    put64(HEADER_BYTES + i * SEGMENT_BYTES, [type + readWrite, at, at, at, size, size, align]);
  });
  put64(dynamicAt, [
    ...textAt.slice(-needed.length).flatMap((at) => [TAG.needed, at]),
    ...[TAG.soname, textAt[symbols.length + 1], TAG.gnuHash, hashAt],
    ...[TAG.symbols, symbolsAt, TAG.symbolSize, SYMBOL_BYTES],
    ...[TAG.strings, stringsAt, TAG.stringsSize, strings.length],
  ]);

  // One bucket, which starts at symbol 1.
  put32(hashAt, [1, 1, FILTER_WORDS, FILTER_SHIFT]);
  put32(bucketAt, [symbols.length > 0 ? 1 : 0]);
  symbols.forEach(([name, address], i) => {
    const [at, hash, globalAbsolute] = [
      symbolsAt + SYMBOL_BYTES * (i + 1),
      gnuHash(name),
      0xfff10010,
    ];
    put32(at, [textAt[i + 1], globalAbsolute, address % 2 ** 32, address / 2 ** 32]);
    put32(bucketAt + 4 * (i + 1), [i === symbols.length - 1 ? hash | 1 : hash & ~1]);
    const word = hashAt + 16 + 8 * ((hash >>> 6) % FILTER_WORDS);
    for (const bit of [hash & 63, (hash >>> FILTER_SHIFT) & 63])
      file[word + (bit >> 3)] |= 1 << (bit & 7);
  });
  strings.copy(file, stringsAt);
  return file;
}

/** A file that is only in memory. It is made with C's calls, since Deno's `fs` knows only its own files. */
function memoryFile(bytes: Buffer): { descriptor: number; path: string } | undefined {
  const closeOnExec = 1;
  const descriptor = system("memfd_create", "misr-bindgen", closeOnExec);
  if (descriptor < 0) return undefined;
  // A debugger would take /proc/self for its own, and `process.pid` may be of another namespace.
  const id = Buffer.alloc(32);
  const length = system("readlink", "/proc/self", id, id.length);
  if (length > 0 && system("write", descriptor, bytes, bytes.length) === bytes.length)
    return { descriptor, path: `/proc/${id.toString("latin1", 0, length)}/fd/${descriptor}` };
  system("close", descriptor);
  return undefined;
}

/** A handle of the loader, and a name that opens it again. */
export interface Program {
  readonly handle: number;
  readonly name: string;
  readonly isNew: boolean;
}

/**
 * Loads libraries as a C program that is linked with them would have them. Gives the loader's
 * complaint if they do not load, and undefined if this system cannot load them that way.
 */
export function loadAsProgram(files: readonly string[]): Program | string | undefined {
  if (!isGlibc()) return undefined;
  // Other threads and other copies of the runtime find it by this name, which no file can have.
  const name = `/dev/null/misr-bindgen:${files.join(":")}`;
  const existing = system("dlopen", name, OPEN.now | OPEN.noLoad);
  if (existing) return { handle: existing, name, isNew: false };

  const { preloaded, variables, allocator } = host();
  // A compiler links with the C library last, which still puts it before any indirect dependency.
  const needed = [...preloaded, ...files, "libc.so.6"];
  const image = programImage(name, needed, [...variables, ...allocator]);
  const file = memoryFile(image);
  if (!file) return undefined;
  const { descriptor, path } = file;
  // Binding `dlerror` is itself a call to the loader, which would clear the error.
  system("dlerror");
  const handle = system("dlopen", path, OPEN.now | OPEN.deep);
  // The descriptor stays open, since the loader would take a later file with this path for this one.
  if (handle) return { handle, name, isNew: true };
  const complaint = system<string>("dlerror");
  system("close", descriptor);
  return complaint.startsWith(`${path}:`) ? undefined : complaint;
}
