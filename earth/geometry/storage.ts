import { gunzipSync, gzipSync } from "node:zlib";
import { createProjection, type GctpProjectionOptions } from "../projection/index.js";
import { checkInteger, checkOptions } from "../support/checks.js";
import { GeometryCollection, type GeometryMember } from "./collection.js";
import type { GeometryKind } from "./figure.js";
import { Geometry } from "./geometry.js";
import type { GeometryLabel } from "./label.js";
import { concat } from "./path.js";

// The magic and a format byte, then one gzip stream: the length of a JSON outline, the outline,
// and the coordinates as little-endian doubles with their bytes grouped by significance.
const MAGIC = "MISRGEOM";
const FORMAT = 1;

interface Node extends GeometryLabel {
  readonly kind?: GeometryKind;
  /** How many numbers each path of each part has. */
  readonly lengths?: number[][];
  readonly members?: Node[];
}

interface Outline {
  readonly root: Node;
  readonly projection?: GctpProjectionOptions;
  /** When set, each number is a whole count of steps of 10^−decimals from the point before. */
  readonly decimals?: number;
}

/** Options of `packGeometry`. */
export interface PackGeometryOptions {
  /** Round coordinates to this many decimal places, 0 to 9, for a smaller result. Default: exact. */
  readonly decimals?: number;
}

/** A geometry or a collection as compact bytes, with its nesting, labels and projection. */
export function packGeometry(
  member: GeometryMember,
  options: PackGeometryOptions = {},
): Uint8Array {
  checkOptions(options, ["decimals"]);
  const { decimals } = options;
  const geometries = member instanceof Geometry ? [member] : member.geometries();
  let numbers = concat(geometries.flatMap((geometry) => geometry.parts.flat()));
  if (decimals !== undefined) {
    checkInteger(decimals, "decimals", 0, 9);
    const steps = numbers.map((value) => Math.round(value * 10 ** decimals));
    numbers = steps.map((step, i) => step - (steps[i - 2] ?? 0));
  }
  const outline: Outline = {
    root: nodeOf(member),
    projection: member.projection?.toJSON(),
    decimals,
  };
  const json = Buffer.from(JSON.stringify(outline));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(json.length);
  const doubles = Buffer.alloc(8 * numbers.length);
  numbers.forEach((value, i) => doubles.writeDoubleLE(value, 8 * i));
  const body = gzipSync(Buffer.concat([length, json, transposed(doubles, 8)]), { level: 9 });
  return Buffer.concat([Buffer.from(MAGIC), Buffer.of(FORMAT), body]);
}

/** The geometry or collection that `packGeometry` stored. */
export function unpackGeometry(bytes: Uint8Array): GeometryMember {
  const body = unwrap(Buffer.from(bytes));
  const end = 4 + body.readUInt32LE(0);
  const outline = JSON.parse(body.toString("utf8", 4, end)) as Outline;
  const count = (body.length - end) / 8;
  const doubles = transposed(body.subarray(end), count);
  let numbers = Float64Array.from({ length: count }, (_, i) => doubles.readDoubleLE(8 * i));
  const { decimals } = outline;
  if (decimals !== undefined) {
    for (let i = 2; i < count; i++) numbers[i] += numbers[i - 2];
    numbers = numbers.map((steps) => steps / 10 ** decimals);
  }
  const projection = outline.projection && createProjection(outline.projection);
  let at = 0;
  const build = ({ kind, lengths, members, ...label }: Node): GeometryMember => {
    if (members) return new GeometryCollection(members.map(build), { ...label, projection });
    const parts = lengths!.map((part) => part.map((n) => numbers.subarray(at, (at += n))));
    return new Geometry(kind!, parts, { ...label, projection });
  };
  return build(outline.root);
}

function unwrap(bytes: Buffer): Buffer {
  if (bytes.length <= MAGIC.length || bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) {
    throw new TypeError("these bytes did not come from packGeometry");
  }
  if (bytes[MAGIC.length] !== FORMAT) {
    throw new RangeError(
      `packed geometry has format ${bytes[MAGIC.length]}; this version reads ${FORMAT}`,
    );
  }
  try {
    return gunzipSync(bytes.subarray(MAGIC.length + 1));
  } catch (cause) {
    throw new RangeError(`packed geometry is truncated or damaged: ${(cause as Error).message}`, {
      cause,
    });
  }
}

function nodeOf(member: GeometryMember): Node {
  const { name, value, id, properties } = member;
  const label = { name, value, id, properties };
  if (!(member instanceof Geometry)) return { ...label, members: [...member].map(nodeOf) };
  const lengths = member.parts.map((part) => part.map((path) => path.length));
  return { ...label, kind: member.kind, lengths };
}

/** Neighbouring numbers share their high bytes, which compress well once they are side by side. */
function transposed(bytes: Buffer, columns: number): Buffer {
  const rows = bytes.length / columns;
  const out = Buffer.alloc(bytes.length);
  bytes.forEach((byte, i) => (out[(i % columns) * rows + Math.floor(i / columns)] = byte));
  return out;
}
