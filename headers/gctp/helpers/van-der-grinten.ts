// GCTP's closed forms lose all their digits near the equator, the central meridian and the poles.
// On the unit disc, meridians and parallels are circles, and we meet them there without cancelling.
import type { Place, Point, Setup } from "./state.js";
import { HALF_PI, type Settings, wrapRadians } from "./systems.js";

/** Whether a fraction of the way across the map is far enough from both ends for GCTP. */
const isClear = (fraction: number): boolean => fraction > 0.02 && fraction < 0.98;

export function vanDerGrinten({ major, lon0, x0, y0 }: Settings): {
  forward: Setup<Point>["project"];
  inverse: Setup<Place>["project"];
} {
  const radius = Math.PI * major;
  return {
    forward(native, lon, lat) {
      const meridian = wrapRadians(lon - lon0) / Math.PI;
      const [m, s] = [Math.abs(meridian), Math.min(1, Math.abs(lat) / HALF_PI)];
      if (isClear(m) && isClear(s)) return native(lon, lat);
      const { u, v } = meet(m, s);
      return { x: x0 + Math.sign(meridian) * radius * u, y: y0 + Math.sign(lat) * radius * v };
    },
    inverse(native, x, y) {
      const [u, v] = [(x - x0) / radius, Math.abs(y - y0) / radius];
      if (isClear(Math.abs(u)) && isClear(v)) return native(x, y);
      const inside = 1 - u * u - v * v;
      const meridian = u === 0 ? 0 : (2 * u) / (inside + Math.hypot(inside, 2 * u));
      return {
        lon: lon0 + Math.PI * meridian,
        lat: Math.sign(y - y0) * HALF_PI * parallelThrough(u, v),
      };
    },
  };
}

/** The parallel at fraction `s` of the way to the pole: its height on the axis, and its curvature. */
function parallel(s: number): { height: number; bend: number } {
  const cos = Math.sqrt(1 - s * s);
  const height = s / (1 + cos);
  // It also passes through the rim at this height.
  const rim = s / (2 - s);
  const rise = (s * (cos - 1 + s)) / ((2 - s) * (1 + cos));
  return { height, bend: (2 * rise) / (1 - rim * rim + rise * rise) };
}

/** Where the meridian that crosses the equator at `m` meets the parallel `s`. */
function meet(m: number, s: number): { u: number; v: number } {
  if (s === 1) return { u: 0, v: 1 };
  const { height, bend } = parallel(s);
  // With w = v - height: the parallel is bend (u² + w²) = 2w, the meridian m (u² + v² - 1) = (m² - 1) u.
  // With t = u / m, which stays finite on the central meridian, their chord is w = slope * t + base.
  const [lean, room] = [1 - m * m, 1 - height * height];
  const slope = (-bend * lean) / (2 * (1 + bend * height));
  const base = (bend * room) / (2 * (1 + bend * height));
  const a = m * m + slope * slope;
  const b = 2 * slope * (base + height) + lean;
  const c = (base + height) ** 2 - 1;
  const t = (-2 * c) / (b + Math.sqrt(b * b - 4 * a * c));
  return { u: m * t, v: height + base + slope * t };
}

/** The parallel through a point, by bisection. */
function parallelThrough(u: number, v: number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const s = (low + high) / 2;
    const { height, bend } = parallel(s);
    const w = v - height;
    if (2 * w > bend * (u * u + w * w) || w * bend > 1) low = s;
    else high = s;
  }
  return (low + high) / 2;
}
