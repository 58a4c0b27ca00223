const LEVEL_NAMES = [
  "ocean",
  "land",
  "lake",
  "island_in_lake",
  "pond_in_island_in_lake",
  "antarctic_ice_front",
  "antarctic_grounding_line",
] as const;

/** What a GSHHG level stands for. */
export type LevelName = (typeof LEVEL_NAMES)[number];

/** Which of Antarctica's two coasts to use. GSHHG has held both since release 2.3. */
export type Antarctica = "ice-front" | "grounding-line";

export const ICE_FRONT = 5;
export const GROUNDING_LINE = 6;

export function levelName(level: number): LevelName | "" {
  return LEVEL_NAMES[level] ?? "";
}

export function checkAntarctica(value: Antarctica = "ice-front"): Antarctica {
  if (value === "ice-front" || value === "grounding-line") return value;
  throw new RangeError(`antarctica must be "ice-front" or "grounding-line", not ${String(value)}`);
}
