import type { StatusConfig } from "../../generator/config/types.js";

const unreadable = "the file is not an HDF4 granule, or is damaged";
const hdfOnly = `${unreadable}; netCDF granules have no block or time metadata`;
const noMemory = "there is not enough memory; ask for a smaller region or fewer blocks";
const noGrid = "the file has no such grid; fileToGridList lists them";
const noField = "the grid has no such field; fileGridToFieldList lists them";
const indices = "fileGridFieldToDimList gives the field's extra dimensions";
const damaged = (what: string): string => `${what} could not be read; the file may be damaged`;

export const status: StatusConfig = {
  codes: "MTKt_status",
  messages: {
    MTK_FAILURE:
      "there is no answer for this input: no such metadata, type or early orbit, " +
      "a pixel with no time, or a file that cannot be written",
    MTK_OUTBOUNDS:
      "an argument is out of range: paths run from 1 to 233 and blocks from 1 to 180, points " +
      "must be on the map, and buffers must have the documented datatypes and matching shapes",
    MTK_BAD_ARGUMENT:
      "an argument was refused: check that times read YYYY-MM-DDThh:mm:ssZ, are in order and " +
      "within the mission, that units are known, and that a field has one [index] per extra dimension",
    MTK_NOT_FOUND: "nothing matches: no path sees the place, or a key or flag field is missing",
    MTK_FILE_NOT_FOUND: "the file does not exist",
    MTK_FILE_OPEN: "the file could not be opened",
    MTK_NULLPTR: "a required value is empty",
    MTK_DIMENSION_MISMATCH: "the two coordinate buffers must have the same shape",
    MTK_DATATYPE_MISMATCH: "latitudes and longitudes must be double, lines and samples float",
    MTK_MALLOC_FAILED: noMemory,
    MTK_CALLOC_FAILED: noMemory,
    MTK_REALLOC_FAILED: noMemory,
    MTK_GCTP_FORWARD_INIT_FAILED: "GCTP refused the projection's parameters",
    MTK_GCTP_INVERSE_INIT_FAILED: "GCTP refused the projection's parameters",
    MTK_GCTP_FORWARD_PROJ_FAILED: "the point is too far from this path; see latLonToPathList",
    MTK_GCTP_INVERSE_PROJ_FAILED: "the SOM coordinates are too far from the ground track",
    MTK_MISR_PROJ_INIT_FAILED: "the block grid could not be set up for this path and resolution",
    MTK_MISR_FORWARD_PROJ_FAILED: "the point is in no block of this path; see latLonToPathList",
    MTK_MISR_INVERSE_PROJ_FAILED:
      "block must be from 1 to 180, and line and sample within a block at this resolution",
    MTK_HDF_OPEN_FAILED: hdfOnly,
    MTK_HDF_HDFOPEN_FAILED: hdfOnly,
    MTK_HDF_SDSTART_FAILED: unreadable,
    MTK_HDF_SDFINDATTR_FAILED:
      "there is no such attribute; fileAttrList and fieldAttrList list them",
    MTK_HDF_SDREADATTR_FAILED: damaged("the attribute"),
    MTK_HDF_SDATTRINFO_FAILED: damaged("the attribute"),
    MTK_HDF_VSFIND_FAILED: "there is no such block metadata; fileBlockMetaList lists it",
    MTK_HDF_VSFINDEX_FAILED:
      "the block metadata has no such field; fileBlockMetaFieldList lists them",
    MTK_HDF_VSREAD_FAILED: damaged("the block metadata"),
    MTK_HDFEOS_GDOPEN_FAILED: "the file is not an HDF-EOS or netCDF granule, or is damaged",
    MTK_HDFEOS_GDATTACH_FAILED: noGrid,
    MTK_HDFEOS_GDREADATTR_FAILED: "the grid lacks an attribute that MISR grids have",
    MTK_HDFEOS_GDATTRINFO_FAILED: "the grid has no such attribute; gridAttrList lists them",
    MTK_HDFEOS_GDFIELDINFO_FAILED: noField,
    MTK_HDFEOS_GDREADFIELD_FAILED: `an [index] is out of range, or the file is damaged; ${indices}`,
    MTK_HDFEOS_GDGETFILLVALUE_FAILED: "the field has no fill value",
    MTK_NETCDF_OPEN_FAILED: "the file is not netCDF, or is damaged",
    MTK_NETCDF_READ_FAILED:
      "the netCDF file has no such grid, field or attribute, or is damaged; " +
      "fileToGridList and fileGridToFieldList list what it has",
    MTK_FILETYPE_NOT_SUPPORTED: "the toolkit cannot unpack this product; readRaw may read it",
    MTK_DATATYPE_NOT_SUPPORTED: "the toolkit cannot unpack this field; readRaw may read it",
    MTK_INVALID_FILE: "the file is not a MISR granule, or has no such grid; see fileToGridList",
    MTK_INVALID_GRID: noGrid,
    MTK_INVALID_FIELD: noField,
    MTK_INVALID_FIELD_DIMENSION: `an [index] is out of range; ${indices}`,
    MTK_MISSING_FIELD_DIMENSION: `the field name needs an [index] for each extra dimension; ${indices}`,
    MTK_EXTRA_FIELD_DIMENSION: `the field name has too many [index] parts; ${indices}`,
    MTK_DIV_BY_ZERO: "a regression needs at least two different values of x, and of y",
    // From the open functions of HDF4 and netCDF.
    "-1": unreadable,
    "-51": "the file is not netCDF",
    "-101": "the netCDF file is damaged",
    "-128": "the file is HDF4, not netCDF; use openGridFile",
  },
};
