/** For functions that also come with a suffix that says how the granule is given. */
const inEveryForm = {
  MtkFileToPath: "The granule's path, 1 to 233.",
  MtkFileToOrbit: "The granule's orbit number.",
  MtkFileToBlockRange: "The first and last blocks that hold data.",
  MtkFileType: "Which MISR product the granule is.",
  MtkFileLGID: "The granule's id: the file name that it was produced under.",
  MtkFileVersion: "The format and product version in the granule's id, such as `F03_0024`.",
  MtkFileToGridList: "The names of the granule's grids.",
  MtkFileGridToResolution: "A grid's pixel size, in metres.",
  MtkFileGridToFieldList: "The names of a grid's fields, with those that `readData` derives.",
  MtkFileGridToNativeFieldList: "The names of the fields that a grid stores.",
  MtkFileGridFieldToDataType: "The type of a field as stored, before `readData` unpacks it.",
  MtkFileGridFieldToDimList: "The names and lengths of the dimensions that need an `[index]`.",
  MtkFileGridFieldCheck: "Throws unless the grid, the field and its indices exist.",
  MtkFillValueGet: "A field's fill value as stored, in a 1 by 1 buffer.",
  MtkFileAttrList: "The names of the granule's own attributes.",
  MtkFileAttrGet: "One of the granule's own attributes, as a row; `text()` reads characters.",
  MtkGridAttrList: "The names of a grid's attributes.",
  MtkGridAttrGet: "One of a grid's attributes, as a row; `text()` reads characters.",
  MtkFieldAttrList: "The names of a stored field's attributes.",
  MtkFieldAttrGet: "One of a stored field's attributes, as a row; `text()` reads characters.",
  MtkFileCoreMetaDataRaw: "The core metadata, as ODL text.",
  MtkFileCoreMetaDataQuery: "The names of the objects in the core metadata.",
  MtkFileCoreMetaDataGet: "The values of one core metadata object, such as `ORBITNUMBER`.",
  MtkReadBlock: "One block of a field, 1 to 180, as stored.",
  MtkReadBlockRange: "Blocks of a field as stored, stacked without their sideways offsets.",
  MtkReadData: "A field over a region, stitched and unpacked to physical units, with its map.",
  MtkReadRaw: "A field over a region, stitched but as stored, with its map.",
  MtkReadL2Land: "What `readData` does for a land surface granule.",
};

const inHdfOnly = {
  MtkFileBlockMetaList: "The names of an HDF4 granule's per-block tables.",
  MtkFileBlockMetaFieldList: "The names of a per-block table's columns.",
  MtkFileBlockMetaFieldRead: "One column of a per-block table; row 0 is block 1.",
  MtkTimeMetaRead: "What `pixelTime` needs, from an HDF4 Level 1B2 granule.",
  MtkReadConv: "What `readData` does for a granule with one plain grid in place of blocks.",
  MtkReadL1B2: "What `readData` does for Level 1B2; radiance is in W m⁻² sr⁻¹ µm⁻¹.",
  MtkReadL2TCCloud: "What `readData` does for a cloud granule.",
};

const notes: Record<string, string> = {
  "": "",
  NC: " For netCDF files only.",
  HDF: " For HDF4 files only.",
  Fid: " From an open HDF4 file.",
  Ncid: " From an open netCDF file.",
};

const inForms = (docs: Record<string, string>, forms: readonly string[]): [string, string][] =>
  Object.entries(docs).flatMap(([name, line]) =>
    forms.map((form): [string, string] => [name + form, line + notes[form]]),
  );

export const granuleDocs: Record<string, string> = {
  ...Object.fromEntries(inForms(inEveryForm, Object.keys(notes))),
  ...Object.fromEntries(inForms(inHdfOnly, ["", "Fid"])),
  GDopen: "Opens an HDF4 granule for the `Fid` functions on grids and fields.",
  SDstart: "Opens an HDF4 granule for the `Fid` functions on its own attributes and core metadata.",
  Hopen: "Opens an HDF4 granule for the `Fid` functions on per-block tables.",
  nc_open: "Opens a netCDF granule for the `Ncid` functions.",
  MtkNCVarId: "netCDF's group and variable ids for a name such as `group/variable`.",
  MtkParseFieldname: "Splits a field name into the stored field's name and its indices.",
  MtkMakeFilename:
    "The standard name of a granule, which ends in `.nc` for the versions in netCDF. Camera may be null, and orbit then 0.",
  MtkFindFileList:
    "The `.hdf` and `.nc` granules under a folder, sorted. Each part is a basic regular expression, as in grep. Files with no orbit, such as AGP, match an orbit of `.*`.",
  MtkWriteBinFile: "Writes the elements to `<filename>.raw`, and their map to `<filename>.info`.",
  MtkWriteBinFile3D: "Writes the elements to `<filename>.raw`, their shape to `<filename>.info`.",
  MtkWriteEnviFile: "Writes `<filename>.img` and `.hdr` for ENVI; the other names only label them.",
};
