import type { FunctionRule } from "../../generator/config/types.js";

const basics: FunctionRule[] = [
  { function: "Mtk*", returnType: "MTKt_status", returns: "status" },
  { function: "MtkVersion", returns: { string: { free: false } } },
  {
    function: ["Mtk*Free", "MtkDataBufferFree3D"],
    skip: "the runtime calls it when it has copied or disposed of the result",
  },
  {
    function: ["for_init", "somfor", "sominv"],
    skip: "GCTP's own, with global state that any toolkit call resets; use the gctp binding",
  },
  { function: "inv_init", internal: true, returns: "ignored" },
  { function: "sominv", returns: "value" },
  {
    // None of these reaches GCTP's or the block grid's global state, or opens a granule.
    function: [
      ...["MtkDdTo*", "MtkDmsTo*", "MtkRadTo*", "MtkDegMinSecTo*"],
      ...["MtkCalTo*", "MtkJulianTo*", "MtkDateTimeTo*", "MtkTai*", "MtkUtc*"],
      ...["MtkOrbitTo*", "MtkTimeToOrbitPath", "Mtk*TimeRangeToOrbitList"],
      ...["MtkSetRegionByUlcLrc", "MtkSetRegionByLatLonExtent", "MtkPathToProjParam"],
      ...["MtkLSToSomXY*", "MtkSomXYToLS*", "MtkGenericMapInfo", "MtkGCTPProjInfo"],
      ...["MtkDataBuffer*", "Mtk*DataTypeConvert", "MtkRegressionCoeffAllocate"],
      ...["MtkCreateGeoGrid", "MtkResampleNearestNeighbor", "MtkResampleCubicConvolution"],
      ...["MtkLinearRegressionCalc", "MtkSmoothData", "MtkDownsample", "MtkUpsampleMask"],
      ...["MtkParseFieldname", "MtkMakeFilename", "MtkFindFileList", "MtkVersion"],
    ],
    pure: true,
  },
];

const angles: FunctionRule[] = [
  { function: "Mtk*ToDegMinSec", wrap: "keepSign(unchecked, #1)" },
  { function: "MtkDegMinSecTo*", checks: ["checkDegMinSec(deg, min, sec)"] },
];

const times: FunctionRule[] = [
  { function: "MtkCalToJulian", checks: ["checkCalendar(y, m, d, h, mn, s)"] },
  { function: "MtkDateTimeToJulian", wrap: "julianWithFraction(unchecked, datetime)" },
  { function: "MtkJulianToCal", wrap: "calendarBeforeMidnight(unchecked, jd)" },
  { function: "MtkJulianToDateTime", wrap: "textBeforeMidnight(unchecked, jd)" },
  { function: "MtkUtcJdToUtc", checks: ["checkJulianParts(jdUTCin)"] },
  { function: "MtkUtcToTai", wrap: "utcToTai(unchecked, utc_datetime, LEAP_SECONDS)" },
  { function: "MtkTaiToUtc", wrap: "taiToUtc(unchecked, secTAI93, LEAP_SECONDS)" },
  { function: "MtkTaiJdToUtcJd", wrap: "taiJdToUtcJd(unchecked, jdTAI, LEAP_SECONDS)" },
];

const inverse = "Map_info, Proj_info, inv_init";

const maps: FunctionRule[] = [
  { function: ["MtkLSTo*Ary", "Mtk*ToLSAry"], partial: ["MTK_OUTBOUNDS"] },
  { function: "MtkLSToLatLonAry", wrap: "markOffMap(unchecked, mapinfo, line, sample, options)" },
  {
    function: "MtkRegionPathToBlockRange",
    wrap: "blockRange(unchecked, region, path, MtkLatLonToSomXY, MtkBlsToSomXY)",
  },
  { function: "MtkChangeMapResolution", checks: ["checkMapSpan(Map_info_in)"] },
  { function: "MtkRegressionCoeffCalc", checks: ["checkMapSpan(Map_info)"] },
  { function: "MtkGCTPCreateLatLon", wrap: `projectedLatLon(unchecked, ${inverse}, options)` },
  { function: "MtkSetRegionByGenericMapInfo", checks: [`checkCornersOnEarth(${inverse})`] },
];

const buffers: FunctionRule[] = [
  { function: "MtkDataBufferAllocate", checks: ["checkAllocation(datatype, nline, nsample)"] },
  {
    function: "MtkDataBufferAllocate3D",
    checks: ["checkAllocation(datatype, nblock, nline, nsample)"],
  },
  {
    function: "MtkRegressionCoeffAllocate",
    checks: ["checkCoefficientAllocation(nline, nsample)"],
  },
  {
    function: "MtkDataBufferImport",
    wrap: "importBuffer(MTKt_DataBuffer, nline, nsample, datatype, dataptr)",
  },
  {
    function: "MtkCreateGeoGrid",
    checks: [
      "checkGeoGrid(ulc_lat_dd, ulc_lon_dd, lrc_lat_dd, lrc_lon_dd, lat_cellsize_dd, lon_cellsize_dd)",
    ],
  },
  { function: "MtkUpsampleMask", checks: ["checkUpsampling(Source_mask, Size_factor)"] },
  {
    function: "MtkTransformCoordinates",
    wrap: "transformAll(unchecked, mapinfo, latbuf, lonbuf, options, MtkLatLonToLS)",
  },
  {
    function: "MtkResampleNearestNeighbor",
    wrap: "resampleWithin(unchecked, srcbuf, linebuf, samplebuf, options, MTKt_DataBuffer)",
  },
  {
    function: ["MtkResampleRegressionCoeff", "MtkApplyRegression"],
    checks: ["checkCoefficients(Regression_coeff, Regression_coeff_map_info)"],
  },
  { function: "MtkApplyRegression", checks: ["checkFitsMap(Source, Source_map_info, 'source')"] },
];

/** Rules for the functions that need no file. */
export const numericRules = [...basics, ...angles, ...times, ...maps, ...buffers];
