import type { BufferConfig, VariantConfig } from "../../generator/config/types.js";

const common = {
  data: "dataptr",
  datatype: "datatype",
  elementSize: "datasize",
  rows: ["data", "vdata"],
  types: {
    MTKe_char8: "char",
    MTKe_uchar8: "uchar",
    MTKe_int8: "int8",
    MTKe_uint8: "uint8",
    MTKe_int16: "int16",
    MTKe_uint16: "uint16",
    MTKe_int32: "int32",
    MTKe_uint32: "uint32",
    MTKe_int64: "int64",
    MTKe_uint64: "uint64",
    MTKe_float: "float32",
    MTKe_double: "float64",
  },
} as const;

export const buffers: Record<string, BufferConfig> = {
  MTKt_DataBuffer: { ...common, shape: ["nline", "nsample"], lent: { imported: 1 } },
  MTKt_DataBuffer3D: { ...common, shape: ["nblock", "nline", "nsample"] },
};

export const variants: Record<string, VariantConfig> = {
  MtkCoreMetaData: {
    tag: "datatype",
    count: "num_values",
    cases: { MTKMETA_CHAR: "data.s", MTKMETA_INT: "data.i", MTKMETA_DOUBLE: "data.d" },
  },
};

export const owned: Record<string, string> = {
  MTKt_DataBuffer: "MtkDataBufferFree",
  MTKt_DataBuffer3D: "MtkDataBufferFree3D",
  MTKt_RegressionCoeff: "MtkRegressionCoeffFree",
  MtkCoreMetaData: "MtkCoreMetaDataFree",
};
