import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { InputError } from "../errors.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "is a folder, not a file",
  EACCES: "permission denied",
};

/** A failure of the file system, in the user's terms. */
export function fileError(error: unknown, file: string): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(CAUSES[code] ?? message, file);
}

/** The encoding of a file that starts with these bytes, if its characters are wider than a byte. */
export function wideEncoding(start: Uint8Array): "utf-16le" | "utf-16be" | "utf-32" | undefined {
  const [a, b, c, d] = start;
  if ((a === 0 && b === 0 && d) || (a && c === 0 && d === 0)) return "utf-32";
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0)) return "utf-16be";
  return undefined;
}

/** UTF-8 where the bytes are valid as that, else Latin-1. */
export function decodeNarrow(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

function decode(bytes: Buffer, file: string): string {
  const encoding = wideEncoding(bytes);
  if (!encoding) {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeNarrow(marked ? bytes.subarray(3) : bytes);
  }
  if (encoding === "utf-32") throw new InputError("is UTF-32 or not text; save it as UTF-8", file);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError("starts as UTF-16 but is damaged or cut short; save it as UTF-8", file);
  }
}

/** A text file in UTF-8, UTF-16 or Latin-1, with no byte-order mark and with `\n` line ends. */
export function readText(file: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw fileError(error, file);
  }
  return decode(bytes, file).replace(/\r+\n?/g, (end) =>
    end.endsWith("\n") ? "\n" : "\n".repeat(end.length),
  );
}

/** A JSON file, in any encoding that {@link readText} takes. */
export function readJson(file: string): unknown {
  const text = readText(file);
  if (!text.trim()) throw new InputError("is empty, where JSON was expected", file);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = / at position (\d+)/.exec(message)?.[1];
    const line = position ? text.slice(0, Number(position)).split("\n").length : undefined;
    const cause = message.replace(/( in JSON)? at position .*/s, "").replace(/\s+/g, " ");
    throw new InputError(`not valid JSON: ${cause}`, file, line);
  }
}
