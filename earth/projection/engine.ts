// Runs a definition on GCTP, in degrees, with NaN for every point that is off the map.
import { GctpError, forInit, invInit } from "misr-bindgen/gctp";
import { OFF_MAP, aside } from "misr-bindgen/gctp/helpers";
import { beyondGctp } from "./beyond-gctp.js";
import {
  type Engine,
  type LatLon,
  RADIANS,
  type XY,
  greatCircleDistance,
  normalizeLongitude,
} from "./coordinates.js";
import type { Definition } from "./definition.js";
import { packParameters } from "./layouts.js";
import type { SystemId } from "./options.js";
import { startingAnywhere } from "./orbits.js";
import { spheroidToParams } from "./spheroids.js";
import { getProjectionSystem } from "./systems.js";

const noPoint = (): XY => ({ x: NaN, y: NaN });
const noPlace = (): LatLon => ({ lat: NaN, lon: NaN });
const isPlace = (lat: number, lon: number): boolean => Math.abs(lat) <= 90 && Number.isFinite(lon);
/** Keeps 180, so that a world map has both its edges. */
const wrap = (lon: number): number => (lon === 180 ? lon : normalizeLongitude(lon));

const GEOGRAPHIC: Engine = {
  forward: (lat, lon) => (isPlace(lat, lon) ? { x: wrap(lon), y: lat } : noPoint()),
  inverse(x, y) {
    // A grid's arithmetic can leave its last row a hair beyond the pole.
    const lat = Math.abs(y) < 90 + 1e-9 ? Math.max(-90, Math.min(90, y)) : y;
    return isPlace(lat, x) ? { lat, lon: normalizeLongitude(x) } : noPlace();
  },
};

/** Far from their centre these maps fold over themselves. The metres allowed on a round trip: */
const FOLDING: Partial<Record<SystemId, number>> = {
  hotineObliqueMercator: 1,
  spaceObliqueMercator: 10,
  alaskaConformal: 1,
  oblatedEqualArea: 1,
};

export function createEngine(definition: Definition): Engine {
  const { system, spheroid, parameters } = definition;
  if (system.id === "geographic") return GEOGRAPHIC;
  if (system.id === "utm") return createEngine(utmAsTransverseMercator(definition));

  // GCTP swaps the false offsets of Oblated Equal Area one way only, so we add them all here.
  let engine = (system.code < 0 ? beyondGctp : onGctp)({
    ...definition,
    parameters: { ...parameters, falseEasting: 0, falseNorthing: 0 },
  });
  if ("orbitStart" in parameters) engine = startingAnywhere(engine, parameters, spheroid.semiMajor);
  const tolerance = FOLDING[system.id];
  if (tolerance) engine = unfolded(engine, tolerance);
  return offset(engine, parameters.falseEasting ?? 0, parameters.falseNorthing ?? 0);
}

/** GCTP's own UTM is the same series, but takes no spheroid that lacks a code. */
function utmAsTransverseMercator({ zone, spheroid }: Definition): Definition {
  const parameters = {
    scaleFactor: 0.9996,
    centerLon: 6 * Math.abs(zone) - 183,
    centerLat: 0,
    falseEasting: 500_000,
    falseNorthing: zone < 0 ? 10_000_000 : 0,
  };
  return { system: getProjectionSystem("transverseMercator"), zone: 0, spheroid, parameters };
}

function onGctp({ system, spheroid, parameters }: Definition): Engine {
  const params = packParameters(system.id, parameters);
  params.splice(0, 2, ...spheroidToParams(spheroid));
  const forward = aside(() => forInit(system.code, 0, params, -1, null, null));
  const inverse = aside(() => invInit(system.code, 0, params, -1, null, null));
  return {
    forward(lat, lon) {
      if (!isPlace(lat, lon)) return noPoint();
      return ifOnMap(forward, wrap(lon) * RADIANS, lat * RADIANS) ?? noPoint();
    },
    inverse(x, y) {
      const place = Number.isFinite(x) && Number.isFinite(y) ? ifOnMap(inverse, x, y) : undefined;
      if (!place) return noPlace();
      return { lat: place.lat / RADIANS, lon: normalizeLongitude(place.lon / RADIANS) };
    },
  };
}

const CAN_SKIP_TRACES = Object.getOwnPropertyDescriptor(Error, "stackTraceLimit")?.writable;

/** The binding throws for each point off the map, and a stack trace would cost twenty points. */
function ifOnMap<T>(project: (a: number, b: number) => T, a: number, b: number): T | undefined {
  const { stackTraceLimit } = Error;
  if (CAN_SKIP_TRACES) Error.stackTraceLimit = 0;
  try {
    return project(a, b);
  } catch (error) {
    if (error instanceof GctpError || (error as { code?: string }).code === OFF_MAP)
      return undefined;
    throw error;
  } finally {
    if (CAN_SKIP_TRACES) Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Projects only the places that the inverse finds again. */
function unfolded({ forward, inverse }: Engine, tolerance: number): Engine {
  return {
    inverse,
    forward(lat, lon) {
      const point = forward(lat, lon);
      const gap = greatCircleDistance({ lat, lon }, inverse(point.x, point.y));
      return gap <= tolerance ? point : noPoint();
    },
  };
}

function offset(engine: Engine, east: number, north: number): Engine {
  if (east === 0 && north === 0) return engine;
  return {
    inverse: (x, y) => engine.inverse(x - east, y - north),
    forward(lat, lon) {
      const { x, y } = engine.forward(lat, lon);
      return { x: x + east, y: y + north };
    },
  };
}
