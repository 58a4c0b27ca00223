// The EPSG codes that gridded data most often has. Any other can be given as PROJ text or WKT.

const polar = (pole: number, parallel: number, lon: number): string =>
  `+proj=stere +lat_0=${pole} +lat_ts=${parallel} +lon_0=${lon}`;
const HUGHES = "+a=6378273 +b=6356889.449";
const UPS = "+k=0.994 +x_0=2000000 +y_0=2000000 +datum=WGS84";

const CODES: Readonly<Record<number, string>> = {
  3031: `${polar(-90, -71, 0)} +datum=WGS84`,
  3035: "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80",
  3395: "+proj=merc +datum=WGS84",
  3411: `${polar(90, 70, -45)} ${HUGHES}`,
  3412: `${polar(-90, -70, 0)} ${HUGHES}`,
  3413: `${polar(90, 70, -45)} +datum=WGS84`,
  3577: "+proj=aea +lon_0=132 +lat_1=-18 +lat_2=-36 +ellps=GRS80",
  3857: "+proj=webmerc +datum=WGS84",
  3976: `${polar(-90, -70, 0)} +datum=WGS84`,
  3995: `${polar(90, 71, 0)} +datum=WGS84`,
  4258: "+proj=longlat +ellps=GRS80",
  4269: "+proj=longlat +datum=NAD83",
  4326: "+proj=longlat +datum=WGS84",
  5041: `+proj=stere +lat_0=90 ${UPS}`,
  5042: `+proj=stere +lat_0=-90 ${UPS}`,
  5070: "+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +datum=NAD83",
  6931: "+proj=laea +lat_0=90 +datum=WGS84",
  6932: "+proj=laea +lat_0=-90 +datum=WGS84",
  6933: "+proj=cea +lat_ts=30 +datum=WGS84",
};

/** Runs of UTM zones: the code before zone 1, the first and last zones, and the rest of the text. */
const ZONES: readonly (readonly [number, number, number, string])[] = [
  [32600, 1, 60, "+datum=WGS84"],
  [32700, 1, 60, "+south +datum=WGS84"],
  [25800, 28, 37, "+ellps=GRS80"],
  [26900, 1, 23, "+datum=NAD83"],
];

/** A code's PROJ text, if it is one of ours. */
export function textOfEpsg(code: number): string | undefined {
  const run = ZONES.find(([base, first, last]) => code >= base + first && code <= base + last);
  return run ? `+proj=utm +zone=${code - run[0]} ${run[3]}` : CODES[code];
}
