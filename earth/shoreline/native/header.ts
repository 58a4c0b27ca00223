import { ShorelineError } from "../errors.js";
import { GROUNDING_LINE } from "../levels.js";
import type { ByteSource } from "./source.js";

/** What all records of one file share. */
export interface Layout {
  readonly headerBytes: 32 | 36 | 40 | 44;
  /** Null before version 3, when headers did not give it. */
  readonly version: number | null;
  readonly geometry: "Polygon" | "Line";
}

/** A record's header, with its limits still in microdegrees. */
export interface Header {
  readonly id: number;
  readonly points: number;
  readonly level: number;
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
  readonly area: number;
  readonly source: "WDBII" | "WVS";
  readonly crossesGreenwich: boolean;
  readonly since7?: { riverLake: boolean; areaFull: number; container: number; ancestor: number };
  readonly since9?: { crossesDateline: boolean };
}

export const POINT_BYTES = 8;
const MAX_LINE_LEVEL = 15;

export const isLatitude = (micro: number): boolean => Math.abs(micro) <= 90e6;
export const isLongitude = (micro: number): boolean => Math.abs(micro) <= 360e6;

export function invalid(source: ByteSource, offset: number, cause: string): ShorelineError {
  const verdict = offset === 0 ? "is not a native GSHHG file" : "is damaged";
  const text = `${source.label} ${verdict}: ${cause} at byte ${offset}`;
  return new ShorelineError("GSHHG_INVALID", text, offset);
}

function truncated(source: ByteSource, offset: number, need: string): ShorelineError {
  const text =
    `${source.label} is truncated or damaged: the record at byte ${offset} needs ${need}, ` +
    `but the file ends at byte ${source.size}`;
  return new ShorelineError("GSHHG_TRUNCATED", text, offset);
}

/** The files have no magic number: the first header tells the layout. */
export function detectLayout(source: ByteSource): Layout {
  // The shortest header with one point.
  if (source.size < 40) throw truncated(source, 0, "at least 40 bytes");
  const view = source.read(0, 40);
  const magic = String.fromCharCode(view.getUint8(1), view.getUint8(2), view.getUint8(3));
  if (magic === "HDF" || view.getUint32(0) >>> 8 === 0x434446) {
    throw invalid(source, 0, "openShoreline reads netCDF files; this has their signature");
  }
  // Borders and rivers have no area, and a coast file starts with its largest polygon.
  const geometry = view.getInt32(28) === 0 ? "Line" : "Polygon";
  const version = view.getUint8(10);
  if (version >= 7) return { headerBytes: 44, version, geometry };
  if (version >= 4) return { headerBytes: 32, version, geometry };
  if (view.getInt32(32) === 3) return { headerBytes: 40, version: 3, geometry };
  return { headerBytes: 36, version: null, geometry };
}

/** Reads and checks a header. After it, the points are known to lie within the file. */
export function readHeader(source: ByteSource, layout: Layout, offset: number): Header {
  const { headerBytes } = layout;
  if (offset + headerBytes > source.size) {
    throw truncated(source, offset, `a header of ${headerBytes} bytes`);
  }
  const view = source.read(offset, headerBytes);
  const header = decode(view, layout);
  const fault = findFault(header, view, layout);
  if (fault) throw invalid(source, offset, `${fault} in the header`);
  if (offset + headerBytes + header.points * POINT_BYTES > source.size) {
    throw truncated(source, offset, `${header.points} points`);
  }
  return header;
}

function decode(view: DataView, { headerBytes, version }: Layout): Header {
  const flag = view.getInt32(8);
  const packed = headerBytes === 32 || headerBytes === 44;
  const since9 = (version ?? 0) >= 9;
  const unitsPerKm2 = since9 ? 10 ** (flag >>> 26) : 10;
  const greenwich = packed ? flag >> 16 : view.getInt16(headerBytes - 4);
  const source = packed ? flag >> 24 : view.getInt16(headerBytes - 2);
  return {
    id: view.getInt32(0),
    points: view.getInt32(4),
    level: packed ? flag & 255 : flag,
    west: view.getInt32(12),
    east: view.getInt32(16),
    south: view.getInt32(20),
    north: view.getInt32(24),
    area: view.getInt32(28) / unitsPerKm2,
    source: source & 1 ? "WVS" : "WDBII",
    crossesGreenwich: (greenwich & 1) === 1,
    since7:
      headerBytes === 44
        ? {
            riverLake: ((flag >> 25) & 1) === 1,
            areaFull: view.getInt32(32) / unitsPerKm2,
            container: view.getInt32(36),
            ancestor: view.getInt32(40),
          }
        : undefined,
    since9: since9 ? { crossesDateline: (greenwich & 2) === 2 } : undefined,
  };
}

function findFault(header: Header, view: DataView, layout: Layout): string | undefined {
  const { id, points, level, west, east, south, north } = header;
  const [lowest, highest] = layout.geometry === "Line" ? [0, MAX_LINE_LEVEL] : [1, GROUNDING_LINE];
  const version = layout.headerBytes === 40 ? view.getInt32(32) : view.getUint8(10);
  if (id < 0) return `an id of ${id}`;
  if (points < 1) return `a point count of ${points}`;
  if (level < lowest || level > highest) return `a level of ${level}`;
  if (version !== (layout.version ?? 0)) return `an unexpected version, ${version},`;
  if (!isLatitude(south) || !isLatitude(north) || south > north) {
    return `latitudes from ${south / 1e6} to ${north / 1e6}`;
  }
  if (!isLongitude(west) || !isLongitude(east) || west > east) {
    return `longitudes from ${west / 1e6} to ${east / 1e6}`;
  }
  return undefined;
}
