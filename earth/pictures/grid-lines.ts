import type { GeometryCollection } from "../geometry/index.js";
import { Geometry } from "../geometry/index.js";
import { chained, densified, segmentsOf, type Path, type Segment } from "../geometry/path.js";
import type { Bounds } from "../grid/index.js";
import type { GridView } from "./grid-view.js";
import { round } from "./scene.js";

/** The degrees that a box spans eastward. */
export const widthOf = ({ west, east }: Bounds): number => east - west + (east < west ? 360 : 0);

/** Draws lines of longitude and latitude on a grid's picture. */
export class LineTracer {
  /** A little more than the grid covers. */
  readonly bounds: Bounds;
  /** About two pixels, in degrees. */
  readonly #step: number;

  constructor(
    readonly view: GridView,
    covered: Bounds,
  ) {
    const [width, height] = [widthOf(covered), covered.north - covered.south];
    this.bounds = {
      west: covered.west - width / 50,
      east: covered.west + width * 1.02,
      south: Math.max(-90, covered.south - height / 50),
      north: Math.min(90, covered.north + height / 50),
    };
    this.#step = (2 * Math.max(width, height)) / Math.max(view.width, view.height);
  }

  /** In pixels. Lines are clipped first, since a projection may misplace what is far off its map. */
  trace(lines: Geometry | GeometryCollection): Path[] {
    const clipped = lines.clip(this.bounds);
    const paths = (clipped instanceof Geometry ? [clipped] : clipped.geometries()).flatMap((line) =>
      line.parts.flat(),
    );
    return paths.flatMap((path) => chained(this.#segments(densified(path, this.#step))));
  }

  *#segments(path: Path): Generator<Segment> {
    // The antimeridian is on both edges of a world map, and a point on it keeps to its own side.
    const pixel = (lon: number, lat: number): [number, number] => {
      const { x, y } = this.view.toPixel({
        lat,
        lon: Math.max(-179.9999999, Math.min(179.9999999, lon)),
      });
      return [x, y];
    };
    let a = pixel(path[0], path[1]);
    for (const [lon1, lat1, lon2, lat2] of segmentsOf(path)) {
      const b = pixel(lon2, lat2);
      const length = Math.hypot(b[0] - a[0], b[1] - a[1]);
      // Across a tear in the map, the middle of a step lands beside one of its ends.
      const torn = (): boolean => {
        const [x, y] = pixel((lon1 + lon2) / 2, (lat1 + lat2) / 2);
        return !(Math.hypot(x - (a[0] + b[0]) / 2, y - (a[1] + b[1]) / 2) < length / 4);
      };
      if (length < 4 || (length < 1e5 && !torn())) yield [...a, ...b];
      a = b;
    }
  }
}

export function pathData(lines: readonly Path[]): string {
  return lines
    .flatMap((line) =>
      Array.from(line, (at, i) => `${i === 0 ? "M" : i & 1 ? "," : "L"}${round(at)}`),
    )
    .join("");
}
