import { closeSync, openSync, readSync, statSync, type Stats } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ReaderError } from "./errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
};

/** A file as it was when a reader opened it. */
export class LocalFile {
  readonly path: string;
  readonly bytes: number;
  readonly #stats: Stats;
  #closed = false;
  /** Frees what a format holds open. */
  onClose?: () => void;

  constructor(file: string | URL) {
    if (typeof file !== "string" && !(file instanceof URL))
      throw new TypeError("file must be a path");
    if (file instanceof URL ? file.protocol !== "file:" : /^\w{2,}:\/\//.test(file)) {
      throw new ReaderError("UNSUPPORTED", `${file} is a URL; only local files are read`);
    }
    this.path = file instanceof URL ? fileURLToPath(file) : resolve(file);
    this.#stats = this.#attempt(() => statSync(this.path));
    this.bytes = this.#stats.size;
    if (this.#stats.isDirectory()) throw new ReaderError("EISDIR", `${this.path} is a folder`);
    if (!this.#stats.isFile())
      throw new ReaderError("UNSUPPORTED", `${this.path} is not a regular file`);
  }

  #attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      const { code, message } = cause as { code: `E${string}`; message: string };
      throw new ReaderError(code, `Cannot open ${this.path}: ${CAUSES[code] ?? message}`, {
        cause,
      });
    }
  }

  /** Lends `use` a function that gives the bytes at a position: fewer at the end of the file. */
  peek<T>(use: (bytesAt: (position: number, length: number) => Buffer) => T): T {
    const fd = this.#attempt(() => openSync(this.path, "r"));
    try {
      return use((position, length) => {
        const bytes = Buffer.alloc(length);
        return bytes.subarray(0, readSync(fd, bytes, 0, length, position));
      });
    } finally {
      closeSync(fd);
    }
  }

  checkOpen(): void {
    if (this.#closed)
      throw new ReaderError("DISPOSED", `The reader of ${this.path} has been disposed`);
  }

  /** Files are opened anew as needed, and new values must not meet old scale factors. */
  checkUnchanged(): void {
    this.checkOpen();
    const now = this.#attempt(() => statSync(this.path));
    if ((["ino", "size", "mtimeMs"] as const).some((key) => now[key] !== this.#stats[key])) {
      throw new ReaderError(
        "CHANGED",
        `${this.path} has changed since it was opened; open it again`,
      );
    }
  }

  close(): void {
    this.#closed = true;
    this.onClose?.();
  }
}
