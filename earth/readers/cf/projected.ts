// Reads a file's x and y by each source that gives their coordinate system, and picks among them.
import { NoFigureError } from "../../crs/map.js";
import type { CrsTerms } from "../../crs/terms.js";
import type { GridLocator } from "../../grid/index.js";
import { getSpheroid, type LatLon, type SpheroidInput } from "../../projection/index.js";
import { numberOf, type AttributeMap } from "../attributes.js";
import { termsOf } from "./grid-mapping.js";
import type { OnAxes, Reading } from "./map-axes.js";

/** What the file and the user say of a grid's coordinate system. */
export interface Sources {
  /** The grid mapping's attributes, if they name a projection. */
  readonly mapping?: AttributeMap;
  /** The file's own text, or why it cannot be read. */
  readonly text?: CrsTerms | RangeError;
  /** Whether that is sound WKT, which is never passed over. */
  readonly isWkt: boolean;
  readonly given?: CrsTerms;
  /** The figure and the prime meridian, from whichever source has each. */
  readonly earth: Omit<CrsTerms, "values">;
}

/** How far two accounts of a grid may be apart, in pixels. */
const TOLERANCE = 0.1;

/** The Earth of GIS, and those of GCTP, GRIB and WRF. */
const GUESSES: readonly SpheroidInput[] = [
  "WGS84",
  ...[6370997, 6371229, 6370000].map((radius) => ({ radius })),
];

export const ASK_FOR_CRS = "; say which is right with --crs (the crs option)";
const ASK_FOR_SIZE = '; give it with --crs (the crs option), such as "WGS84" or "+R=6371229"';

/** The work's result, or the reason that it has none. */
export function attempt<T>(work: () => T): T | RangeError {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) return error;
    // A projection that lacks a parameter, or whose parameters GCTP refuses.
    if (error instanceof TypeError || (error instanceof Error && error.name === "GctpError"))
      return new RangeError(error.message, { cause: error });
    throw error;
  }
}

/** Whether a locator puts 25 pixels where `placeOf` does, as far as that knows. */
export function agrees(
  grid: GridLocator,
  placeOf: (row: number, column: number) => LatLon,
): boolean {
  const [rows, columns] = grid.shape.map((size) =>
    [0, 0.25, 0.5, 0.75, 1].map((part) => Math.min(size - 1, Math.floor(part * size))),
  );
  return rows.every((row) =>
    columns.every((column) => {
      const place = placeOf(row, column);
      if (!(Math.abs(place.lat) <= 90) || Number.isNaN(place.lon)) return true;
      const found = grid.toRowColumn(place);
      // At a repeated seam, one place has two pixels.
      return [{ row, column }, grid.toRowColumn(grid.toLatLon(row, column))].some(
        (own) => Math.hypot(found.row - own.row, found.column - own.column) <= TOLERANCE,
      );
    }),
  );
}

/** Whether a text says something for which CF's attributes have no words, so that they only come near. */
function isBeyondCf({ proj, values, unit = 1, primeMeridian, figure }: CrsTerms): boolean {
  const { semiMajor, semiMinor } = getSpheroid(figure ?? "WGS84");
  return (
    proj === "webmerc" ||
    (proj === "merc" && semiMinor === semiMajor && semiMajor === 6378137) ||
    proj === "sterea" ||
    (proj === "lcc" && (values.k ?? 1) !== 1) ||
    unit !== 1 ||
    Boolean(primeMeridian)
  );
}

type Place = (reading: Reading) => OnAxes;

function byMapping(mapping: AttributeMap, earth: Sources["earth"], place: Place): OnAxes {
  const [x, y] = ["false_easting", "false_northing"].map((key) => numberOf(mapping, key) ?? 0);
  const terms = { ...termsOf(mapping), ...earth };
  // A zone has false offsets of its own, which some files spell out as well.
  return place({ terms, offsets: terms.proj === "utm" ? undefined : { x, y }, from: "mapping" });
}

/** More than one only where they differ, so that the file's coordinates must decide. */
function readingsOf({ mapping, text, isWkt, given, earth }: Sources, place: Place): OnAxes[] {
  const spelt = (terms: CrsTerms, from: Reading["from"]): OnAxes =>
    place({ terms: { ...terms, figure: terms.figure ?? earth.figure }, from });
  const terms = text instanceof RangeError ? undefined : text;
  const [said, named] = [terms?.proj, mapping && attempt(() => termsOf(mapping).proj)];
  // Latitude and longitude, as in EPSG:4326, tell a file that has a projection only of the Earth.
  const isMap = [said, named].some((proj) => proj && proj !== "longlat");
  if (given?.proj && !(given.proj === "longlat" && isMap)) return [spelt(given, "user")];

  const usable = terms && said && !(said === "longlat" && isMap);
  const fromText =
    text instanceof RangeError ? text : usable ? attempt(() => spelt(terms, "text")) : undefined;
  const fromCf = mapping && attempt(() => byMapping(mapping, earth, place));
  if (fromText instanceof RangeError) {
    // Only the text could have told Web Mercator from the true one.
    if (fromCf && !(fromCf instanceof RangeError) && !isWkt && named !== "merc") return [fromCf];
    if (fromText instanceof NoFigureError) throw fromText;
    throw new RangeError(`by the file's CRS text, ${fromText.message}`);
  }
  if (!fromText) {
    if (fromCf instanceof RangeError) throw fromCf;
    return fromCf ? [fromCf] : [];
  }
  if (!fromCf || fromCf instanceof RangeError || isBeyondCf(terms!)) return [fromText];
  const same = agrees(fromCf.locator, (row, column) => fromText.locator.toLatLon(row, column));
  return same ? [fromCf] : [fromText, fromCf];
}

/**
 * Undefined if nothing gives a coordinate system. `confirms` says whether the file's own latitudes
 * and longitudes bear a reading out, and is absent if it has none.
 */
export function placeProjected(
  sources: Sources,
  place: Place,
  confirms?: (locator: GridLocator) => boolean,
): OnAxes | undefined {
  const first = attempt(() => readingsOf(sources, place));
  if (first instanceof NoFigureError && !confirms)
    throw new RangeError(first.message + ASK_FOR_SIZE);
  if (first instanceof RangeError && !(first instanceof NoFigureError)) throw first;
  // A sphere for an ellipsoid can be 20 km out, so a guess must be borne out by the coordinates.
  const readings =
    first instanceof RangeError
      ? GUESSES.flatMap((figure) => {
          const guessed = { ...sources, earth: { ...sources.earth, figure } };
          const found = attempt(() => readingsOf(guessed, place));
          return found instanceof RangeError ? [] : found;
        })
      : first;
  if (readings.length === 0) return undefined;
  if (confirms) {
    const confirmed = readings.find(({ locator }) => confirms(locator));
    if (confirmed) return confirmed;
    throw new RangeError("the grid mapping disagrees with the file's latitudes and longitudes");
  }
  if (readings.length === 1) return readings[0];
  throw new RangeError(`the grid mapping disagrees with the file's CRS text${ASK_FOR_CRS}`);
}
