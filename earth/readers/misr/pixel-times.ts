// When Level 1B2 saw a place. Each half of a block has a polynomial from its 275 m pixels to the
// camera's own lines, which follow a reference time at a steady rate.
import * as hdf from "misr-bindgen/hdfeos";
import { BLOCKS, ORIGIN, blockAt, blockBox, ontoMap } from "../../paths/index.js";
import type { LatLon } from "../../projection/index.js";
import { bytesOf, viewAs } from "../arrays.js";
import { ReaderError, required } from "../errors.js";
import { datatypeOfCode, disposing } from "../hdfeos/values.js";
import { span } from "../tiling.js";
import { parseTime } from "../time.js";
import type { NumberArray } from "../types.js";
import type { MisrGeometry } from "./geometry.js";

const TABLE = "PerBlockMetadataRad";
const PIXEL_METRES = 275;
const LINE_MILLISECONDS = 40.8;
const TERMS = 6;
/** No sound polynomial strays this far from its reference time. */
const DAY = 86_400_000;
/** The midnights that a leap second came before, since Terra's launch. */
const LEAPS = ["2006-01-01", "2009-01-01", "2012-07-01", "2015-07-01", "2017-01-01"].map(
  Date.parse,
);

interface Half {
  readonly referenceTime: string;
  readonly startLine: number;
  readonly lines: number;
  readonly centre: { readonly line: number; readonly sample: number };
  readonly coefficients: NumberArray;
}

/** Each record's values of every column, by the column's name. */
function readTable(table: hdf.Table): (name: string, record: number) => NumberArray | undefined {
  const records = Math.min(BLOCKS, hdf.countRecords(table));
  const columns = new Map<string, NumberArray>();
  for (const index of records > 0 ? span(0, hdf.countColumns(table) - 1) : []) {
    const [name, datatype] = [
      hdf.columnName(table, index),
      datatypeOfCode(hdf.columnType(table, index)),
    ];
    if (!datatype || !name.includes("transform")) continue;
    hdf.selectColumns(table, name);
    hdf.seekRecord(table, 0);
    const bytes = hdf.readRecords(table, records);
    if (bytes.length % bytesOf(datatype) === 0) columns.set(name, viewAs(bytes, datatype));
  }
  return (name, record) => {
    const values = columns.get(name);
    const width = (values?.length ?? 0) / records;
    return record < records ? values?.subarray(record * width, (record + 1) * width) : undefined;
  };
}

/** The halves that have a polynomial, for each block from the first. */
function readHalves(table: hdf.Table): Half[][] | undefined {
  const valuesOf = readTable(table);
  if (!valuesOf("number_transform", 0)) return undefined;
  return span(0, BLOCKS - 1).map((record) => {
    const [time, start, lines, coefficients, x, y] = [
      ...["ref_time", "start_line", "number_line", "coeff_line", "som_ctr.x", "som_ctr.y"],
    ].map((name) => valuesOf(`transform.${name}`, record) ?? new Float64Array());
    if (!(valuesOf("number_transform", record)?.[0] ?? 0)) return [];
    const text = String.fromCharCode(...time);
    const width = text.length / 2;
    return [0, 1]
      .map((half) => ({
        referenceTime: text.slice(half * width, (half + 1) * width).split("\0")[0],
        startLine: start[half],
        lines: lines[half],
        centre: { line: x[half], sample: y[half] },
        coefficients: coefficients.subarray(half * TERMS, (half + 1) * TERMS),
      }))
      .filter((half) => half.lines > 0);
  });
}

/** A `Date` has no leap seconds, so one that passes takes a second off, and repeats the one before. */
function later(from: number, milliseconds: number): number {
  const plain = from + milliseconds;
  const forward = LEAPS.filter((leap) => from < leap && plain >= leap).length;
  const back = LEAPS.filter((leap) => from >= leap && plain < leap - 1000).length;
  return plain + 1000 * (back - forward);
}

export class PixelTimes {
  #halves?: Half[][];

  constructor(readonly file: string) {}

  /** Undefined for a place that is off the grid, or in a block that the camera did not see. */
  at(geometry: MisrGeometry, place: LatLon): Date | undefined {
    const halves = (this.#halves ??= this.#read());
    const point = ontoMap(geometry.transform.projection, place);
    if (!geometry.pixelAt(point)) return undefined;
    const block = blockAt(point);
    if (block === undefined) return undefined;
    const line = (point.x - ORIGIN.x) / PIXEL_METRES - 0.5;
    const sample = (point.y - blockBox(block).y[0]) / PIXEL_METRES - 0.5;
    // The first line's pixels start half a line early. Its centre may come back a little short.
    const half =
      halves[block - 1].findLast(({ startLine }) => line >= startLine - 1e-3) ??
      halves[block - 1].at(0);
    if (!half || line < half.startLine - 0.5 || line > half.startLine + half.lines)
      return undefined;

    const [down, across] = [line - half.centre.line, sample - half.centre.sample];
    const terms = [1, down, across, across ** 2, down * across, across ** 3];
    const lines = terms.reduce((sum, term, at) => sum + term * half.coefficients[at], 0);
    // A Date would round the reference time's microseconds before the sum.
    const [, whole, fraction = 0] = /^([^.]*)(\.\d+)?Z?\s*$/.exec(half.referenceTime) ?? [];
    const reference = parseTime(whole)?.getTime();
    const elapsed = Number(fraction) * 1000 + lines * LINE_MILLISECONDS;
    if (reference !== undefined && Math.abs(elapsed) < DAY)
      return new Date(Math.round(later(reference, elapsed)));
    throw new ReaderError("DAMAGED", `${this.file} has no usable times for block ${block}`);
  }

  #read(): Half[][] {
    const halves = required(this.file, "its pixel times", () =>
      disposing(hdf.openTableFile(this.file), (file) => {
        const reference = hdf.findTable(file, TABLE);
        return reference > 0 ? readHalves(hdf.attachTable(file, reference, "r")) : undefined;
      }),
    );
    if (halves) return halves;
    throw new ReaderError("NO_TIME", `${this.file} has no pixel times; Level 1B2 granules do`);
  }
}
