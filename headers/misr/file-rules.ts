import type { FunctionRule } from "../../generator/config/types.js";

/** A granule function has up to five forms, by what its first parameter is. */
const forms = ["", "NC", "HDF", "Fid", "Ncid"];
const hdfForms = ["", "HDF", "Fid"];
const netcdfForms = ["", "NC", "Ncid"];

const named = (name: string, suffixes: readonly string[]): string[] =>
  suffixes.map((suffix) => name + suffix);

const attribute = "attrname, options, MTKt_DataBuffer";
const gridAccess = "GDopen, GDattach, GDdetach";
const hdfAttribute = `${gridAccess}, GDattrinfo, GDreadattr, MtkHdfToMtkDataTypeConvert`;

const attributes: FunctionRule[] = [
  { function: "MtkFileAttrGet*", wrap: `fileAttribute(unchecked, #1, ${attribute})` },
  { function: "MtkFieldAttrGet*", wrap: `fieldAttribute(unchecked, #1, fieldname, ${attribute})` },
  {
    function: "MtkGridAttrGet*",
    wrap: `gridAttribute(unchecked, #1, gridname, ${attribute}, ${hdfAttribute})`,
  },
  ...hdfForms.map((form) => ({
    function: `MtkFieldAttrList${form}`,
    wrap: `fieldAttributeNames(unchecked, #1, fieldname, MtkFileToGridList${form}, MtkFileGridToNativeFieldList${form})`,
  })),
];

const metadata: FunctionRule[] = [
  {
    function: ["MtkFile*", "MtkGridAttr*", "MtkFieldAttr*", "MtkFillValue*", "MtkRead*", "nc_open"],
    except: ["*HDF", "*Fid", "*Ncid"],
    checks: ["quietenNetcdf(#1)"],
  },
  ...forms.flatMap((form) => [
    { function: `MtkFileVersion${form}`, wrap: `granuleVersion(#1, MtkFileLGID${form})` },
    {
      function: `MtkFileCoreMetaDataQuery${form}`,
      wrap: `coreMetaDataNames(unchecked, #1, MtkFileCoreMetaDataRaw${form})`,
    },
  ]),
  {
    function: named("MtkFileType", hdfForms),
    checks: ["checkHasGrids(#1, GDopen, GDinqgridfid)"],
  },
];

const conventional = `#1, gridname, region, ${gridAccess}, GDgridinfo, MtkFileToPath, MtkFileGridToResolutionFid, MtkSnapToGrid`;

function regionReaders(form: string): string[] {
  const hdfOnly = form === "" || form === "Fid" ? ["L1B2", "L2TCCloud", "Conv"] : [];
  return ["Data", "Raw", "L2Land", ...hdfOnly].map((product) => `MtkRead${product}${form}`);
}

const reads: FunctionRule[] = [
  ...forms.map((form) => ({
    function: regionReaders(form),
    checks: [
      `checkRegionSize(#1, gridname, region, MtkFileGridToResolution${form}, MtkFileToPath, MtkSnapToGrid)`,
    ],
  })),
  ...hdfForms.map((form) => ({
    function: regionReaders(form),
    except: "MtkReadConv*",
    wrap: `readConfirmed(unchecked, #1, gridname, fieldname, region, options, MtkReadBlock${form}, MtkFileType${form}, MtkFileToBlockRange)`,
  })),
  {
    function: [...named("MtkReadData", netcdfForms), ...named("MtkReadL2Land", netcdfForms)],
    checks: ["checkNetcdfField(#1, fieldname)"],
  },
  { function: "MtkReadConv*", checks: [`checkWithinGrid(${conventional})`] },
  {
    function: named("MtkReadData", hdfForms),
    checks: [`checkIfConventional(MtkFileTypeFid, ${conventional})`],
  },
];

const names: FunctionRule[] = [
  {
    function: "MtkMakeFilename",
    checks: ["checkFilenameParts(basedir, product, camera, path, orbit, version)"],
    wrap: "withExtension(call, args)",
  },
  {
    function: "MtkFindFileList",
    wrap: "findFiles(searchdir, product, camera, path, orbit, version)",
  },
];

const writers: FunctionRule[] = [
  {
    function: ["MtkWriteBinFile", "MtkWriteEnviFile"],
    checks: ["checkFitsMap(buf, mapinfo, 'buf')"],
  },
  { function: "MtkWriteBinFile", wrap: "writeBin(unchecked, filename, buf, mapinfo)" },
  { function: "MtkWriteBinFile3D", wrap: "writeBin3D(unchecked, filename, buf)" },
  {
    function: "MtkWriteEnviFile",
    wrap: "writeEnvi(unchecked, filename, buf, mapinfo, misrfilename, misrgridname, misrfieldname)",
  },
];

/** Rules for the functions that read or write files. */
export const fileRules = [...attributes, ...metadata, ...reads, ...names, ...writers];
