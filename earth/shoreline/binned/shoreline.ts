import { dirname } from "node:path";
import { GeometryCollection } from "../../geometry/collection.js";
import { Geometry } from "../../geometry/geometry.js";
import { checkLatLon } from "../../geometry/inputs.js";
import type { GeometryLabel } from "../../geometry/label.js";
import type { Path } from "../../geometry/path.js";
import type { Bounds } from "../../grid/index.js";
import type { LatLon } from "../../projection/index.js";
import { checkAntarctica, levelName, type Antarctica } from "../levels.js";
import { checkOptions, checkWithin } from "../../support/checks.js";
import { moved } from "./bins.js";
import { Coast, type CoastFilter, type Shore } from "./coast.js";
import { BinnedFile } from "./file.js";
import { LevelFinder } from "./level-finder.js";
import { findFile, type Dataset, type ShorelineResolution } from "./locate.js";

/** An inclusive range of levels. */
export interface LevelRange {
  readonly minLevel?: number;
  readonly maxLevel?: number;
}

/** Options of `openShoreline`. The filters apply to `levelAt`, `lines` and `polygons` alike. */
export interface ShorelineOptions extends LevelRange {
  /** Default `"low"`. */
  readonly resolution?: ShorelineResolution;
  /** Where the `binned_*.nc` files are. Default: `GSHHG_DIR`, else where packages put them. */
  readonly folder?: string;
  /** Leave out polygons smaller than this, in km². */
  readonly minArea?: number;
  /** Default `"ice-front"`. */
  readonly antarctica?: Antarctica;
  /** Whether wide stretches of river count as lakes. Default true. */
  readonly riverLakes?: boolean;
}

/** GMT's binned shorelines, borders and rivers at one resolution. Bins are read as needed. */
export class Shoreline implements Disposable {
  readonly resolution: ShorelineResolution;
  /** The coast file. */
  readonly file: string;
  /** The side of a bin, in degrees. */
  readonly binSize: number;
  /** The number of bins on the globe. */
  readonly binCount: number;
  readonly #files = new Map<Dataset, BinnedFile>();
  #finder?: LevelFinder;

  constructor(options: ShorelineOptions = {}) {
    const filter = filterOf(options);
    this.resolution = options.resolution ?? "low";
    this.file = findFile("GSHHS", this.resolution, options.folder);
    const file = new BinnedFile(this.file);
    this.#files.set("GSHHS", file);
    this.binSize = file.grid.size;
    this.binCount = file.grid.rows * file.grid.columns;
    try {
      this.#finder = new LevelFinder(new Coast(file, filter));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** 0 ocean, 1 land, 2 lake, 3 island in a lake, 4 pond on such an island. */
  levelAt(place: LatLon): number {
    const { lat, lon } = checkLatLon(place, "place");
    return this.#open.levelAt(lat, lon);
  }

  /** The number of the bin that holds a place. */
  binAt(place: LatLon): number {
    const { lat, lon } = checkLatLon(place, "place");
    return this.#open.coast.file.grid.locate(lat, lon).bin;
  }

  /** The numbers of the bins that cover an area, in order. */
  binsIn(area?: Bounds): number[] {
    const { grid } = this.#open.coast.file;
    const bins = grid.blocks(area).flatMap((block) => grid.binsOf(block).map(({ bin }) => bin));
    return bins.sort((a, b) => a - b);
  }

  /** The shores in the bins that cover an area, each with the inside of its polygon on the left. */
  lines(area?: Bounds): GeometryCollection {
    const { coast } = this.#open;
    return linesOf(coast.file, area, (bin) =>
      coast.segments(bin).map(({ shore, points }) => ({ points, label: labelOf(shore) })),
    );
  }

  /**
   * The shores in the bins that cover an area, joined across bins and closed along the outer bins'
   * edges. A lake is a polygon on top of its land, and comes after it.
   */
  polygons(area?: Bounds): GeometryCollection {
    const { coast } = this.#open;
    const { grid } = coast.file;
    const byId = new Map<number, { shore: Shore; parts: Path[][] }>();
    for (const block of grid.blocks(area)) {
      for (const { shore, parts } of coast.polygons(grid.binsOf(block), block.across, block.up)) {
        const rings = parts.filter(([outer]) => outer.length >= 8);
        const placed = rings.map((part) => part.map((ring) => grid.toDegrees(ring, block)));
        byId.set(shore.id, { shore, parts: [...(byId.get(shore.id)?.parts ?? []), ...placed] });
      }
    }
    return new GeometryCollection(
      [...byId.values()]
        .filter(({ parts }) => parts.length > 0)
        .sort((a, b) => a.shore.level - b.shore.level || a.shore.id - b.shore.id)
        .map(({ shore, parts }) => new Geometry("polygon", parts, labelOf(shore))),
    );
  }

  /** Borders in the bins that cover an area: 1 national, 2 internal, 3 marine. */
  borders(area?: Bounds, levels: LevelRange = {}): GeometryCollection {
    return this.#classed("border", area, levels);
  }

  /** Rivers in the bins that cover an area: 0 to 4 permanent, 5 to 7 intermittent, 8 to 10 canals. */
  rivers(area?: Bounds, levels: LevelRange = {}): GeometryCollection {
    return this.#classed("river", area, levels);
  }

  /** Closes the files. */
  dispose(): void {
    this.#finder = undefined;
    this.#files.forEach((file) => file.close());
    this.#files.clear();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  get #open(): LevelFinder {
    if (!this.#finder) throw new Error(`the shoreline of ${this.file} has been disposed of`);
    return this.#finder;
  }

  #classed(dataset: Dataset, area: Bounds | undefined, levels: LevelRange): GeometryCollection {
    checkOptions(levels, ["minLevel", "maxLevel"]);
    const { minLevel, maxLevel } = checkLevels(levels, 10);
    const folder = dirname(this.#open.coast.file.path);
    const file =
      this.#files.get(dataset) ?? new BinnedFile(findFile(dataset, this.resolution, folder));
    this.#files.set(dataset, file);
    return linesOf(file, area, (bin) => {
      const classes = file.perSegment("Hierarchial_level_of_a_segment", bin);
      return file
        .points(bin, file.perSegment("N_points_for_a_segment", bin))
        .map((points, i) => ({ points, label: { name: dataset, value: classes[i] } }))
        .filter(({ label }) => label.value >= minLevel && label.value <= maxLevel);
    });
  }
}

/** Opens GMT's binned GSHHG files. Needs the netCDF library. */
export function openShoreline(options: ShorelineOptions = {}): Shoreline {
  return new Shoreline(options);
}

function filterOf(options: ShorelineOptions): CoastFilter {
  const known = ["resolution", "folder", "minArea", "antarctica", "riverLakes"] as const;
  checkOptions(options, [...known, "minLevel", "maxLevel"]);
  const { riverLakes = true } = options;
  if (typeof riverLakes !== "boolean") throw new TypeError("riverLakes must be true or false");
  return {
    ...checkLevels(options, 4),
    minArea: checkWithin(options.minArea ?? 0, "minArea", 0),
    antarctica: checkAntarctica(options.antarctica),
    riverLakes,
  };
}

function checkLevels(range: LevelRange, highest: number): Required<LevelRange> {
  const minLevel = checkWithin(range.minLevel ?? 0, "minLevel", 0, highest);
  return {
    minLevel,
    maxLevel: checkWithin(range.maxLevel ?? highest, "maxLevel", minLevel, highest),
  };
}

function labelOf({ id, level, area, riverLake }: Shore): GeometryLabel {
  return { id, name: levelName(level), value: level, properties: { area, riverLake } };
}

function linesOf(
  { grid }: BinnedFile,
  area: Bounds | undefined,
  read: (bin: number) => { points: Path; label: GeometryLabel }[],
): GeometryCollection {
  const lines = new GeometryCollection();
  for (const block of grid.blocks(area)) {
    for (const placed of grid.binsOf(block)) {
      for (const { points, label } of read(placed.bin)) {
        lines.add(new Geometry("line", [[grid.toDegrees(moved(points, placed), block)]], label));
      }
    }
  }
  return lines;
}
