import * as netcdf from "misr-bindgen/netcdf";
import type { Path } from "../../geometry/path.js";
import { ShorelineError } from "../errors.js";
import { BinGrid } from "./bins.js";

/** Bins are mostly read in order, and a call of the library costs as much as thousands of values. */
const READ_AHEAD = 8192;

/** What coast, border and river files share: bins that hold segments that hold points. */
export class BinnedFile {
  readonly grid: BinGrid;
  readonly #handle: ReturnType<typeof netcdf.open>;
  readonly #variables = new Map<string, number>();
  /** The stretch of each variable that was read last. */
  readonly #buffers = new Map<string, { from: number; values: Int32Array }>();
  readonly #firstSegment: Int32Array;
  readonly #segmentCount: Int32Array;
  readonly #totals: { segments: number; points: number };

  constructor(readonly path: string) {
    this.#handle = this.#attempt("it", () => netcdf.open(path, netcdf.NC_NOWRITE));
    try {
      const [minutes] = this.ints("Bin_size_in_minutes", 0, 1);
      const [bins] = this.ints("N_bins_in_file", 0, 1);
      this.grid = new BinGrid(minutes / 60);
      if (!(minutes > 0) || 10800 % minutes || bins !== this.grid.rows * this.grid.columns) {
        throw this.invalid(`${bins} bins of ${minutes} minutes do not tile the globe`);
      }
      this.#firstSegment = this.ints("Id_of_first_segment_in_a_bin", 0, bins);
      this.#segmentCount = this.ints("N_segments_in_a_bin", 0, bins);
      const [segments, points] = ["segments", "points"].map(
        (n) => this.ints(`N_${n}_in_file`, 0, 1)[0],
      );
      this.#totals = { segments, points };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  invalid(cause: string, options?: ErrorOptions): ShorelineError {
    const text = `${this.path} is damaged, or is not a binned GSHHG file: ${cause}`;
    return new ShorelineError("GSHHG_INVALID", text, undefined, options);
  }

  has(name: string): boolean {
    try {
      this.#variable(name);
      return true;
    } catch (error) {
      if (error instanceof netcdf.NetcdfError && error.code === "NC_ENOTVAR") return false;
      throw error;
    }
  }

  ints(name: string, start = 0, count?: number): Int32Array {
    return this.#attempt(name, () =>
      count === undefined
        ? netcdf.getVarInt(this.#handle, this.#variable(name))
        : netcdf.getVaraInt(this.#handle, this.#variable(name), [start], [count]),
    );
  }

  doubles(name: string): Float64Array {
    return this.#attempt(name, () => netcdf.getVarDouble(this.#handle, this.#variable(name)));
  }

  /** The value of a variable for each segment of a bin. */
  perSegment(name: string, bin: number): Int32Array {
    const [first, count] = [this.#firstSegment[bin], this.#segmentCount[bin]];
    if (count === 0) return new Int32Array(0);
    if (first < 0 || count < 0 || first + count > this.#totals.segments) {
      throw this.invalid(`bin ${bin} claims ${count} segments from number ${first}`);
    }
    return this.#buffered(name, first, count, this.#totals.segments);
  }

  /** The points of each segment of a bin, given how many each has. */
  points(bin: number, counts: Int32Array): Path[] {
    if (counts.length === 0) return [];
    const starts = this.perSegment("Id_of_first_point_in_a_segment", bin);
    let [from, to] = [Infinity, 0];
    starts.forEach((start, i) => {
      if (start < 0 || counts[i] < 2 || start + counts[i] > this.#totals.points) {
        throw this.invalid(
          `a segment of bin ${bin} claims ${counts[i]} points from number ${start}`,
        );
      }
      from = Math.min(from, start);
      to = Math.max(to, start + counts[i]);
    });
    const { points } = this.#totals;
    const xs = this.#buffered("Relative_longitude_from_SW_corner_of_bin", from, to - from, points);
    const ys = this.#buffered("Relative_latitude_from_SW_corner_of_bin", from, to - from, points);
    const all = new Float64Array(2 * xs.length);
    for (let i = 0; i < xs.length; i++) {
      // Typed as short, but unsigned.
      all[2 * i] = xs[i] & 0xffff;
      all[2 * i + 1] = ys[i] & 0xffff;
    }
    const { buffer } = all;
    const paths: Path[] = [];
    for (let i = 0; i < starts.length; i++) {
      paths.push(new Float64Array(buffer, 16 * (starts[i] - from), 2 * counts[i]));
    }
    return paths;
  }

  close(): void {
    netcdf.close(this.#handle);
  }

  /** A view of part of a variable of `total` values, which the caller must not change. */
  #buffered(name: string, start: number, count: number, total: number): Int32Array {
    let held = this.#buffers.get(name);
    if (!held || start < held.from || start + count > held.from + held.values.length) {
      const from = start - (start % READ_AHEAD);
      const to = Math.min(total, READ_AHEAD * Math.ceil((start + count) / READ_AHEAD));
      this.#buffers.set(name, (held = { from, values: this.ints(name, from, to - from) }));
    }
    return held.values.subarray(start - held.from, start - held.from + count);
  }

  #variable(name: string): number {
    if (!this.#variables.has(name)) this.#variables.set(name, netcdf.inqVarid(this.#handle, name));
    return this.#variables.get(name)!;
  }

  #attempt<T>(what: string, read: () => T): T {
    try {
      return read();
    } catch (cause) {
      if (!(cause instanceof netcdf.NetcdfError || cause instanceof RangeError)) throw cause;
      throw this.invalid(`cannot read ${what} (${cause.message})`, { cause });
    }
  }
}
