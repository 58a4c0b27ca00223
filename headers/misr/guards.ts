import type { Guard } from "../../generator/config/types.js";

/** The Julian dates of 0001-01-01 and of the last second of 9999. */
const FIRST_DAY = 1721425.5;
const LAST_SECOND = 5373484.49998;
/** 1972-01-01, where the table of leap seconds starts, and 9999-12-31, in seconds from 1993. */
const FIRST_TAI = -662774417;
const LAST_TAI = 252676800000;

const time = { accepts: ["Date", "string"] } as const;

const numbers: Guard[] = [
  {
    function: "Mtk*",
    except: ["MtkDdToRad", "MtkRadToDd"],
    type: ["double", "float", "const double *", "const float *", "double[N]"],
    finite: true,
    why: "the toolkit lets NaN through its range checks",
  },
  {
    name: "lat_dd",
    min: -90,
    max: 90,
    why: "the toolkit would move the point to the pole; check the order of latitude and longitude",
  },
  { name: "lon_dd", min: -1e6, max: 1e6, why: "the angle would lose its precision" },
  {
    function: ["MtkSomXYToLatLon*", "MtkSetRegionByPathSomUlcLrc"],
    name: "*som_x",
    min: -1e8,
    max: 1e8,
    why: "one orbit is about 40,000,000 m",
  },
  {
    function: ["MtkSomXYToLatLon*", "MtkSetRegionByPathSomUlcLrc"],
    name: "*som_y",
    min: -2e7,
    max: 2e7,
    why: "the projection gives NaN so far from the ground track",
  },
  { name: "resolution_meters", check: "checkBlockResolution", why: "pixels would be misplaced" },
  {
    function: "MtkSnapToGrid",
    name: "resolution",
    check: "checkResolution",
    why: "the toolkit divides by it",
  },
  { name: "Regression_size_factor", min: 1, why: "the toolkit divides by it" },
  { function: "MtkOrbitToPath", name: "orbit", max: 134217716, why: "the arithmetic overflows" },
  { function: "MtkOrbitToTimeRange", name: "orbit", max: 42e6, why: "the year would be too long" },
  {
    function: "MtkDataBuffer*",
    name: "datatype",
    min: 1,
    max: 12,
    why: "a buffer needs one of the DataType values other than void",
  },
  { name: "extent_units", check: "checkUnits", why: "the toolkit would guess" },
];

const times: Guard[] = [
  { name: ["datetime", "end_time"], ...time, convert: "toTime", why: "it would be misread" },
  { name: "start_time", ...time, convert: "toStartTime", why: "it would be misread" },
  { name: "utc_datetime", ...time, convert: "toUtc", why: "it would be misread" },
  {
    function: "MtkJulianTo*",
    name: "jd",
    max: LAST_SECOND,
    why: "a Julian date counts days, and this one is past the year 9999",
  },
  {
    function: "MtkTaiToUtc",
    name: "secTAI93",
    min: FIRST_TAI,
    max: LAST_TAI,
    why: "it counts seconds from 1993, and must fall in the years 1972 to 9999",
  },
  {
    function: "MtkUtcJdToUtc",
    name: "jdUTCin",
    min: -FIRST_DAY,
    max: LAST_SECOND,
    why: "the two parts of a Julian date count days",
  },
];

const records: Guard[] = [
  { type: "MTKt_Region", check: "checkRegion", why: "sizes would overflow" },
  {
    type: ["MTKt_MapInfo", "const MTKt_MapInfo *"],
    except: "MtkChangeMapResolution",
    check: "checkMapInfo",
    why: "coordinates would be meaningless",
  },
  {
    function: ["MtkCreateLatLon", "MtkResampleRegressionCoeff", "MtkApplyRegression"],
    name: ["mapinfo", "Target_map_info", "Source_map_info"],
    check: "checkBlockMap",
    why: "the toolkit locates its pixels block by block",
  },
  { type: "MTKt_TimeMetaData", check: "checkTimeMetaData", why: "the time would overrun its text" },
  { type: "const MTKt_GenericMapInfo *", check: "checkGenericMap", why: "GCTP would crash" },
  { type: "const MTKt_GCTPProjInfo *", check: "checkProjection", why: "GCTP would crash" },
  {
    function: ["MtkTransformCoordinates", "MtkResampleNearestNeighbor"],
    name: ["latbuf", "linebuf"],
    check: "checkNotEmpty",
    why: "the toolkit writes to the first row",
  },
];

const overrun = "the toolkit's buffer would overrun";

const text: Guard[] = [
  { function: "Mtk*", except: "MtkWrite*", name: ["filename", "Filename"], ...readable() },
  { function: ["GDopen", "SDstart", "Hopen", "nc_open"], name: "#1", ...readable() },
  { function: "MtkWrite*", name: "filename", file: "write", maxBytes: 294, why: overrun },
  { name: ["gridname", "attrname", "blockmetaname"], maxBytes: 256, why: overrun },
  {
    except: ["MtkFieldAttr*", "MtkFileBlockMeta*"],
    name: "fieldname",
    check: "checkFieldName",
    why: overrun,
  },
  {
    function: ["MtkReadBlock*", "MtkReadRaw*", "MtkReadConv*"],
    name: "fieldname",
    check: "checkStoredField",
    why: "it would give the packed values",
  },
  {
    function: ["MtkReadData*", "MtkReadL1B2*"],
    name: "fieldname",
    check: "checkDerivedField",
    why: "it would give the packed values",
  },
  {
    name: ["misrfilename", "misrgridname", "misrfieldname"],
    check: "checkEnviText",
    why: "it would corrupt the header",
  },
];

function readable(): Pick<Guard, "file" | "maxBytes" | "why"> {
  return {
    file: "read",
    maxBytes: 440,
    why: "HDF-EOS overruns its error message on a longer path",
  };
}

export const guards = [...numbers, ...times, ...records, ...text];
