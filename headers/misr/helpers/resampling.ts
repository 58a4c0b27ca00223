import { checkPath } from "./maps.js";
import { unlessReported } from "./sources.js";
import { DataType, makeBuffer, type Buffer2D, type BufferClass, type MapInfo } from "./types.js";

/** The toolkit's mark for a point that is off the map. */
const OFF_MAP = -1;

/**
 * The toolkit gives up at the first point that it cannot project, such as NaN or one far from the
 * path, and reports success with line 0, sample 0 for all the rest.
 */
export function transformAll<
  M extends MapInfo,
  B extends Buffer2D,
  O,
  R extends { readonly linebuf: Buffer2D; readonly samplebuf: Buffer2D },
>(
  call: (map: M, lat: B, lon: B, options: O) => R,
  map: M,
  latbuf: B,
  lonbuf: B,
  options: O,
  locate: (map: M, lat: number, lon: number) => { readonly line: number; readonly sample: number },
): R {
  checkPath(map, "mapinfo");
  const [lats, lons] = [latbuf.data as Float64Array, lonbuf.data as Float64Array];
  const usable = (i: number): boolean => Math.abs(lats[i]) <= 90 && Math.abs(lons[i]) <= 1e6;
  const result = call(map, latbuf, lonbuf, options);
  const [lines, samples] = [result.linebuf.data, result.samplebuf.data] as Float32Array[];

  let done = lines.length;
  while (done > 0 && lines[done - 1] === 0 && samples[done - 1] === 0) done--;
  for (let i = 0; i < lines.length; i++) {
    if (i < done && usable(i)) continue;
    const pixel = usable(i) ? unlessReported(() => locate(map, lats[i], lons[i])) : undefined;
    lines[i] = pixel?.line ?? OFF_MAP;
    samples[i] = pixel?.sample ?? OFF_MAP;
  }
  return result;
}

/** The toolkit checks only the flat offset, so a sample past the edge lands in the next row. */
export function resampleWithin<B extends Buffer2D, O, R>(
  call: (source: B, lines: B, samples: B, options: O) => R,
  source: B,
  linebuf: B,
  samplebuf: B,
  options: O,
  type: BufferClass,
): R {
  const reported =
    linebuf.datatype !== DataType.float ||
    samplebuf.datatype !== DataType.float ||
    linebuf.nline !== samplebuf.nline ||
    linebuf.nsample !== samplebuf.nsample;
  if (reported) return call(source, linebuf, samplebuf, options);

  const [lines, samples] = [linebuf.data.slice(), samplebuf.data.slice()] as Float32Array[];
  const within = (index: number, size: number): boolean =>
    index >= -0.5 && Math.fround(index + 0.5) < size;
  for (let i = 0; i < lines.length; i++) {
    if (within(lines[i], source.nline) && within(samples[i], source.nsample)) continue;
    lines[i] = samples[i] = OFF_MAP;
  }
  const shape = [linebuf.nline, linebuf.nsample] as const;
  return call(source, makeBuffer(type, lines, shape), makeBuffer(type, samples, shape), options);
}
