// Runs the systems that GCTP lacks.
import { createRequire } from "node:module";
import {
  type Engine,
  type LatLon,
  RADIANS,
  type XY,
  greatCircleDistance,
  normalizeLongitude,
} from "./coordinates.js";
import type { Definition } from "./definition.js";
import { toProjString } from "./proj-string.js";

type Convert = (pair: number[]) => number[] | null;
type Proj4 = (from: string, to: string) => { forward: Convert; inverse: Convert };

const NO_POINT: XY = Object.freeze({ x: NaN, y: NaN });
const NO_PLACE: LatLon = Object.freeze({ lat: NaN, lon: NaN });
/** The metres allowed on a round trip. */
const TOLERANCE = 1;

/** The false offsets must be 0. */
export function beyondGctp(definition: Definition): Engine {
  return definition.system.id === "rotatedPole" ? rotatedPole(definition) : onProj4(definition);
}

/** proj4 answers for points that are off the map too, so answers are checked on the way back. */
function onProj4(definition: Definition): Engine {
  const proj4 = createRequire(import.meta.url)("proj4") as Proj4;
  const { semiMajor, semiMinor } = definition.spheroid;
  const map = proj4(
    `+proj=longlat +a=${semiMajor} +b=${semiMinor}`,
    `${toProjString(definition)} +x_0=0 +y_0=0`,
  );
  // Only these two put the far side of the Earth on top of the near one.
  const folds = ["geostationary", "doubleStereographic"].includes(definition.system.id);
  const attempt = (convert: Convert, a: number, b: number): number[] => {
    const answer = Number.isFinite(a + b) ? convert([a, b]) : null;
    return answer && Number.isFinite(answer[0] + answer[1]) ? answer : [NaN, NaN];
  };
  return {
    forward(lat, lon) {
      if (!(Math.abs(lat) <= 90)) return NO_POINT;
      const [x, y] = attempt(map.forward, lon === 180 ? lon : normalizeLongitude(lon), lat);
      if (!folds) return { x, y };
      const back = attempt(map.inverse, x, y);
      const gap = greatCircleDistance({ lat, lon }, { lat: back[1], lon: back[0] });
      return gap <= TOLERANCE ? { x, y } : NO_POINT;
    },
    inverse(x, y) {
      const [lon, lat] = attempt(map.inverse, x, y);
      const back = attempt(map.forward, lon, lat);
      const found = Math.abs(lat) <= 90 && Math.hypot(back[0] - x, back[1] - y) <= TOLERANCE;
      return found ? { lat, lon: normalizeLongitude(lon) } : NO_PLACE;
    },
  };
}

/** x and y are the rotated longitude and latitude, as metres along the sphere. */
function rotatedPole({ parameters, spheroid }: Definition): Engine {
  const { poleLat, poleLon, northPoleLon } = parameters;
  const [sine, cosine] = [Math.sin(poleLat * RADIANS), Math.cos(poleLat * RADIANS)];
  const perDegree = spheroid.semiMajor * RADIANS;
  /** Tips the sphere about the axis through longitude 90, one way or the other. */
  const tip = (lat: number, lon: number, way: 1 | -1): LatLon => {
    const flat = Math.cos(lat * RADIANS);
    const [x, y] = [flat * Math.cos(lon * RADIANS), flat * Math.sin(lon * RADIANS)];
    const z = Math.sin(lat * RADIANS);
    const [ahead, up] = [sine * x + way * cosine * z, sine * z - way * cosine * x];
    return {
      lat: Math.atan2(up, Math.hypot(ahead, y)) / RADIANS,
      lon: Math.atan2(y, ahead) / RADIANS,
    };
  };
  return {
    forward(lat, lon) {
      if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return NO_POINT;
      const turned = tip(lat, lon - poleLon - 180, 1);
      return {
        x: normalizeLongitude(turned.lon + northPoleLon) * perDegree,
        y: turned.lat * perDegree,
      };
    },
    inverse(x, y) {
      if (!(Math.abs(y / perDegree) <= 90 + 1e-9 && Number.isFinite(x))) return NO_PLACE;
      const { lat, lon } = tip(y / perDegree, x / perDegree - northPoleLon, -1);
      return { lat, lon: normalizeLongitude(lon + poleLon + 180) };
    },
  };
}
