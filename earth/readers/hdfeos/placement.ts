// Where the pixels of an HDF-EOS grid are, from its corners and its GCTP projection.
import * as hdf from "misr-bindgen/hdfeos";
import { GridTransform, type Pair } from "../../grid/index.js";
import { unpackAngle } from "../../projection/coordinates.js";
import { Projection, type LatLonArrays } from "../../projection/index.js";
import { SPHEROIDS, WGS_84, type SpheroidInput } from "../../projection/spheroids.js";
import type { Geometry, Selection } from "../backend.js";
import { boundsOf } from "../cf/boxes.js";
import { ReaderError, optional } from "../errors.js";
import { checkBounds, checkWindow, selectionOf, windowByEdges } from "../regions.js";
import type { ReadRegion } from "../types.js";

/** HDF-EOS added these to GCTP's, and Debian's GCTP lacks them. */
const LACKING = new Map([
  [hdf.GCTP_ISINUS1, "Integerized Sinusoidal"],
  [hdf.GCTP_ISINUS, "Integerized Sinusoidal"],
  [hdf.GCTP_CEA, "Cylindrical Equal Area"],
  [hdf.GCTP_BCEA, "Behrmann's Cylindrical Equal Area"],
]);

/** Past 19, HDF-EOS gives the codes other meanings than GCTP does. */
const OWN_SPHERES = new Map([
  [20, 6371228],
  [21, 6371007.181],
]);

/** Files keep six decimals of the squared eccentricity, which leaves pixels metres out. */
function spheroidOf(code: number, [major, second]: readonly number[]): SpheroidInput {
  if (code >= 20) {
    if (OWN_SPHERES.has(code)) return { radius: OWN_SPHERES.get(code)! };
    throw new RangeError(`HDF-EOS has no spheroid ${code}`);
  }
  if (code >= 0 || second === 0) return code;
  const rounded = [WGS_84, ...SPHEROIDS].find(
    ({ semiMajor, semiMinor }) =>
      semiMajor === major && Math.abs(1 - (semiMinor / semiMajor) ** 2 - Math.abs(second)) <= 5e-7,
  );
  return rounded?.code ?? code;
}

/** Throws a `RangeError` that says why, if the file's terms give no projection. */
export function projectionOf({
  system,
  zone,
  spheroid,
  params,
}: ReturnType<typeof hdf.gridProjection>): Projection {
  if (system === hdf.GCTP_GEO) return new Projection({ system: "geographic" });
  if (LACKING.has(system)) throw new RangeError(`GCTP has no ${LACKING.get(system)} projection`);
  if (system === hdf.GCTP_SPCS) throw new RangeError("State Plane needs tables that it lacks");
  const figure = spheroidOf(spheroid, params);
  const projection = new Projection({ system, zone, spheroid: figure, params });
  // A file with no SphereCode reads as code 0, and then means the radius that it gives.
  const isStated = spheroid === 0 && params[0] > 1 && system !== hdf.GCTP_UTM;
  return isStated
    ? new Projection({ system, zone, spheroid: spheroidOf(-1, params), params })
    : projection;
}

function transformOf(grid: hdf.Grid, rowsAlong: "x" | "y"): GridTransform {
  const { xSize, ySize, upperLeft, lowerRight } = hdf.gridExtent(grid);
  const stated = optional(() => hdf.gridProjection(grid));
  if (!stated) throw new RangeError("it names no projection");
  if (hdf.gridOrigin(grid) !== hdf.HDFE_GD_UL) {
    throw new RangeError(
      "its origin is not the upper left corner, and writers disagree on whether that turns the array",
    );
  }
  const projection = projectionOf(stated);
  const [left, top, right, bottom] = [...upperLeft, ...lowerRight].map((value) =>
    projection.units === "degrees" ? unpackAngle(value, "A corner") : value,
  );
  const isDegrees = projection.units === "degrees";
  if (isDegrees && !(Math.abs(top) <= 90 && Math.abs(bottom) <= 90))
    throw new RangeError(`its corners have the latitudes ${top} and ${bottom}`);
  // Read as packed angles, plain degrees would put the whole grid within arc minutes of 0°N 0°E.
  if (isDegrees && [...upperLeft, ...lowerRight].every((value) => Math.abs(value) <= 360))
    throw new RangeError("its corners are not packed degrees, as HDF-EOS asks");
  const width = isDegrees && right < left ? right + 360 - left : right - left;
  const [dx, dy] = [width / xSize, (bottom - top) / ySize];
  const first = { x0: left + dx / 2, y0: top + dy / 2 };
  return new GridTransform(
    rowsAlong === "y"
      ? {
          projection,
          shape: [ySize, xSize],
          affine: { ...first, xPerRow: 0, xPerColumn: dx, yPerRow: dy, yPerColumn: 0 },
        }
      : {
          projection,
          shape: [xSize, ySize],
          affine: { ...first, xPerRow: dx, xPerColumn: 0, yPerRow: 0, yPerColumn: dy },
        },
  );
}

export class HdfGeometry implements Geometry {
  readonly transform: GridTransform | undefined;
  /** Why there is no transform. */
  readonly problem: string | undefined;

  constructor(
    grid: hdf.Grid,
    readonly shape: Pair,
    rowsAlong: "x" | "y",
  ) {
    try {
      this.transform = transformOf(grid, rowsAlong);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.problem = `The grid cannot be placed: ${error.message}`;
    }
  }

  select(region: ReadRegion): Selection {
    if ("blocks" in region) throw new ReaderError("BAD_REGION", "This grid has no MISR blocks");
    if ("row" in region) return selectionOf(checkWindow(region, this.shape), this.transform);
    const bounds = checkBounds("hextent" in region ? boundsOf(region) : region);
    return selectionOf(windowByEdges(bounds, this.#placed(this.transform)), this.transform);
  }

  coordinates({ transform }: Selection): LatLonArrays {
    return this.#placed(transform).coordinates();
  }

  #placed(transform: GridTransform | undefined): GridTransform {
    if (transform) return transform;
    throw new ReaderError("NO_COORDINATES", `${this.problem}. Only pixel windows can be read`);
  }
}
