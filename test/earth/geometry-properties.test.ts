// Shapes on the antimeridian and round the poles, judged by formulas that share no code with ours.
import fc from "fast-check";
import { fromGeoJSON, Geometry, GeometryCollection, toGeoJSON } from "misr-bindgen/earth";
import { describe, expect, test } from "vitest";
import { caseCount, seedOr } from "../support/effort.js";

const settings = { seed: seedOr(8), numRuns: caseCount(60) };
const whole = (min, max) => fc.integer({ min, max });
const wrap = (lon) => ((((lon + 180) % 360) + 360) % 360) - 180;

/** Whole degrees put corners on borders and on the antimeridian; thirds bring rounding. */
const nudge = fc.constantFrom(0, 1 / 3);

const star = fc
  .tuple(
    fc.oneof(whole(165, 195), whole(-180, 180)),
    whole(-55, 55),
    fc.array(whole(8, 30), { minLength: 5, maxLength: 12 }),
    nudge,
  )
  .map(([lon, lat, radii, extra]) => {
    const corners = radii.map((radius, i) => {
      const angle = (2 * Math.PI * i) / radii.length;
      return [
        lon + extra + Math.round(radius * Math.cos(angle)),
        lat + extra + Math.round(radius * Math.sin(angle)),
      ];
    });
    const holds = (point) => {
      const [x, y] = [lon + wrap(point.lon - lon), point.lat];
      const angles = corners.map(([cx, cy]) => Math.atan2(cy - y, cx - x));
      const turn = angles.reduce(
        (sum, a, i) => sum + wrap(((a - angles.at(i - 1)) * 180) / Math.PI),
        0,
      );
      return Math.abs(turn) > 180;
    };
    return { ring: corners.map(([x, y]) => ({ lon: wrap(x), lat: y })), holds, lon, lat };
  });

const cap = fc
  .tuple(
    whole(-180, 180),
    fc.constantFrom(1, -1),
    fc
      .constantFrom(4, 6, 9, 12)
      .chain((n) => fc.array(whole(55, 88), { minLength: n, maxLength: n })),
    nudge,
  )
  .map(([lon, sign, lats, extra]) => {
    const step = 360 / lats.length;
    const holds = (point) => {
      const at = (wrap(point.lon - lon - extra - 180) + 180) / step;
      const i = Math.floor(at);
      return sign * point.lat > lats[i] + (at - i) * (lats[(i + 1) % lats.length] - lats[i]);
    };
    const ring = lats.map((lat, i) => ({ lon: wrap(lon + extra + i * step), lat: sign * lat }));
    return { ring, holds, lon, lat: sign * 72, pole: sign * 90 };
  });

const boxNear = ({ lon, lat }) =>
  fc
    .tuple(whole(-30, 10), fc.oneof(whole(5, 60), whole(200, 360)), whole(-30, 5), whole(5, 50))
    .map(([dx, width, dy, height]) => {
      const [south, north] = [
        Math.max(-90, lat + dy),
        Math.min(90, Math.max(-80, lat + dy + height)),
      ];
      const west = width === 360 ? -180 : wrap(lon + dx);
      const bounds = { south, north, west, east: width === 360 ? 180 : wrap(west + width) };
      const holds = (p) =>
        p.lat >= south && p.lat <= north && wrap(p.lon - west - 180) + 180 <= width;
      return { bounds, holds };
    });

/** Irrational steps keep the probes off every boundary. */
function probes({ lon, lat, pole }) {
  return Array.from({ length: 80 }, (_, i) => {
    const [u, v] = [((i + 1) * Math.SQRT2) % 1, ((i + 1) * Math.PI) % 1];
    const point = {
      lon: wrap(lon + (u - 0.5) * (pole ? 360 : 70)),
      lat: lat + (v - 0.5) * (pole ? 35.9 : 69),
    };
    return i % 10 ? point : { ...point, lon: i % 20 ? 180 : -180 };
  });
}

describe.each([
  ["across the antimeridian", star],
  ["round a pole", cap],
])("%s", (_, shapes) => {
  const withBox = shapes.chain((shape) => fc.tuple(fc.constant(shape), boxNear(shape)));
  const check = (arbitrary, body) =>
    fc.assert(
      fc.property(arbitrary, (value) => void body(value)),
      settings,
    );
  const agree = (geometry, shape, holds) => {
    // An edge may run along the antimeridian, and a boundary belongs to its polygon.
    const expected = (point) => [-1e-9, 1e-9].some((d) => holds({ ...point, lon: point.lon + d }));
    expect(probes(shape).filter((point) => geometry.contains(point) !== expected(point))).toEqual(
      [],
    );
  };

  test("contains agrees with the formula, whichever way the ring runs", () =>
    check(shapes, (shape) => {
      for (const ring of [shape.ring, shape.ring.toReversed()]) {
        const polygon = Geometry.polygon(ring);
        agree(polygon, shape, shape.holds);
        expect(ring.every((corner) => polygon.contains(corner))).toBe(true);
        expect([90, -90].filter((lat) => polygon.contains({ lat, lon: 12 }))).toEqual(
          shape.pole ? [shape.pole] : [],
        );
        expect(Geometry.box(polygon.bounds()).contains(polygon)).toBe(true);
      }
    }));

  test("a clip holds just what is in both, and the two sides add up", () =>
    check(withBox, ([shape, box]) => {
      const polygon = Geometry.polygon(shape.ring);
      const clipped = polygon.clip(box.bounds);
      agree(clipped, shape, (point) => shape.holds(point) && box.holds(point));
      const { west, east, south, north } = box.bounds;
      const rest = [
        { west: -180, east: 180, south: -90, north: south },
        { west: -180, east: 180, south: north, north: 90 },
        { west: east, east: west, south, north },
      ];
      const total = rest.reduce((sum, other) => sum + polygon.clip(other).area(), clipped.area());
      expect(total / polygon.area()).toBeCloseTo(1, 9);
      if (clipped.isEmpty) return;
      expect([polygon.contains(clipped), Geometry.box(box.bounds).contains(clipped)]).toEqual([
        true,
        true,
      ]);
      expect(polygon.intersects(box.bounds)).toBe(true);
      expect(Geometry.box(box.bounds).contains(polygon)).toBe(
        clipped.area() / polygon.area() > 1 - 1e-9,
      );
      expect(clipped.clip(polygon).area() / clipped.area()).toBeCloseTo(1, 7);
    }));

  test("two polygons clip each other alike", () =>
    check(fc.tuple(shapes, shapes), ([a, b]) => {
      const [first, second] = [Geometry.polygon(a.ring), Geometry.polygon(b.ring)];
      const common = first.clip(second);
      agree(common, a, (point) => a.holds(point) && b.holds(point));
      expect((second.clip(first).area() - common.area()) / first.area()).toBeCloseTo(0, 9);
      expect(first.intersects(second)).toBe(second.intersects(first));
      if (!common.isEmpty) expect(first.intersects(second)).toBe(true);
    }));

  test("shuffled and turned edges assemble into the polygon", () =>
    check(
      fc.tuple(shapes, fc.array(fc.nat(), { minLength: 12, maxLength: 12 })),
      ([shape, keys]) => {
        const edges = shape.ring
          .map((corner, i) => ({ key: keys[i], ends: [shape.ring.at(i - 1), corner] }))
          .sort((a, b) => a.key - b.key)
          .map(({ key, ends }) => Geometry.line(key % 2 ? ends.toReversed() : ends));
        const made = new GeometryCollection(edges).assemble().geometries();
        expect(made.map(({ kind }) => kind)).toEqual(["polygon"]);
        agree(made[0], shape, shape.holds);
      },
    ));

  test("an outline cut to a box assembles along its border into the clip", () =>
    check(withBox, ([shape, box]) => {
      const polygon = Geometry.polygon(shape.ring);
      const holds = (point) => shape.holds(point) && box.holds(point);
      const lines = new GeometryCollection([polygon.outline().clip(box.bounds)]);
      const inside = probes(shape).find((point) => Math.abs(point.lon) < 180 && holds(point));
      fc.pre(!lines.isEmpty && inside !== undefined);
      const area = polygon.clip(box.bounds).area();
      for (const side of [{ inside }, {}]) {
        const made = lines.assemble({ border: box.bounds, ...side });
        expect(made.geometries().map(({ kind }) => kind)).toEqual(["polygon"]);
        agree(made, shape, holds);
        expect(made.geometries()[0].area() / area).toBeCloseTo(1, 7);
      }
    }));

  test("GeoJSON is cut, wound by the right-hand rule, and reads back", () =>
    check(shapes, (shape) => {
      const polygon = Geometry.polygon(shape.ring.toReversed());
      const json = JSON.parse(JSON.stringify(toGeoJSON(polygon)));
      const { type, coordinates } = json.features[0].geometry;
      for (const [ring] of type === "Polygon" ? [coordinates] : coordinates) {
        expect(ring.at(-1)).toEqual(ring[0]);
        expect(ring.every(([lon]) => Math.abs(lon) <= 180)).toBe(true);
        expect(
          ring.reduce((sum, [x, y], i) => sum + ring.at(i - 1)[0] * y - x * ring.at(i - 1)[1], 0),
        ).toBeGreaterThan(0);
      }
      expect(fromGeoJSON(json).geometries()[0].equals(polygon)).toBe(true);
    }));
});
