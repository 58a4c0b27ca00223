const angles = {
  MtkDdToRad: "Degrees to radians.",
  MtkRadToDd: "Radians to degrees.",
  MtkDdToDms: "Degrees to GCTP's packed angle, ±DDDMMMSSS.SS.",
  MtkDmsToDd: "A packed angle, ±DDDMMMSSS.SS, to degrees.",
  MtkRadToDms: "Radians to GCTP's packed angle, ±DDDMMMSSS.SS.",
  MtkDmsToRad: "A packed angle, ±DDDMMMSSS.SS, to radians.",
  MtkDdToDegMinSec: "Degrees to three parts. The sign is on deg, or if that is 0 on the others.",
  MtkDmsToDegMinSec: "A packed angle to degrees, minutes and seconds, signed as `ddToDegMinSec`.",
  MtkRadToDegMinSec: "Radians to degrees, minutes and seconds, signed as `ddToDegMinSec`.",
  MtkDegMinSecToDd: "Degrees, minutes and seconds, signed as `ddToDegMinSec`, to degrees.",
  MtkDegMinSecToDms: "Degrees, minutes and seconds, signed as `ddToDegMinSec`, to a packed angle.",
  MtkDegMinSecToRad: "Degrees, minutes and seconds, signed as `ddToDegMinSec`, to radians.",
};

const times = {
  MtkCalToJulian: "A Gregorian date and time to a Julian date, in days. Months count from 1.",
  MtkJulianToCal: "A Julian date, in days, to a Gregorian date and time, to the nearest second.",
  MtkDateTimeToJulian: "A time to a Julian date, in days.",
  MtkJulianToDateTime: "A Julian date, in days, to ISO 8601 text, to the nearest second.",
  MtkUtcToTai: "A UTC time to TAI93: seconds since 1993 began, leap seconds counted.",
  MtkTaiToUtc: "TAI93 seconds to UTC, as ISO 8601 text with microseconds.",
  MtkUtcToUtcJd:
    "A UTC time to a two-part Julian date: the midnight before, and the day's fraction.",
  MtkUtcJdToUtc: "A two-part Julian date in UTC to ISO 8601 text with microseconds.",
  MtkTaiToTaiJd: "TAI93 seconds to a two-part Julian date in TAI.",
  MtkTaiJdToTai: "A two-part Julian date in TAI to TAI93 seconds.",
  MtkTaiJdToUtcJd: "A two-part Julian date, midnight and fraction, from TAI to UTC.",
  MtkUtcJdToTaiJd: "A two-part Julian date, midnight and fraction, from UTC to TAI.",
  MtkPixelTime: "When the camera saw a point given in SOM metres, as UTC text.",
};

const orbits = {
  MtkOrbitToPath: "The path, 1 to 233, that an orbit flew.",
  MtkOrbitToTimeRange: "When an orbit began and ended, as UTC text.",
  MtkTimeToOrbitPath: "The orbit and path being flown at a time.",
  MtkTimeRangeToOrbitList: "The orbits flown between two times.",
  MtkPathTimeRangeToOrbitList: "The orbits flown on one path between two times.",
  MtkLatLonToPathList: "The paths whose blocks cover a point given in degrees.",
  MtkRegionToPathList: "The paths whose blocks cover a region's centre, or have a corner in it.",
  MtkRegionPathToBlockRange: "The first and last of a path's blocks that touch a region.",
};

/** Each of these also has an `Ary` form. */
const conversions = {
  MtkLatLonToSomXY: "Degrees to a path's SOM metres.",
  MtkSomXYToLatLon: "A path's SOM metres to degrees.",
  MtkLatLonToBls: "Degrees to a block, from 1, and a line and sample in it, from 0.",
  MtkBlsToLatLon: "A block, from 1, and a line and sample in it, from 0, to degrees.",
  MtkSomXYToBls: "SOM metres to a block, from 1, and a line and sample in it, from 0.",
  MtkBlsToSomXY: "A block, from 1, and a line and sample in it, from 0, to SOM metres.",
  MtkLatLonToLS: "Degrees to a line and sample of a map; whole numbers are pixel centres.",
  MtkLSToLatLon: "A line and sample of a map to degrees; whole numbers are pixel centres.",
  MtkSomXYToLS: "SOM metres to a line and sample of a map; whole numbers are pixel centres.",
  MtkLSToSomXY: "A line and sample of a map to SOM metres; whole numbers are pixel centres.",
};

const maps = {
  MtkPathToProjParam: "A path's projection and block grid, at a resolution in metres.",
  MtkPathBlockRangeToBlockCorners: "The corners and centres of a path's blocks, in degrees.",
  MtkSetRegionByPathBlockRange: "The region that just holds a path's blocks.",
  MtkSetRegionByUlcLrc: "A region from two corners in degrees, each degree taken as 111.3 km.",
  MtkSetRegionByPathSomUlcLrc: "A region from two corner pixels, in a path's SOM metres.",
  MtkSetRegionByLatLonExtent:
    "A region from its centre in degrees and its full size in `deg`, `km`, `m` or pixels (`275m`).",
  MtkSetRegionByGenericMapInfo: "The region that holds the corners of a projected map, on a path.",
  MtkSnapToGrid: "The map of a path's pixels that covers a region, at a resolution in metres.",
  MtkChangeMapResolution: "The same area at another resolution, a multiple of 275 m.",
  MtkCreateLatLon: "Each pixel's latitude and longitude in degrees; −200 outside the blocks.",
  MtkGenericMapInfo: "A grid in any projection, from its least corner and pixel size in metres.",
  MtkGenericMapInfoRead: "Reads a `GenericMapInfo` from a text file of `key = value` lines.",
  MtkGCTPProjInfo: "A projection, from GCTP's codes and its 15 parameters.",
  MtkGCTPProjInfoRead: "Reads a projection from a text file of `key = value` lines.",
  MtkGCTPCreateLatLon: "Each pixel's latitude and longitude in degrees; NaN where GCTP fails.",
};

const buffers = {
  MtkVersion: "The version of the toolkit that is loaded.",
  MtkDataBufferAllocate: "A buffer of zeros.",
  MtkDataBufferAllocate3D: "A stack of blocks of zeros.",
  MtkDataBufferImport: "A buffer that shares a typed array's elements, as `DataBuffer.from` does.",
  MtkHdfToMtkDataTypeConvert: "The `DataType` for an HDF4 number type.",
  MtkNcToMtkDataTypeConvert: "The `DataType` for a netCDF type.",
  MtkCreateGeoGrid: "The latitudes and longitudes of a regular grid; all arguments are in degrees.",
  MtkTransformCoordinates:
    "Double buffers of degrees to a map's lines and samples; −1 off the map.",
  MtkResampleNearestNeighbor: "The source's nearest pixel to each line and sample; 0 outside it.",
  MtkResampleCubicConvolution:
    "Interpolates floats, under a uint8 mask, at each line and sample. `a` is from −1 to 0.",
  MtkDownsample: "Averages the valid floats in each square of pixels. The mask is uint8.",
  MtkUpsampleMask: "Repeats each pixel of a uint8 mask over a square.",
  MtkSmoothData: "A moving average of floats under a uint8 mask. The widths are odd, in pixels.",
  MtkLinearRegressionCalc: "Fits y = a + b x, weighting by each y's standard deviation.",
  MtkRegressionCoeffAllocate: "Regression coefficients, all zero and masked out.",
  MtkRegressionCoeffCalc:
    "Fits data2 to data1, as floats with uint8 masks, in each square of pixels.",
  MtkResampleRegressionCoeff: "Interpolates regression coefficients on to another map.",
  MtkApplyRegression: "Applies slopes and intercepts to floats, under a uint8 mask.",
};

const arrayForms = Object.entries(conversions).map(([name, line]) => [
  `${name}Ary`,
  `${line} For arrays of points.`,
]);

const lines: Record<string, string> = {
  ...angles,
  ...times,
  ...orbits,
  ...conversions,
  ...Object.fromEntries(arrayForms),
  ...maps,
  ...buffers,
};

const ON_FIXED_PATHS = /Orbit|Path|Bls|LatLonToSomXY|SomXYToLatLon|SnapToGrid/;
const LIMIT =
  "It assumes the 233 fixed paths, which Terra left at orbit 121388 (14 October 2022), so it does not hold for later data.";

export const functionDocs: Record<string, string> = Object.fromEntries(
  Object.entries(lines).map(([name, line]) => [
    name,
    ON_FIXED_PATHS.test(name) ? `${line} ${LIMIT}` : line,
  ]),
);
