// Where a map is torn, so that a line drawn across the tear can be broken there.
import { type LatLon, normalizeLongitude } from "./coordinates.js";
import type { Definition } from "./definition.js";
import type { SystemId } from "./options.js";

/** Part of a meridian along which a map is torn, in degrees. */
export interface Cut {
  readonly lon: number;
  readonly south: number;
  readonly north: number;
}

const whole = (lon: number): Cut => ({ lon: normalizeLongitude(lon), south: -90, north: 90 });
const northern = (lon: number): Cut => ({ lon, south: 0, north: 90 });
const southern = (lon: number): Cut => ({ lon, south: -90, north: 0 });

const TORN_OPPOSITE_CENTER: readonly SystemId[] = [
  "geographic",
  "albers",
  "lambertConformalConic",
  "mercator",
  "polyconic",
  "equidistantConic",
  "sinusoidal",
  "equirectangular",
  "miller",
  "vanDerGrinten",
  "robinson",
  "mollweide",
  "hammer",
  "wagnerIV",
  "wagnerVII",
  "cylindricalEqualArea",
  "ellipsoidalSinusoidal",
];

export function cutsOf({ system: { id }, parameters }: Definition): Cut[] {
  if (id === "goodeHomolosine")
    return [whole(180), northern(-40), ...[-100, -20, 80].map(southern)];
  if (id === "interruptedMollweide") {
    return [whole(20), ...[110, -100].map(northern), ...[140, -70].map(southern)];
  }
  return TORN_OPPOSITE_CENTER.includes(id) ? [whole((parameters.centerLon ?? 0) + 180)] : [];
}

/** Whether the short way between two places crosses a cut. */
export function crossesCut({ lon, south, north }: Cut, from: LatLon, to: LatLon): boolean {
  const start = normalizeLongitude(from.lon - lon);
  const end = start + normalizeLongitude(to.lon - from.lon);
  if (start < 0 === end < 0) return false;
  const lat = from.lat + ((to.lat - from.lat) * start) / (start - end);
  return lat >= south && lat <= north;
}
