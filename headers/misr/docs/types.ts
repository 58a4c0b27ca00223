type Fields = Record<string, string>;

const corners: Fields = {
  ulc: "The centre of the first line's first pixel.",
  urc: "The centre of the first line's last pixel.",
  ctr: "The middle.",
  lrc: "The centre of the last line's last pixel.",
  llc: "The centre of the last line's first pixel.",
};
const path = "The path, 1 to 233.";
const blocks: Fields = {
  path,
  start_block: "The first block; a path has blocks 1 to 180.",
  end_block: "The last block, inclusive.",
};
const elements: Fields = {
  nline: "The number of lines.",
  nsample: "The number of samples in a line.",
  datasize: "The size of an element, in bytes.",
  datatype: "The type of the elements.",
};

/** Each record's own line, then its fields'. */
const records: Record<string, [string, Fields]> = {
  MTKt_GeoCoord: ["A point on the Earth.", { lat: "Degrees north.", lon: "Degrees east." }],
  MTKt_SomCoord: [
    "A point in a path's Space Oblique Mercator (SOM) projection.",
    { x: "Metres along the track, growing with the line.", y: "Metres across, with the sample." },
  ],
  MTKt_GeoCenter: ["Where a region is.", { ctr: "The region's middle." }],
  MTKt_Extent: [
    "Half of a region's size.",
    { xlat: "Metres along the track.", ylon: "Metres across the track." },
  ],
  MTKt_Region: [
    "An area to read, tied to no path or resolution.",
    { geo: "Its middle.", hextent: "Half of its size, in metres." },
  ],
  MTKt_GeoRegion: ["A map's corners and middle, in degrees.", corners],
  MTKt_SomRegion: [
    "A map's corners and middle, in SOM metres.",
    { path, ulc: corners.ulc, ctr: corners.ctr, lrc: corners.lrc },
  ],
  MTKt_GeoBlock: [
    "A block's corners and middle, in degrees, by its 275 m pixels.",
    { block_number: "The block, 1 to 180; outside the range asked for, 0 or −1.", ...corners },
  ],
  MTKt_BlockCorners: [
    "Where a range of blocks lies.",
    { ...blocks, block: "Indexed by block number; only the range asked for is filled in." },
  ],
  MTKt_MapInfo: [
    "Where the pixels of a buffer lie.",
    {
      ...blocks,
      resolution: "The pixel size, in metres.",
      resfactor: "The pixel size, in units of 275 m.",
      nline: elements.nline,
      nsample: elements.nsample,
      pixelcenter: "Whether coordinates name pixel centres. The toolkit's always do.",
      som: "The corners, in SOM metres.",
      geo: "The corners, in degrees.",
      pp: "The path's projection and block grid.",
    },
  ],
  MTKt_MisrProjParam: [
    "A path's projection and block grid.",
    {
      path,
      projcode: "GCTP's projection code: 22, for SOM.",
      zonecode: "GCTP's zone, which SOM does not use.",
      spherecode: "GCTP's spheroid code: 12, for WGS 84.",
      projparam: "GCTP's 15 parameters, with angles packed as ±DDDMMMSSS.SS.",
      ulc: "Block 1's least x and greatest y, in SOM metres.",
      lrc: "Block 1's greatest x and least y, in SOM metres.",
      nblock: "The number of blocks in a path.",
      nline: "The number of lines in a block.",
      nsample: "The number of samples in a block's line.",
      reloffset: "How far each block from the second lies sideways of the one before, in samples.",
      resolution: "The pixel size, in metres.",
    },
  ],
  MTKt_GenericMapInfo: [
    "A grid of pixels in any projection.",
    {
      min_x: "The outer edge of least x, in metres.",
      min_y: "The outer edge of least y, in metres.",
      max_x: "The outer edge of greatest x, in metres.",
      max_y: "The outer edge of greatest y, in metres.",
      size_line: elements.nline,
      size_sample: elements.nsample,
      resolution_x: "The pixel size in x, in metres.",
      resolution_y: "The pixel size in y, in metres.",
      tline: "A coordinate c in metres has the line (c t[0] + t[1]) / t[3] + t[2].",
      tsample: "The same as `tline`, for the sample.",
      origin_code: "The corner that holds line 0, sample 0.",
      pix_reg_code: "Whether whole lines and samples name pixel centres or corners.",
    },
  ],
  MTKt_GCTPProjInfo: [
    "A projection in GCTP's terms.",
    {
      proj_code: "The projection, such as 1 for UTM.",
      sphere_code: "The spheroid, such as 12 for WGS 84; negative to use the parameters.",
      zone_code: "The UTM zone, negative in the south.",
      proj_param: "The 15 parameters: lengths in metres, angles packed as ±DDDMMMSSS.SS.",
    },
  ],
  MTKt_TimeMetaData: [
    "When one camera saw each pixel. Arrays are indexed by block number, and last by transform.",
    {
      ...blocks,
      camera: "The camera, such as `AN`.",
      number_transform: "How many transforms the block has, at most 2.",
      ref_time: "The UTC time that a transform counts from.",
      start_line: "Where a transform starts, in 275 m lines from the start of the path.",
      number_line: "How many 275 m lines a transform covers.",
      coeff_line: "A transform's six coefficients; they give camera lines of 40.8 ms.",
      som_ctr_x: "A transform's centre, in 275 m lines from the start of the path.",
      som_ctr_y: "A transform's centre, in 275 m samples.",
    },
  ],
  MTKt_DataBuffer: ["Lines of samples, in one typed array.", elements],
  MTKt_DataBuffer3D: [
    "Blocks of lines of samples, in one typed array.",
    { nblock: "The number of blocks.", ...elements },
  ],
  MTKt_RegressionCoeff: [
    "A straight-line fit for each pixel.",
    {
      valid_mask: "1 where there is a fit and 0 elsewhere, as uint8.",
      slope: "The slopes, as float.",
      intercept: "The intercepts, as float, in the units of the fitted data.",
      correlation: "Pearson's r, as float.",
    },
  ],
  MtkCoreMetaData: ["The values of a core metadata object: text, integers or doubles.", {}],
  MTKt_DataBufferType: ["C's table of rows in a `DataBuffer`.", {}],
  MTKt_DataBufferType3D: ["C's tables of rows in a `DataBuffer3D`.", {}],
  MTKt_ncvarid: [
    "A variable in an open netCDF file.",
    { gid: "The id of its group.", varid: "Its id in that group." },
  ],
};

export const typeDocs: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(records).flatMap(([name, [line, fields]]) => [
      [name, line],
      ...Object.entries(fields).map(([field, text]) => [`${name}.${field}`, text]),
    ]),
  ),
  MTKt_status: "What a toolkit function reports. An error carries it as `status`.",
  MTKt_boolean: "The toolkit's own true and false.",
  MTKt_DataType: "The type of a buffer's elements.",
  MTKt_FileType: "A MISR product.",
  MTKt_OriginCode: "The corner of a generic map that holds line 0, sample 0.",
  MTKt_PixRegCode: "Whether whole lines and samples name pixel centres or corners.",
};
