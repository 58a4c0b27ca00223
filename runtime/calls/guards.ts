import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { outOfRange, show } from "../errors.js";
import { encodeText } from "../values/text.js";

/** What a guard on numbers takes. Null passes. */
export type Numbers = number | bigint | ArrayLike<number | bigint> | null;

function limits(min: number, max: number): string {
  if (min === -Number.MAX_VALUE && max === Number.MAX_VALUE) return "finite";
  if (max >= Number.MAX_VALUE) return `at least ${min}${max === Infinity ? "" : " and finite"}`;
  if (min <= -Number.MAX_VALUE) return `at most ${max}${min === -Infinity ? "" : " and finite"}`;
  return `from ${min} to ${max}`;
}

/** Refuses a number, or an element of an array, that is NaN or outside the limits. */
export function within(value: Numbers, min: number, max: number, name: string, why: string): void {
  // The usual case is kept tiny, since V8 inlines only so much into one wrapper.
  if (typeof value !== "number" || !(value >= min && value <= max))
    checkLimits(value, min, max, name, why);
}

function checkLimits(value: Numbers, min: number, max: number, name: string, why: string): void {
  if (typeof value !== "object") {
    if (!(value >= min && value <= max)) throw outOfRange(name, limits(min, max), value, why);
  } else if (value !== null) {
    eachWithin(value, min, max, name, why);
  }
}

function eachWithin(
  values: ArrayLike<number | bigint>,
  min: number,
  max: number,
  name: string,
  why: string,
): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value >= min && value <= max))
      throw outOfRange(`${name}[${i}]`, limits(min, max), value, why);
  }
}

/** Refuses NaN and the infinities, in a number or an array. */
export function finite(value: Numbers, name: string, why: string): void {
  if (!Number.isFinite(value)) checkLimits(value, -Number.MAX_VALUE, Number.MAX_VALUE, name, why);
}

/** Refuses any value but the listed ones. */
export function oneOf(
  value: number | bigint | string | null,
  allowed: readonly (number | string)[],
  name: string,
  why: string,
): void {
  if (value === null || allowed.includes(typeof value === "bigint" ? Number(value) : value)) return;
  throw outOfRange(name, `one of ${allowed.map(show).join(", ")}`, value, why);
}

/** Refuses text that is longer than `limit` in UTF-8. */
export function maxBytes(text: string | null, limit: number, name: string, why: string): void {
  if (text === null || text.length * 3 <= limit || encodeText(text).length <= limit) return;
  throw outOfRange(name, `at most ${limit} bytes long`, text, why);
}

// Libraries that take URLs also allow blanks, or options in brackets, before the scheme.
const URL_LIKE = /^\s*(\[[^\]]*\]\s*)*([a-z][a-z0-9+.-]+:\/\/|file:\/)/i;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "part of its path is not a folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  EINVAL: "it is not a regular file",
  ENAMETOOLONG: "the name is too long",
  EROFS: "the file system is read-only",
};

function fileFault(path: string, use: "read" | "write"): string | undefined {
  const bytes = (name: string): Buffer => Buffer.from(encodeText(name));
  try {
    const stats = statSync(bytes(path), { throwIfNoEntry: use === "read" });
    if (stats?.isDirectory()) return "EISDIR";
    // Opening a pipe would block for good.
    if (stats && !stats.isFile()) return "EINVAL";
    accessSync(
      bytes(stats ? path : dirname(path)),
      use === "read" ? constants.R_OK : constants.W_OK,
    );
    return undefined;
  } catch (error) {
    return (error as { code?: string }).code ?? "EIO";
  }
}

/** Refuses a URL, and a file that cannot be read or written. That error has Node's `code` and `path`. */
export function localFile(path: string | null, use: "read" | "write", name: string): void {
  if (path === null) return;
  if (URL_LIKE.test(path)) throw outOfRange(name, "a local file", path, "a URL is never opened");
  const code = fileFault(path, use);
  if (code === undefined) return;
  throw Object.assign(
    new Error(`cannot ${use} ${name} ${JSON.stringify(path)}: ${CAUSES[code] ?? code}`),
    { code, path },
  );
}
