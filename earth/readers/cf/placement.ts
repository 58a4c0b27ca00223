// Weighs all that a file says of where a grid is.
import { isWkt, readCrs } from "../../crs/read.js";
import type { CrsTerms } from "../../crs/terms.js";
import type { GridLocator } from "../../grid/index.js";
import { createProjection } from "../../projection/index.js";
import type { Axes } from "./axes.js";
import { earthOf } from "./grid-mapping.js";
import { onAxes, onMap, type OnAxes } from "./map-axes.js";
import { ASK_FOR_CRS, agrees, attempt, placeProjected, type Sources } from "./projected.js";
import { StatedCoordinates } from "./stated.js";

/** A locator if the axes give one, and why that is not a transform. */
export interface Placement extends Partial<OnAxes> {
  readonly stated?: StatedCoordinates;
  readonly datum?: string;
}

function sourcesOf({ crs, mapping }: Axes, given: CrsTerms | undefined): Sources {
  const text = crs === undefined ? undefined : attempt(() => readCrs(crs));
  const spelt = text instanceof RangeError ? undefined : text;
  const cf = mapping && earthOf(mapping.attributes);
  return {
    mapping: mapping?.attributes.has("grid_mapping_name") ? mapping.attributes : undefined,
    text,
    isWkt: crs !== undefined && isWkt(crs),
    given,
    earth: {
      figure: cf?.figure ?? spelt?.figure ?? given?.figure,
      primeMeridian: spelt?.primeMeridian || cf?.primeMeridian || given?.primeMeridian,
      datum: given?.proj && given.proj !== "longlat" ? given.datum : (spelt?.datum ?? cf?.datum),
    },
  };
}

function statedOf(axes: Axes, rowId: number, sources: Sources): StatedCoordinates | undefined {
  if (!axes.geographic) return undefined;
  const { text, given, earth } = sources;
  if (text && "values" in text && text.proj === "longlat" && (text.unit ?? 1) !== 1) {
    // GDAL marks grads as degrees, and CF would have them converted: the two cannot be told apart.
    if (given?.proj !== "longlat")
      throw new RangeError(
        `the coordinates are marked as degrees, but their CRS is not${ASK_FOR_CRS}`,
      );
    return new StatedCoordinates(axes.geographic, rowId, given.primeMeridian, given.unit);
  }
  return new StatedCoordinates(axes.geographic, rowId, earth.primeMeridian);
}

const bearsOut = (stated: StatedCoordinates, locator: GridLocator): boolean =>
  agrees(locator, (row, column) => {
    const { lat, lon } = stated.over({ row, column, rows: 1, columns: 1 });
    return { lat: lat[0], lon: lon[0] };
  });

/** `given` is the user's coordinate system. */
export function placementOf(axes: Axes, rowId: number, given: CrsTerms | undefined): Placement {
  const sources = sourcesOf(axes, given);
  let stated: StatedCoordinates | undefined;
  const place = (): OnAxes => {
    const own = (stated = statedOf(axes, rowId, sources));
    if (own?.areAxes) {
      const [y, x] = [own.read("lat"), own.read("lon")];
      const rows = own.latByRows ? "y" : "x";
      return onAxes(createProjection({ system: "geographic" }), { x, y, rows });
    }
    // Beside a map with another prime meridian, longitudes may count from either.
    const forms = own?.primeMeridian
      ? [own, new StatedCoordinates(axes.geographic!, rowId)]
      : [own];
    const confirms = (locator: GridLocator): boolean => {
      const form = forms.find((each) => bearsOut(each!, locator));
      stated = form ?? own;
      return form !== undefined;
    };
    const { projected } = axes;
    const found =
      projected &&
      placeProjected(sources, (reading) => onMap(projected, rowId, reading), own && confirms);
    if (found) return found;
    if (own) throw new RangeError("each pixel has coordinates of its own");
    const hint = projected ? "; give its coordinate system with --crs (the crs option)" : "";
    throw new RangeError(`the file does not say where it is${hint}`);
  };
  const found = attempt(place);
  const { locator, problem } =
    found instanceof RangeError ? { locator: undefined, problem: found.message } : found;
  const { datum } = sources.earth;
  return { locator, stated, datum, problem: problem && `No transform: ${problem}` };
}
