// Space Oblique Mercator: MISR's orbits, and maps that start where the caller says.
import { type Engine, type LatLon, type XY, normalizeLongitude } from "./coordinates.js";
import type { Parameters } from "./layouts.js";

const MISR_PATHS = 233;
const MISR_PATH_1_LON = 127 + 45 / 60 + 37.92824034 / 3600;

/** The orbit of a MISR path. */
export function misrOrbit(path: number): Parameters {
  return {
    inclination: 98 + 18 / 60 + 13.752 / 3600,
    ascendingLon: MISR_PATH_1_LON - (360 / MISR_PATHS) * (path - 1),
    period: 98.88,
    orbitStart: 0,
    endOfPath: 0,
  };
}

/** The MISR path that has this orbit, if one does. */
export function misrPathOf(orbit: Parameters): number | undefined {
  const west = normalizeLongitude(MISR_PATH_1_LON - orbit.ascendingLon) + 360;
  const path = (Math.round((west * MISR_PATHS) / 360) % MISR_PATHS) + 1;
  const same = Object.entries(misrOrbit(path)).every(
    ([name, value]) => Math.abs(normalizeLongitude(value - orbit[name])) < 1e-8,
  );
  return same ? path : undefined;
}

/** Where libgctp starts every map, in half orbits past the ascending node. */
const LANDSAT_START = 0.5201613;

/**
 * libgctp ignores `orbitStart`, and so puts MISR's first 21 blocks one orbit late. The map repeats
 * upside down every half orbit, so we project the matching point half an orbit on and move it back.
 */
export function startingAnywhere(engine: Engine, orbit: Parameters, radius: number): Engine {
  const { orbitStart, endOfPath, period } = orbit;
  if (Math.abs(orbitStart - LANDSAT_START) < 1e-6) return engine;
  const half = halfOrbitLength(engine, radius);
  const lonPerHalf = 180 * (1 - period / 1440);

  const shifted = ({ lat, lon }: LatLon, halves: number): XY => {
    const flip = halves % 2 === 0 ? 1 : -1;
    // GCTP takes the equator as northern, and its mirror image must be southern.
    const { x, y } = engine.forward(flip * (lat || 1e-100), lon + halves * lonPerHalf);
    return { x: x - halves * half, y: flip * y };
  };
  const [north, south] = [endOfPath ? [0, 1, -1] : [1, 0, -1], [0, 2, -2]];
  return {
    inverse: engine.inverse,
    forward(lat, lon) {
      for (const halves of lat >= 0 ? north : south) {
        const point = shifted({ lat, lon }, halves);
        const along = point.x / half - orbitStart;
        if (along >= 0 && along < 2) return point;
      }
      return engine.forward(lat, lon);
    },
  };
}

/** The x at which the track comes down across the equator. */
function halfOrbitLength(engine: Engine, radius: number): number {
  let [before, x] = [3.1 * radius, 3.2 * radius];
  let latBefore = engine.inverse(before, 0).lat;
  for (let step = 0; step < 20 && Math.abs(x - before) > 1e-12 * radius; step++) {
    const { lat } = engine.inverse(x, 0);
    if (lat === latBefore) break;
    [before, x, latBefore] = [x, x - (lat * (x - before)) / (lat - latBefore), lat];
  }
  if (Number.isFinite(x)) return x;
  throw new RangeError(
    "Space Oblique Mercator cannot follow an orbit of this inclination and period",
  );
}
