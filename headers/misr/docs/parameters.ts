const SOM = "Space Oblique Mercator metres";
const TIME = "A time in UTC; as text, ISO 8601";

/** Each line, and the C names of the parameters that it is about. A bare name is any function's. */
const lines: Record<string, string> = {
  "A latitude in degrees north": "lat_dd ulc_lat_dd lrc_lat_dd ctr_lat_dd",
  "A longitude in degrees east": "lon_dd ulc_lon_dd lrc_lon_dd ctr_lon_dd",
  "Latitudes in degrees north": "latbuf Latitude Mtk*Ary.lat_dd",
  "Longitudes in degrees east": "lonbuf Longitude Mtk*Ary.lon_dd",
  "A pixel's size in degrees": "lat_cellsize_dd lon_cellsize_dd",
  [`${SOM} along the track`]: "som_x ulc_som_x lrc_som_x",
  [`${SOM} across the track`]: "som_y ulc_som_y lrc_som_y",
  "Pixels along the track, from 0": "line linebuf Line",
  "Pixels across the track, from 0": "sample samplebuf Sample",
  "One of Terra's ground tracks, 1 to 233": "path Path path_number",
  "A block of a path, 1 to 180": "block",
  "The first block, 1 to 180": "start_block startblock",
  "The last block, 1 to 180": "end_block endblock",
  "The number of an orbit since launch": "orbit",
  "A pixel's size in metres": "resolution resolution_meters Resolution Resolution_x Resolution_y",
  "The map's least coordinate, in metres": "Min_x Min_y",
  "The region's full size, in `extentUnits`": "lat_extent lon_extent",
  "`deg`, `km`, `m`, or a pixel size such as `275m`": "extent_units",
  "An angle in degrees": "dd",
  "An angle in radians": "rad",
  "An angle packed as ±DDDMMMSSS.SS": "dms",
  "Whole degrees": "deg",
  "Whole minutes of arc": "Mtk*DegMinSec*.min",
  "Seconds of arc": "Mtk*DegMinSec*.sec",
  "A Julian date, in days": "jd julian",
  "A Julian date in two parts, in days: a midnight and a fraction": "jdTAI jdUTC jdUTCin",
  "Seconds since 1993 began, leap seconds counted": "secTAI93",
  [TIME]: "datetime utc_datetime start_time end_time pixel_time",
  "The name of a grid, as `fileToGridList` gives it": "gridname",
  "The name of a field": "fieldname",
  "The name of an attribute": "attrname",
  "The area, as a `setRegionBy…` function gives it": "region",
  "Where the pixels are on the Earth": "mapinfo",
  "The values": "databuf",
};

export const parameterDocs: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(lines).flatMap(([line, names]) =>
      names.split(" ").map((name) => [name.includes(".") ? name : `*.${name}`, `${line}.`]),
    ),
  ),
  "nc_open.path": "The granule's path.",
  // These take text, which may be a pattern.
  "MtkFindFileList.path": "The path's number, as a regular expression.",
  "MtkFindFileList.orbit": "The orbit's number, as a regular expression.",
};
