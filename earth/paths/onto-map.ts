// A place on a path's map. A machine that has only the MISR Toolkit has no libgctp, and must still
// read regions and times, so it gets the forward Space Oblique Mercator from Snyder's formulas
// (Map Projections: A Working Manual, chapter 27), which agrees with GCTP's within 3 cm.
import { LibraryError } from "misr-bindgen/runtime";
import type { LatLon, Projection, XY } from "../projection/index.js";

const { PI, sin, cos, sqrt } = Math;
const RADIAN = PI / 180;
/** The integrands are smooth and periodic, so a few even samples give their series exactly. */
const SAMPLES = 32;

type Forward = (place: LatLon) => XY;

function byFormula({ spheroid, parameters }: Projection): Forward {
  const e2 = 1 - (spheroid.semiMinor / spheroid.semiMajor) ** 2;
  const [sinI, cosI] = [sin, cos].map((part) => part(parameters.inclination * RADIAN));
  /** How far the Earth turns under the orbit for each radian along it. */
  const turn = parameters.period / 1440;
  const j = (1 - e2) ** 3;
  const w = ((1 - e2 * cosI ** 2) / (1 - e2)) ** 2 - 1;
  const q = (e2 * sinI ** 2) / (1 - e2);
  const t = (q * (2 - e2)) / (1 - e2);

  function termsAt(along: number): { s: number; h: number; norm: number } {
    const [withT, withW, withQ] = [t, w, q].map((factor) => 1 + factor * sin(along) ** 2);
    const s = turn * sinI * cos(along) * sqrt(withT / (withW * withQ));
    const h = sqrt(withQ / withW) * (withW / withQ ** 2 - turn * cosI);
    return { s, h, norm: Math.hypot(j, s) };
  }

  /** The integral from 0 of a slope along the track, from these harmonics of it. */
  function integral(
    slope: (terms: ReturnType<typeof termsAt>) => number,
    harmonics: readonly number[],
  ): (along: number) => number {
    const angles = Array.from({ length: SAMPLES }, (_, at) => (2 * PI * at) / SAMPLES);
    const means = harmonics.map(
      (n) => angles.reduce((sum, at) => sum + slope(termsAt(at)) * cos(n * at), 0) / SAMPLES,
    );
    return (along) =>
      harmonics.reduce((sum, n, at) => sum + means[at] * (n ? (2 * sin(n * along)) / n : along), 0);
  }
  const trackX = integral(({ s, h, norm }) => (h * j - s * s) / norm, [0, 2, 4]);
  const trackY = integral(({ s, h, norm }) => (s * (h + j)) / norm, [1, 3]);

  return ({ lat, lon }) => {
    const [sinLat, cosLat] = [sin(lat * RADIAN), cos(lat * RADIAN)];
    const fromNode = (along: number): number =>
      (lon - parameters.ascendingLon) * RADIAN + turn * along;
    // The orbit crosses the north in its first half.
    const middle = lat >= 0 ? PI / 2 : (3 * PI) / 2;
    let along = middle;
    for (let round = 0; round < 60; round++) {
      const east = fromNode(along);
      const angle = Math.atan2(
        cosI * cosLat * sin(east) + (1 - e2) * sinI * sinLat,
        cosLat * cos(east),
      );
      along = angle + 2 * PI * Math.round((middle - angle) / (2 * PI));
    }
    const aside = Math.atanh(
      ((1 - e2) * cosI * sinLat - sinI * cosLat * sin(fromNode(along))) /
        sqrt(1 - e2 * sinLat ** 2),
    );
    const { s, norm } = termsAt(along);
    const { falseEasting = 0, falseNorthing = 0 } = parameters;
    return {
      x: falseEasting + spheroid.semiMajor * (trackX(along) - (s / norm) * aside),
      y: falseNorthing + spheroid.semiMajor * (trackY(along) + (j / norm) * aside),
    };
  };
}

const formulas = new WeakMap<Projection, Forward>();

/** `projection.forward`, for a Space Oblique Mercator, with or without libgctp. */
export function ontoMap(projection: Projection, place: LatLon): XY {
  try {
    if (!formulas.has(projection)) return projection.forward(place);
  } catch (error) {
    if (!(error instanceof LibraryError && error.code === "LIBRARY_NOT_FOUND")) throw error;
    formulas.set(projection, byFormula(projection));
  }
  return formulas.get(projection)!(place);
}
