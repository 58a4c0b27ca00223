// A coordinate system in PROJ's words. WKT, EPSG codes and CF's attributes are all put into these.
import type { SpheroidInput } from "../projection/index.js";

export interface CrsTerms {
  /** PROJ's name for the method. Absent if only the figure of the Earth is given. */
  readonly proj?: string;
  /** By PROJ's names, in degrees and metres. Longitudes count from the prime meridian. */
  readonly values: Readonly<Record<string, number>>;
  readonly figure?: SpheroidInput;
  /** Degrees east of Greenwich. */
  readonly primeMeridian?: number;
  /** The size of the unit of x and y, in metres; or in degrees, where they are angles. */
  readonly unit?: number;
  /** Named only if it is not WGS 84 within a few metres. */
  readonly datum?: string;
}

/** Datums that are centred on the Earth's mass, or that are no datum at all. */
const LIKE_WGS_84 =
  /wgs.?(19)?84|world.geodetic.system.1984|nad.?83|north.american.*1983|etrs|terrestrial.ref|itrf|gda|geocentric|sirgas|unknown|not.specified|unnamed|sphere|^$/i;

/** Most modern datums are known by their ellipsoid alone. Greece and Israel set theirs off centre. */
export function foreignDatum(name: string | undefined, semiMajor?: number): string | undefined {
  const modern = semiMajor === 6378137 && !/ggrs|greek|israel/i.test(name ?? "");
  if (modern || LIKE_WGS_84.test(name ?? "")) return undefined;
  return name!.replace(/^D_/, "").replaceAll("_", " ");
}
