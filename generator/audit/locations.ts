import { isAbsolute, relative, resolve, sep } from "node:path";
import type { SourceNotes } from "../model/types.js";
import type { Finding, Location } from "./types.js";

/** A path from the working folder, as CI wants it; one outside that folder stays absolute. */
export function fromHere(file: string): string {
  const near = relative(".", file);
  return near.split(sep)[0] === ".." || isAbsolute(near) ? resolve(file) : near;
}

export function locatorFor(notes: SourceNotes | undefined): (key: string) => Location | undefined {
  return (key) => {
    const place = notes?.locations.get(key);
    return place && { file: fromHere(place.file), line: place.line };
  };
}

/** Places in `file` the findings that have no place, or with `nearby`, none in the working folder. */
export function placeIn(findings: readonly Finding[], file: string, nearby = false): Finding[] {
  const location = { file: fromHere(file) };
  return findings.map((found) =>
    !found.location || (nearby && isAbsolute(found.location.file)) ? { ...found, location } : found,
  );
}
