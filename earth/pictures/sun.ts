import { RADIANS } from "../projection/coordinates.js";
import { normalizeLongitude, type LatLon } from "../projection/index.js";

const J2000 = Date.UTC(2000, 0, 1, 12);

/** Where the Sun is overhead. The almanac's short series: good to 0.02° from 1950 to 2050. */
export function subsolarPoint(time: Date): LatLon {
  if (!(time instanceof Date) || Number.isNaN(time.getTime())) {
    throw new TypeError(`time must be a valid Date, not ${String(time)}`);
  }
  const days = (time.getTime() - J2000) / 86_400_000;
  const anomaly = (357.528 + 0.9856003 * days) * RADIANS;
  const centre = 1.915 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly);
  const ecliptic = (280.46 + 0.9856474 * days + centre) * RADIANS;
  const tilt = (23.439 - 4e-7 * days) * RADIANS;
  const ascension = Math.atan2(Math.cos(tilt) * Math.sin(ecliptic), Math.cos(ecliptic)) / RADIANS;
  const siderealTime = 280.46061837 + 360.98564736629 * days;
  return {
    lat: Math.asin(Math.sin(tilt) * Math.sin(ecliptic)) / RADIANS,
    lon: normalizeLongitude(ascension - siderealTime),
  };
}
