import { geoCentroid, geoDistance, geoOrthographic, geoPath, type GeoProjection } from "d3-geo";
import type { Geometry } from "../geometry/index.js";
import { checkLatLon } from "../geometry/inputs.js";
import { RADIANS } from "../projection/coordinates.js";
import type { Bounds } from "../grid/index.js";
import { EARTH_RADIUS, normalizeLongitude, type LatLon } from "../projection/index.js";
import { checkWithin } from "../support/checks.js";
import type { View } from "./picture.js";
import { geometriesOf, pointsOf, strokeOf } from "./sphere.js";
import type { GlobeOptions, PicturePoint } from "./types.js";

/** A view of no less than about a kilometre. */
const MOST_ZOOM = 1e4;

/** An orthographic view that fills a square. */
export class GlobeView implements View {
  readonly width: number;
  readonly height: number;
  readonly center: LatLon;
  readonly projection: GeoProjection;
  /** True when the Earth is larger than the square. */
  readonly zoomed: boolean;

  constructor(options: GlobeOptions, marked: readonly Geometry[], size: number) {
    const target = options.zoomTo && geometriesOf(options.zoomTo);
    this.width = this.height = size;
    this.center = options.center
      ? checkLatLon(options.center, "center")
      : middleOf(target ?? marked);
    this.projection = geoOrthographic()
      .rotate([-this.center.lon, -this.center.lat])
      .translate([size / 2, size / 2])
      .scale(size / 2 - 1)
      .precision(0.2);
    const zoom = target ? this.#zoomFor(target, options) : 1;
    this.zoomed = zoom > 1;
    this.projection.scale(zoom * (size / 2 - 1)).clipExtent([
      [-8, -8],
      [size + 8, size + 8],
    ]);
  }

  get metresPerPixel(): number {
    return EARTH_RADIUS / this.projection.scale();
  }

  /** Degrees from the centre to the farthest place in view. */
  get reach(): number {
    return Math.asin(Math.min(1, (0.75 * this.width) / this.projection.scale())) / RADIANS;
  }

  /** A box that holds all that is in view. */
  get bounds(): Bounds {
    const { reach, center } = this;
    const [south, north] = [Math.max(-90, center.lat - reach), Math.min(90, center.lat + reach)];
    if (Math.abs(center.lat) + reach >= 90) return { south, north, west: -180, east: 180 };
    const half = Math.asin(Math.sin(reach * RADIANS) / Math.cos(center.lat * RADIANS)) / RADIANS;
    return { south, north, west: center.lon - half, east: center.lon + half };
  }

  toPixel({ lat, lon }: LatLon): PicturePoint {
    const hidden = geoDistance([lon, lat], [this.center.lon, this.center.lat]) > Math.PI / 2;
    const [x, y] = hidden ? [NaN, NaN] : this.projection([lon, lat])!;
    return { x, y };
  }

  toLatLon({ x, y }: PicturePoint): LatLon {
    const inSpace = Math.hypot(x - this.width / 2, y - this.height / 2) > this.projection.scale();
    const [lon, lat] = inSpace ? [NaN, NaN] : this.projection.invert!([x, y])!;
    return { lat, lon };
  }

  #zoomFor(target: readonly Geometry[], options: GlobeOptions): number {
    const fraction = checkWithin(options.zoomFraction ?? 0.5, "zoomFraction", 0.01, 1);
    const corners = geoPath(this.projection).bounds(edgesOf(target)).flat();
    const span = 2 * Math.max(...corners.map((at) => Math.abs(at - this.width / 2)));
    const zoom = Math.min(
      (fraction * this.width) / span,
      options.limitZoom === false ? MOST_ZOOM : 4,
    );
    // Barely magnified, the Earth would only look cropped.
    return zoom > 1.2 ? zoom : 1;
  }
}

function edgesOf(geometries: readonly Geometry[]): ReturnType<typeof strokeOf> {
  return { type: "GeometryCollection", geometries: [strokeOf(geometries), pointsOf(geometries)] };
}

/** The mean of the outlines, or some point on them if they balance out. */
function middleOf(geometries: readonly Geometry[]): LatLon {
  // The outline of more than half the Earth goes round what is left out.
  const vast = geometries.find((geometry) => geometry.area() > 2.02 * Math.PI * EARTH_RADIUS ** 2);
  if (vast) {
    const { south, north, west, east } = vast.bounds()!;
    const lon = (west + east) / 2 + (east < west ? 180 : 0);
    return {
      lat: (south + north) / 2 + (north - south > 179 ? 20 : 0),
      lon: normalizeLongitude(lon),
    };
  }
  const mean = geoCentroid(edgesOf(geometries));
  const first = geometries.find((geometry) => !geometry.outline().isEmpty)?.parts[0][0];
  const [lon, lat] = Number.isNaN(mean[0] + mean[1]) ? (first ?? [0, 20]) : mean;
  return { lat, lon };
}
