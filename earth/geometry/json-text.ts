import { readFileSync } from "node:fs";

/** Reads UTF-8 or UTF-16 JSON text. A legacy code page is refused, since it cannot be told. */
export function readJsonText(file: string): string {
  const bytes = readFileSync(file);
  // JSON starts with an ASCII character, so its zero byte marks UTF-16 that has no mark.
  const encoding =
    bytes[0] === 0xfe || bytes[0] === 0
      ? "utf-16be"
      : bytes[0] === 0xff || bytes[1] === 0
        ? "utf-16le"
        : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const lines = new TextDecoder(encoding).decode(bytes).split("\n");
    const line = lines.findIndex((text) => text.includes("\ufffd")) + 1;
    throw new TypeError(`${file}:${line}: not ${encoding} text; save it as UTF-8`, { cause });
  }
}
