// Makes calls through each built-in binding, and writes down the answers.
import { writeFileSync } from "node:fs";
import * as gctp from "misr-bindgen/gctp";
import * as hdfeos from "misr-bindgen/hdfeos";
import * as misr from "misr-bindgen/misr";
import * as netcdf from "misr-bindgen/netcdf";

const [output, netcdfFile, hdfFile] = process.argv.slice(2);

function attempt(call) {
  try {
    return call();
  } catch (error) {
    return error.code ?? String(error);
  }
}

const answers = {
  utm: attempt(() => gctp.forInit(gctp.UTM, 11, new Float64Array(15), 12, null, null)(-2.06, 0.6)),
  values: attempt(() => {
    const file = netcdf.open(netcdfFile, netcdf.NC_NOWRITE);
    const values = netcdf.getVarDouble(file, netcdf.inqVarid(file, "t"));
    const units = netcdf.getAttText(file, netcdf.inqVarid(file, "t"), "units");
    netcdf.close(file);
    return [...values, units];
  }),
  grid: attempt(() => {
    const grid = hdfeos.attachGrid(hdfeos.openGridFile(hdfFile), "BlueBand");
    return hdfeos.dimensionSize(grid, "SOMBlockDim");
  }),
  toolkit: attempt(() => misr.version()),
};
writeFileSync(output, JSON.stringify(answers));
