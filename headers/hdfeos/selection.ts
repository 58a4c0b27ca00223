/** What is not part of reading a grid, and so is not bound. */
export const exclude: readonly string[] = [
  // Swaths, points, and the library's own utilities.
  ...["SW*", "PT*", "EH*", "ICHECKNAME", "HDFE_*BUF*", "HDFE_*POINT", "HDFE_*TERNAL"],
  ...["HDFE_NENT*MAP", "HDFE_NENTGFLD", "HDFE_NOPREVSUB", "HDFE_RAD_*", "HDFE_DEG_*", "HDFE_DMS_*"],
  // Writing and tuning.
  ...["GDcreate", "GDdef*", "GDwrite*", "GDset*", "HDFE_*MERGE", "SZ_*"],
  // These set GCTP's global state behind the gctp binding's back, or need a region that does.
  ...["GDij2ll", "GDll2ij", "GDrs2ll", "GDgetpix*", "GDinterpolate", "GD*region*"],
  // They give no way to learn how much they will write.
  ...["GDgetdimscale", "GDgetdimstrs"],
  // HDF4's machine formats, sizes and second names of number types.
  ...["DFNT_N*", "DFNT_L*", "DFNT_*128", "DFNT_*CHAR16", "DFNT_FLOAT", "DFNT_DOUBLE"],
  ...["DFNT_CHAR", "DFNT_UCHAR", "DFNT_HDF", "DFNT_CUSTOM", "DFNT_QUERY", "DFNT_VERSION"],
  ...["DFNTI_*", "DFNTF_*", "DFNTC_*", "DFO_*", "DFIL_*", "*SIZE*", "hdf_ntinfo_t"],
];

/** HDF-EOS has no calls for a file's or a field's attributes, or for tables. */
export const borrow: readonly string[] = [
  ...["SDstart", "SDend", "SDfileinfo", "SDselect", "SDendaccess", "SDnametoindex", "SDgetinfo"],
  ...["SDgetnamelen", "SDgetdimid", "SDdiminfo", "SDattrinfo", "SDreadattr", "SDreaddata"],
  ...["Hopen", "Hclose", "Vinitialize", "Vfinish", "DFKNTsize"],
  ...["VSfind", "VSattach", "VSdetach", "VSelts", "VSsetfields", "VSsizeof", "VSseek", "VSread"],
  ...["VFnfields", "VFfieldname", "VFfieldtype", "VFfieldorder"],
];
