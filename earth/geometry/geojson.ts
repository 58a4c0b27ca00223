import { checkOptions } from "../support/checks.js";
import { cutLine, cutPolygon } from "./antimeridian.js";
import { GeometryCollection, type GeometryMember } from "./collection.js";
import type { GeometryKind } from "./figure.js";
import { readJsonText } from "./json-text.js";
import { Geometry } from "./geometry.js";
import type { GeometryLabel } from "./label.js";
import { checkedPart } from "./normalize.js";
import type { Part } from "./path.js";

/** Options for reading GeoJSON. */
export interface FromGeoJSONOptions {
  /**
   * RFC 7946 takes an edge from 170 to −170 to go by way of Greenwich. Set this for a file that
   * crosses the antimeridian without being cut there.
   */
  readonly shortEdges?: boolean;
}

type Json = Record<string, unknown>;

const KINDS = new Map<unknown, GeometryKind>([
  ["Point", "point"],
  ["LineString", "line"],
  ["Polygon", "polygon"],
]);

/** Reads a GeoJSON file in UTF-8 or UTF-16. */
export function readGeoJSON(file: string, options: FromGeoJSONOptions = {}): GeometryCollection {
  const text = readJsonText(file);
  try {
    return fromGeoJSON(JSON.parse(text), options);
  } catch (cause) {
    const { message } = cause as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const line = position ? `:${text.slice(0, Number(position)).split("\n").length}` : "";
    const what = cause instanceof SyntaxError ? "not valid JSON: " : "";
    throw new TypeError(`${file}${line}: ${what}${message}`, { cause });
  }
}

/** Takes any GeoJSON object. Each feature becomes a member; heights are not kept. */
export function fromGeoJSON(json: unknown, options: FromGeoJSONOptions = {}): GeometryCollection {
  checkOptions(options, ["shortEdges"]);
  const member = readMember(json, "GeoJSON", {}, options);
  const isList = (json as Json).type === "FeatureCollection";
  return isList ? (member as GeometryCollection) : new GeometryCollection([member]);
}

function readMember(
  json: unknown,
  where: string,
  label: GeometryLabel,
  options: FromGeoJSONOptions,
): GeometryMember {
  if (typeof json !== "object" || json === null || !("type" in json)) {
    throw new TypeError(`${where} must be an object with a type`);
  }
  const node = json as Json;
  checkCrs(node, where);
  const members = (key: string): GeometryMember[] =>
    list(node[key], `${where}.${key}`).map((item, i) =>
      readMember(item, `${where}.${key}[${i}]`, {}, options),
    );
  if (node.type === "FeatureCollection") {
    const name = typeof node.name === "string" ? node.name : undefined;
    return new GeometryCollection(members("features"), { name });
  }
  if (node.type === "GeometryCollection")
    return new GeometryCollection(members("geometries"), label);
  if (node.type !== "Feature") return readGeometry(node, where, label, options);
  const { properties = null } = node;
  if (typeof properties !== "object" || Array.isArray(properties)) {
    throw new TypeError(`${where}.properties must be an object or null`);
  }
  if (node.geometry === null) return new Geometry("point", [], labelOf(node));
  return readMember(node.geometry, `${where}.geometry`, labelOf(node), options);
}

/** Files from before the RFC may be in metres, which must not pass for degrees. */
function checkCrs(node: Json, where: string): void {
  const crs = JSON.stringify(node.crs ?? null);
  if (crs !== "null" && !/CRS:?84"|EPSG:[\d.:]*(?<=:)4326"/i.test(crs)) {
    throw new RangeError(
      `${where} has the crs ${crs}; convert it to WGS 84 longitude and latitude`,
    );
  }
}

function labelOf(feature: Json): GeometryLabel {
  const properties = { ...(feature.properties as Json | null) };
  const name = typeof properties.name === "string" ? properties.name : undefined;
  const value = Number.isFinite(properties.value) ? (properties.value as number) : undefined;
  if (name !== undefined) delete properties.name;
  if (value !== undefined) delete properties.value;
  return { name, value, properties, id: (feature.id ?? undefined) as GeometryLabel["id"] };
}

function list(value: unknown, where: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new TypeError(`${where} must be an array`);
}

function readGeometry(
  node: Json,
  where: string,
  label: GeometryLabel,
  { shortEdges }: FromGeoJSONOptions,
): Geometry {
  const single = String(node.type).replace(/^Multi/, "");
  const kind = KINDS.get(single);
  if (!kind) throw new TypeError(`${where} has the unknown type ${JSON.stringify(node.type)}`);
  const coordinates = list(node.coordinates, `${where}.coordinates`);
  const multi = single !== node.type || coordinates.length === 0;
  const parts = (multi ? coordinates : [coordinates]).flatMap((item, i): Part[] => {
    const here = `${where}.coordinates${multi ? `[${i}]` : ""}`;
    const paths = kind === "polygon" ? list(item, here) : kind === "line" ? [item] : [[item]];
    const flat = paths.map((path) => list(path, here).flatMap((p) => position(p, here)));
    try {
      const part = checkedPart(kind, flat, true);
      if (!shortEdges || kind === "point") return [part];
      return kind === "line"
        ? cutLine(part[0], true).map((line) => [line])
        : cutPolygon(part, true);
    } catch (cause) {
      throw new RangeError(`${here}: ${(cause as Error).message}`, { cause });
    }
  });
  return new Geometry(kind, parts, label);
}

function position(value: unknown, where: string): number[] {
  if (Array.isArray(value) && typeof value[0] === "number" && typeof value[1] === "number") {
    return [value[0], value[1]];
  }
  const got = JSON.stringify(value)?.slice(0, 60);
  throw new TypeError(`${where}: a position must be [longitude, latitude], not ${got}`);
}
