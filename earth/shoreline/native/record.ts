import { levelName, type LevelName } from "../levels.js";
import { invalid, isLatitude, isLongitude, POINT_BYTES, readHeader } from "./header.js";
import type { Layout } from "./header.js";
import type { ByteSource } from "./source.js";

/** One polygon or line of a native GSHHG file. Angles are in degrees, areas in km². */
export interface GshhsRecord {
  /** Unique within the file. */
  readonly id: number;
  /** Coasts are polygons; borders and rivers are lines. */
  readonly geometry: "Polygon" | "Line";
  /** `[[west, south], [east, north]]`. */
  readonly boundingBox: readonly [readonly [number, number], readonly [number, number]];
  /** Longitudes without jumps, so a record that crosses the antimeridian goes past 180. */
  readonly lon: Float64Array;
  readonly lat: Float64Array;
  readonly south: number;
  readonly north: number;
  /** From −180 up to 180. */
  readonly west: number;
  /** Never less than `west`. */
  readonly east: number;
  readonly area: number;
  /** For a coast 1 to 6, as `levelString` says; for a border or river, its class. */
  readonly level: number;
  /** Empty for borders and rivers. */
  readonly levelString: LevelName | "";
  readonly numPoints: number;
  /** Null for versions 1 and 2. */
  readonly formatVersion: number | null;
  /** CIA World Data Bank II, or World Vector Shorelines. */
  readonly source: "WDBII" | "WVS";
  readonly crossesGreenwich: boolean;
  /** A wide stretch of river, stored as a lake. From version 7. */
  readonly riverLake?: boolean;
  /** The area at full resolution. From version 7. */
  readonly areaFull?: number;
  /** The id of the enclosing polygon, or −1. From version 7. */
  readonly container?: number;
  /** The id of this polygon at full resolution, or −1. From version 7. */
  readonly ancestor?: number;
  /** From version 9. */
  readonly crossesDateline?: boolean;
}

const TURN = 360e6;

export function readRecord(source: ByteSource, layout: Layout, offset: number): GshhsRecord {
  const header = readHeader(source, layout, offset);
  const first = offset + layout.headerBytes;
  const view = source.read(first, header.points * POINT_BYTES);
  const shift = -TURN * Math.floor(header.west / TURN + 0.5);
  const middle = (header.west + header.east) / 2;
  const lon = new Float64Array(header.points);
  const lat = new Float64Array(header.points);
  for (let i = 0; i < header.points; i++) {
    let x = view.getInt32(i * POINT_BYTES);
    const y = view.getInt32(i * POINT_BYTES + 4);
    if (!isLongitude(x) || !isLatitude(y)) {
      const point = `a point off the globe (longitude ${x / 1e6}, latitude ${y / 1e6})`;
      throw invalid(source, first + i * POINT_BYTES, point);
    }
    // Points are stored from 0 to 360 even when the header's limits are not.
    if (x < header.west || x > header.east) x += TURN * Math.round((middle - x) / TURN);
    lon[i] = (x + shift) / 1e6;
    lat[i] = y / 1e6;
  }
  const [west, east] = [(header.west + shift) / 1e6, (header.east + shift) / 1e6];
  const [south, north] = [header.south / 1e6, header.north / 1e6];
  return {
    id: header.id,
    geometry: layout.geometry,
    boundingBox: [
      [west, south],
      [east, north],
    ],
    lon,
    lat,
    south,
    north,
    west,
    east,
    area: header.area,
    level: header.level,
    levelString: layout.geometry === "Line" ? "" : levelName(header.level),
    numPoints: header.points,
    formatVersion: layout.version,
    source: header.source,
    crossesGreenwich: header.crossesGreenwich,
    ...header.since7,
    ...header.since9,
  };
}

/** Every record in turn, with its byte offset. */
export function* scan(source: ByteSource, layout: Layout): Generator<[GshhsRecord, number]> {
  for (let offset = 0; offset < source.size;) {
    const record = readRecord(source, layout, offset);
    yield [record, offset];
    offset += layout.headerBytes + record.numPoints * POINT_BYTES;
  }
}

export type Reach = readonly [west: number, east: number, south: number, north: number];

/** The header's limits, widened where points lie outside them, as some do from version 7. */
export function reachOf({ west, east, south, north, lon, lat }: GshhsRecord): Reach {
  for (let i = 0; i < lon.length; i++) {
    west = Math.min(west, lon[i]);
    east = Math.max(east, lon[i]);
    south = Math.min(south, lat[i]);
    north = Math.max(north, lat[i]);
  }
  return [west, east, south, north];
}
