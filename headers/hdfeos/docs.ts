/** For the reads of a field and of a dataset, whose parameters C numbers from here. */
const slab = (fn: string, first: number): Record<string, string> => ({
  [`${fn}.#${first}`]: "The first index along each dimension, from 0",
  [`${fn}.#${first + 1}`]: "The step along each dimension, from 1",
  [`${fn}.#${first + 2}`]: "How many elements to read along each dimension",
});

export const docs: Readonly<Record<string, string>> = {
  ...slab("GDreadfield", 3),
  ...slab("SDreaddata", 2),
  "GDreadtile.#3": "The tile's index along each dimension, from 0",
  "VSattach.#2": "What `findTable` gave",

  GridFile: "An HDF-EOS file, open for its grids. Disposing of it detaches them first.",
  Grid: "One grid of a file.",
  SdFile: "An HDF4 file, open for its attributes and datasets. Disposing of it closes those first.",
  Dataset: "One array of an HDF4 file. HDF-EOS keeps each field in one.",
  TableFile: "An HDF4 file, open for its tables (Vdatas). Disposing of it detaches them first.",
  Table: "One table of a file.",

  GDinqgrid: "The names of a file's grids.",
  GDopen: "Opens an HDF-EOS file for reading.",
  GDattach: "Opens a grid by its name.",
  GDgridinfo:
    "A grid's size in pixels, and the x and y of its outer corners: metres, or packed degrees (DDDMMMSSS.SS) if it is geographic.",
  GDprojinfo:
    "A grid's projection, in GCTP's terms. The file rounds each parameter to six decimals, so prefer the spheroid's code to the first two.",
  GDorigininfo: "The corner that a grid names as its origin: one of the `HDFE_GD_` constants.",
  GDpixreginfo: "Where in its pixel a value lies: `HDFE_CENTER` or `HDFE_CORNER`.",
  GDblkSOMoffset:
    'For a grid of 180 stacked blocks, how many pixels each of the last 179 lies to the side of the one before. `mode` is `"r"`.',
  GDinqdims: "The sizes of a grid's dimensions by name, apart from `XDim` and `YDim`.",
  GDdiminfo: "The size of one of the dimensions that `gridDimensions` lists.",
  GDinqfields: "The names of a grid's fields.",
  GDfieldinfo: "A field's number type, and the size and name of each of its dimensions.",
  GDcompinfo: "How a field is compressed: one of the `HDFE_COMP_` constants, and its settings.",
  GDtileinfo: "The shape of a field's tiles, or undefined if it has none.",
  GDgetfillvalue: "The bytes of a field's fill value. It throws if there is none.",
  GDreadfield:
    "Reads `count` elements along each dimension from `start`, `stride` apart, as bytes in this machine's order.",
  GDreadtile: "Reads the tile at `index`, which counts tiles along each dimension, as bytes.",
  GDinqattrs: "The names of a grid's attributes.",
  GDattrinfo: "A grid attribute's number type, and its size in bytes.",
  GDreadattr: "Reads a grid attribute, as bytes in this machine's order.",

  SDstart: "Opens an HDF4 file for reading its attributes and datasets.",
  SDfileinfo: "How many datasets and attributes a file has.",
  SDnametoindex: "The index of the first dataset of this name.",
  SDselect: "Opens a dataset by its index, from 0.",
  SDgetinfo: "A dataset's name, shape and number type, and how many attributes it has.",
  SDgetdimid: "The id of one of a dataset's dimensions, from 0. It lasts while the file is open.",
  SDdiminfo: "A dimension's name and size. HDF-EOS ends the name with a colon and the grid's.",
  SDattrinfo:
    "The name, number type and length of an attribute, by its index from 0. `owner` is a file, a dataset or a dimension's id.",
  SDreadattr:
    "Reads the attribute that `attributeInfo` describes, as bytes in this machine's order.",
  SDreaddata:
    "Reads `count` elements along each dimension from `start`, `stride` apart, as bytes in this machine's order.",
  DFKNTsize: "The size in bytes of a number type: one of the `DFNT_` constants.",

  Hopen: "Opens an HDF4 file for reading its tables.",
  VSfind: "The reference of the first table of this name, or 0 if there is none.",
  VSattach: 'Opens a table by its reference. `mode` is `"r"`.',
  VSelts: "How many records a table has.",
  VFnfields: "How many columns a table has.",
  VFfieldname: "The name of a column, by its index from 0.",
  VFfieldtype: "The number type of a column.",
  VFfieldorder: "How many values a column has in each record.",
  VSsetfields: "Chooses the columns that `readRecords` gives. Commas separate their names.",
  VSsizeof: "The bytes that these columns take in one record. Commas separate their names.",
  VSseek: "Moves to a record, by its index from 0.",
  VSread: "Reads the chosen columns of the next `count` records, as bytes with no padding.",
};
