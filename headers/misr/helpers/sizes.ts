import { totalmem } from "node:os";
import { arrayTypes, makeBuffer, type Buffer2D, type BufferClass } from "./types.js";

export const INT_MAX = 2 ** 31 - 1;
const ROW_POINTER = 8;

/** Refuses a result that the toolkit's `int` arithmetic, or this machine, cannot hold. */
export function checkSize(what: string, shape: readonly number[], bytesEach: number): void {
  const count = shape.reduce((product, length) => product * length, 1);
  const describe = (): string => `${what} would be ${shape.join(" by ")} elements`;
  if (!(count <= INT_MAX && (count / shape[0]) * bytesEach <= INT_MAX)) {
    throw new RangeError(`${describe()}, which overflows the toolkit's 32-bit sizes`);
  }
  // Linux grants such memory, and then kills the process that touches it.
  const bytes = count * bytesEach + (count / shape[shape.length - 1]) * ROW_POINTER;
  if (bytes > 2 ** 30 && bytes > Math.min(totalmem(), process.constrainedMemory() || Infinity)) {
    throw new RangeError(`${describe()}, which needs more memory than this process can have`);
  }
}

function checkNoZero(what: string, shape: readonly number[]): void {
  if (shape.includes(0)) {
    throw new RangeError(`${what} must not be empty; got the shape ${shape.join(" by ")}`);
  }
}

export function checkNotEmpty(buffer: Buffer2D, name: string): void {
  checkNoZero(name, [buffer.nline, buffer.nsample]);
}

export function checkAllocation(datatype: number, ...shape: number[]): void {
  if (shape.some((length) => length < 0)) return; // The toolkit reports this.
  checkNoZero("the buffer", shape);
  checkSize("the buffer", shape, arrayTypes[datatype].BYTES_PER_ELEMENT);
}

export function checkCoefficientAllocation(nline: number, nsample: number): void {
  // Three floats and a mask.
  if (nline > 0 && nsample > 0) checkSize("the coefficients", [nline, nsample], 13);
}

export function checkUpsampling(mask: Buffer2D, factor: number): void {
  if (factor < 1 || mask.data.length === 0) return;
  checkSize("the result", [mask.nline * factor, mask.nsample * factor], 1);
}

export function checkGeoGrid(
  north: number,
  west: number,
  south: number,
  east: number,
  latCell: number,
  lonCell: number,
): void {
  const reported =
    north < south ||
    Math.min(latCell, lonCell) <= 0 ||
    Math.max(north, -south) > 90 ||
    Math.max(Math.abs(west), Math.abs(east)) > 180;
  if (reported) return;
  const width = west > east ? 360 + east - west : east - west;
  const shape = [(north - south) / latCell, width / lonCell].map((cells) => Math.floor(cells) + 1);
  checkSize("the grid", shape, 16);
}

/**
 * The toolkit's own import keeps a pointer to the array, which JavaScript may move or free.
 * A `DataBuffer` made here shares the array just the same, and safely.
 */
export function importBuffer<B>(
  type: BufferClass,
  nline: number,
  nsample: number,
  datatype: number,
  data: unknown,
): B {
  checkNoZero("the buffer", [nline, nsample]);
  return makeBuffer(type, data, [nline, nsample], datatype);
}
