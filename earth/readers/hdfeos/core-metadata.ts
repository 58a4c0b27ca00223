// The catalogue entry that every EOS granule carries, as text in the Object Description Language.
import type { AttributeMap } from "../attributes.js";
import { parseTime } from "../time.js";
import type { FileInfo } from "../types.js";

/** Long text is cut into attributes that end in `.0`, `.1` and so on. Their case varies. */
export function joinedText(attributes: AttributeMap, stem: string): string {
  const pattern = new RegExp(`^${stem}(\\.\\d+)?$`, "i");
  const parts = [...attributes].filter(([name]) => pattern.test(name));
  return parts.map(([, { value }]) => (typeof value === "string" ? value : "")).join("");
}

/** The first value of the first object of this name. */
export function coreValue(core: string, name: string): string | undefined {
  const start = core.search(new RegExp(`\\bOBJECT\\s*=\\s*${name}\\b`, "i"));
  if (start < 0) return undefined;
  const found = /\bEND_OBJECT\b|\bVALUE\s*=\s*\(?\s*(?:"([^"]*)"|([^\s,)]+))/i.exec(
    core.slice(start),
  );
  // A long value is wrapped, with an indent.
  return (found?.[1] ?? found?.[2])?.replace(/\s*\n\s*/g, "");
}

export function coreInfo(core: string): Pick<FileInfo, "granuleId" | "startTime" | "endTime"> {
  const timeOf = (end: string): Date | undefined => {
    const [date, time] = ["DATE", "TIME"].map((part) => coreValue(core, `RANGE${end}${part}`));
    return date && time ? parseTime(`${date}T${time}`) : undefined;
  };
  return {
    granuleId: coreValue(core, "LOCALGRANULEID"),
    startTime: timeOf("BEGINNING"),
    endTime: timeOf("ENDING"),
  };
}
