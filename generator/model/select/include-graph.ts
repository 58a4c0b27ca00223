import { basename, dirname, parse, relative, resolve, sep } from "node:path";
import type { SourceFile } from "../../parse/tokens.js";
import { realPath } from "../../preprocess/mirror.js";
import type { Preprocessed } from "../../preprocess/preprocess.js";

const SHARED_FOLDERS = ["/usr/include", "/usr/local/include", "/opt/homebrew/include"];
const MULTIARCH_FOLDER = /\/usr\/include\/\w+-linux-\w+$/;
const COMPILER_FOLDER = /[\\/]lib(64)?[\\/](gcc(-cross)?|clang)[\\/]/;

/** The headers that programs often include with quotes, though they are the C library's. */
const STANDARD_HEADER =
  /^(assert|ctype|errno|float|inttypes|limits|locale|math|setjmp|signal|std(arg|bool|def|int|io|lib)|string|time|unistd|wchar)\.h$/;
const OTHER_PLATFORM_HEADERS = new Set(
  `aio alloca byteswap complex dirent dlfcn elf endian err error execinfo fcntl features fenv fnmatch
  getopt glob grp iconv ifaddrs io iso646 langinfo libgen libintl link malloc memory netdb poll process
  pthread pwd regex resolv sched search semaphore spawn stdalign stdatomic stdnoreturn strings syslog
  termios tgmath threads uchar ucontext utime values wctype windows winsock2`
    .split(/\s+/)
    .map((name) => `${name}.h`),
);
const PLATFORM_FOLDER = /^(arpa|asm|asm-generic|bits|gnu|linux|mach|machine|net|netinet|sys)[\\/]/;

const isInside = (path: string, folder: string): boolean =>
  path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** The files that the compiler read, and the libraries that they make up. */
export class IncludeGraph {
  readonly #byPath: Map<string, SourceFile>;
  readonly #real: Map<SourceFile, string>;
  readonly #searchPath: readonly string[];
  /** The folders that many libraries share. */
  readonly #system: readonly string[];

  /** `files` are in order of inclusion. */
  constructor(
    private readonly files: readonly SourceFile[],
    { searchPath, addedFolders }: Preprocessed,
  ) {
    this.#byPath = new Map(files.map((file) => [file.path, file]));
    this.#real = new Map(files.map((file) => [file, realPath(file.path)]));
    this.#searchPath = searchPath;
    const given = [
      ...addedFolders.map((folder) => resolve(folder)),
      ...["CPATH", "C_INCLUDE_PATH"].flatMap((name) => process.env[name]?.split(":") ?? []),
    ].map(realPath);
    this.#system = [
      ...SHARED_FOLDERS,
      ...searchPath
        .map(realPath)
        .filter((folder) => !given.includes(folder) || MULTIARCH_FOLDER.test(folder)),
    ];
  }

  fileAt(path: string): SourceFile | undefined {
    const real = realPath(path);
    return this.files.find((file) => this.#real.get(file) === real);
  }

  #find(name: string, folders: readonly string[]): SourceFile | undefined {
    return folders.map((folder) => this.#byPath.get(resolve(folder, name))).find(Boolean);
  }

  /** What a file includes directly. */
  includesOf({ path, includes, quoted }: SourceFile): SourceFile[] {
    return [...includes].flatMap(
      (name) =>
        this.#find(name, [...(quoted.has(name) ? [dirname(path)] : []), ...this.#searchPath]) ?? [],
    );
  }

  /** Whether a file is the C library's, the kernel's or the compiler's. `kit/time.h` is not. */
  isPlatform(file: SourceFile): boolean {
    const paths = [file.path, this.#real.get(file)!];
    const names = this.#system.flatMap((folder) => paths.map((path) => relative(folder, path)));
    return (
      COMPILER_FOLDER.test(file.path) ||
      names.some(
        (name) =>
          STANDARD_HEADER.test(name) ||
          OTHER_PLATFORM_HEADERS.has(name) ||
          PLATFORM_FOLDER.test(name),
      )
    );
  }

  /** The folder that holds a header's library, unless others share it. */
  folderOf(header: string): string | undefined {
    const folder = realPath(dirname(header));
    return this.#system.includes(folder) ? undefined : folder;
  }

  /** In a shared folder, `kit.h` has what it includes with quotes, and what it includes from `kit/`. */
  #closure(start: SourceFile): Set<SourceFile> {
    const folders = this.#searchPath.map((folder) => resolve(folder, parse(start.path).name));
    const reached = new Set([start]);
    for (const file of reached) {
      for (const name of file.quoted) {
        const found = this.#find(name, [dirname(file.path), ...this.#searchPath]);
        // `#include "stdio.h"` finds the C library, but does not make it ours.
        if (found && !(STANDARD_HEADER.test(basename(found.path)) && this.isPlatform(found)))
          reached.add(found);
      }
      for (const found of this.includesOf(file)) {
        if (folders.some((folder) => isInside(found.path, folder)) && !this.isPlatform(found))
          reached.add(found);
      }
    }
    return reached;
  }

  /** The files of the library that `start` belongs to. `header` is the path that it was asked for by. */
  libraryOf(start: SourceFile, header = start.path): Set<SourceFile> {
    const folder = this.folderOf(header);
    if (folder === undefined) return this.#closure(start);
    const below = this.#system.filter((other) => isInside(other, folder));
    const isOwn = (path: string): boolean =>
      isInside(path, folder) && !below.some((other) => isInside(path, other));
    // This leaves out the files that were only read first.
    return new Set(
      this.files
        .slice(this.files.indexOf(start))
        .filter((file) => file === start || isOwn(this.#real.get(file)!) || isOwn(file.path)),
    );
  }
}
