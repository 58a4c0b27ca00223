import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as misr from "misr-bindgen/misr";
import { expect, it } from "vitest";
import { root, tempDir } from "../support/paths.js";
import { describeToolkit } from "../support/toolkit.js";
import { hdf, nc, netcdfFile, oddGranule, odl } from "./support/granules.js";

const folder = tempDir();
const region = { geo: { ctr: { lat: 30.5, lon: -113.5 } }, hextent: { xlat: 55000, ylon: 55000 } };
const LAND = "1.1_KM_PRODUCTS";

describeToolkit("field names", () => {
  it("counts a name's length in bytes", () => {
    const longest = `${"a".repeat(65)} DN`;
    expect(misr.parseFieldname(longest).basefieldname).toHaveLength(79);
    for (const name of [`a${longest}`, "é".repeat(35), `${"a".repeat(68)}[1][2][3][4]`]) {
      expect(() => misr.parseFieldname(name)).toThrow(/at most 68 bytes/);
      expect(() => misr.readData(hdf, "RedBand", name, region)).toThrow(/at most 68 bytes/);
    }
    expect(() => misr.fileGridToResolution(hdf, "g".repeat(600))).toThrow(/gridname/);
    expect(() => misr.fileAttrGet(hdf, "a".repeat(80))).toThrow(/attrname/);
  });

  it.each(["[-1]", "[1,2]", "[08]", "[ 2]", "[2", "[4294967297]"])(
    "refuses the index %s",
    (index) => {
      const name = `Bi-Hemispherical_Reflectance${index}`;
      expect(() => misr.readBlock(nc, LAND, name, 66)).toThrow(/its own brackets/);
    },
  );

  it("never gives packed values under a derived name, or the reverse", () => {
    expect(() => misr.readBlockRange(hdf, "BlueBand", "Blue Brf", 65, 66)).toThrow(/is derived/);
    expect(() => misr.readRaw(hdf, "BlueBand", "Blue Radiance", region)).toThrow(/is derived/);
    expect(() => misr.readData(hdf, "BlueBand", "Blue Radiances", region)).toThrow(/not a field/);
    const raw = "Raw Normalized_Difference_Vegetation_Index";
    expect(() => misr.readData(nc, LAND, raw, region)).toThrow(/readRaw/);
    expect(misr.readRaw(nc, LAND, raw, region).databuf.datatype).toBe(misr.DataType.uint8);
  });

  it("refuses to list the attributes of a field that is not there", () => {
    expect(() => misr.fieldAttrList(hdf, "Nope")).toThrow(/no field "Nope"/);
  });
});

describeToolkit("reading", () => {
  it("gives the same through each product's own reader", () => {
    const same = (read, ...args) =>
      expect(read(...args, region).databuf.equals(misr.readData(...args, region).databuf)).toBe(
        true,
      );
    same(misr.readL1B2, hdf, "BlueBand", "Blue Scaled Radiance");
    same(misr.readL2Land, nc, LAND, "Bi-Hemispherical_Reflectance[1]");
    same(misr.readL2TCCloud, hdf, "GeometricParameters", "SolarZenith");
    same(misr.readRaw, hdf, "BlueBand", "Blue Radiance/RDQI");
  });

  it("reports a block that it cannot read, rather than give fill", () => {
    const bytes = readFileSync(hdf);
    // Spoils the header of every deflated chunk.
    for (let at = 0; (at = bytes.indexOf("78da", at, "hex")) >= 0;) bytes[at] = 0;
    const damaged = join(folder, "damaged.hdf");
    writeFileSync(damaged, bytes);
    expect(() => misr.readData(damaged, "GeometricParameters", "SolarZenith", region)).toThrow(
      expect.objectContaining({ code: "MTK_HDFEOS_GDREADFIELD_FAILED" }),
    );
  });

  it("reports a dimension that the toolkit overlooks, rather than give fill", () => {
    const file = oddGranule(folder, "blocks");
    expect(() => misr.readData(file, "Fine", "BySpecies", region)).toThrow(/\[index\]/);
    expect(misr.readBlock(file, "Fine", "BySpecies[1]", 66).shape).toEqual([8, 32]);
  });

  it("refuses a region smaller than a pixel", () => {
    const [file, small] = [oddGranule(folder, "blocks"), { xlat: 100, ylon: 100 }];
    const read = (hextent) => misr.readData(file, "Coarse", "Wind", { ...region, hextent });
    expect(() => read(small)).toThrow(/70400 m pixels/);
    expect(read(region.hextent).databuf.shape).toEqual([1, 2]);
  });

  it("reads a conventional granule only within its grid", () => {
    const file = oddGranule(folder, "conventional");
    const cells = (...corners) => {
      const [x0, y0, x1, y1] = corners.map((cell) => (cell + 0.5) * 17600);
      return misr.setRegionByPathSomUlcLrc(
        37,
        7460750 + x0,
        527450 + y0,
        7460750 + x1,
        527450 + y1,
      );
    };
    for (const read of [misr.readData, misr.readConv]) {
      expect(read(file, "Plain", "Index", cells(2, 3, 3, 4)).databuf.toArray()).toEqual([
        [203, 204],
        [303, 304],
      ]);
      expect(read(file, "Plain", "Index", cells(0, 0, 7, 31)).databuf.get(7, 31)).toBe(731);
      expect(() => read(file, "Plain", "Index", cells(2, -2, 3, 4))).toThrow(/within the grid/);
      expect(() => read(file, "Plain", "Index", region)).toThrow(/within the grid/);
    }
  });

  it("refuses an HDF4 file with no grid", () => {
    const file = oddGranule(folder, "bare");
    expect(() => misr.fileType(file)).toThrow(/no HDF-EOS grid/);
    expect(() => misr.readData(file, "g", "f", region)).toThrow(/no HDF-EOS grid/);
  });

  it("checks a file afresh when it is replaced", () => {
    const file = join(folder, "replaced.hdf");
    writeFileSync(file, readFileSync(hdf));
    expect(misr.fileType(file)).toBe(3);
    writeFileSync(file, readFileSync(oddGranule(folder, "bare")));
    expect(() => misr.fileType(file)).toThrow(/no HDF-EOS grid/);
  });
});

describeToolkit("attributes", () => {
  it("reads text and arrays from a netCDF granule, by name and by handle", () => {
    const file = misr.openNcFile(nc);
    const index = "Normalized_Difference_Vegetation_Index";
    for (const [source, form] of [
      [nc, ""],
      [nc, "NC"],
      [file, "Ncid"],
    ]) {
      const get = (owner, ...names) => misr[`${owner}AttrGet${form}`](source, ...names);
      expect(get("file", "Local_granule_id").text()).toBe(nc.split("/").at(-1));
      expect(get("field", index, "valid_range").data).toEqual(Uint8Array.of(0, 252));
      expect(get("field", "AUXILIARY/AGP_Surface_Type", "_FillValue").get(0, 0)).toBe(253);
      const parameters = get("grid", LAND, "GCTP_projection_parameters");
      expect([parameters.shape, parameters.get(0, 8)]).toEqual([[1, 13], 98.88]);
    }
    file.dispose();
  });

  it("reads netCDF's strings, 64-bit integers and empty text", () => {
    const file = netcdfFile(
      folder,
      'string :s = "één", "b" ; :n = 1LL, 9007199254740993LL ; :e = "" ;',
    );
    expect(misr.fileAttrGet(file, "s").lines()).toEqual(["één", "b"]);
    expect(misr.fileAttrGet(file, "n").toArray()).toEqual([[1n, 9007199254740993n]]);
    expect(misr.fileAttrGet(file, "e").text()).toBe("");
  });

  it("reads text and arrays from an HDF-EOS grid", () => {
    const file = oddGranule(folder, "blocks");
    const series = Array.from({ length: 100 }, (_, i) => i / 4);
    expect(misr.gridAttrGet(file, "Fine", "series").toArray()).toEqual([series]);
    expect(misr.gridAttrGet(file, "Fine", "note").text()).toMatch(/^synthetic.*byte$/);
  });
});

describeToolkit("metadata", () => {
  const withId = (id) => oddGranule(folder, "bare", odl([["LOCALGRANULEID", id]]));

  it("finds the version in a granule id, or says that there is none", () => {
    expect(misr.fileVersion(withId("MISR_AM1_AGP_P037_F01_24.hdf"))).toBe("F01_24");
    expect(misr.fileVersion(withId("MISR_AM1_X_P037_DF_F03_0024.b056-070.hdf"))).toBe("F03_0024");
    expect(() => misr.fileVersion(withId("MISR_AM1_X.hdf"))).toThrow(/no version/);
    const odd = netcdfFile(folder, ':Local_granule_id = "odd" ;');
    expect(() => misr.fileVersion(odd)).toThrow(/no version/);
  });

  it.each([50, 51, 200])("lists %d core metadata names", (length) => {
    const names = Array.from({ length }, (_, i) => `Name_${i}`);
    const file = oddGranule(folder, "bare", odl(names.map((name) => [name, "OBJECT = TRAP"])));
    expect(misr.fileCoreMetaDataQuery(file)).toEqual(names.map((name) => name.toUpperCase()));
  });

  it("refuses core metadata with no inventory", () => {
    const file = oddGranule(folder, "bare", odl([["A", 1]], "OTHER"));
    expect(() => misr.fileCoreMetaDataQuery(file)).toThrow(/no INVENTORYMETADATA/);
  });
});

describeToolkit("a second thread", () => {
  it("reads a netCDF granule without HDF5 printing", () => {
    const call = `import("misr-bindgen/misr").then((m) => console.log(m.readBlock(${JSON.stringify(nc)}, "4.4_KM_PRODUCTS", "Elevation", 65).nline))`;
    const program = `${call}.then(() => new worker_threads.Worker(${JSON.stringify(call)}, { eval: true }))`;
    const child = spawnSync(process.execPath, ["-e", program], { cwd: root, encoding: "utf8" });
    expect([child.stdout, child.stderr]).toEqual(["32\n32\n", ""]);
  });
});

describeToolkit("handles", () => {
  it("refuses a number, the wrong kind, and a closed handle", () => {
    const file = misr.openSdFile(hdf);
    expect(misr.fileToPathFid(file)).toBe(37);
    expect(() => misr.fileToPathFid(file.value)).toThrow(/SdFile/);
    expect(() => misr.fileToGridListFid(file)).toThrow(/GridFile/);
    file.dispose();
    file.dispose();
    expect(() => misr.fileToPathFid(file)).toThrow(/disposed/);
  });

  it("fails to open a file of the other format", () => {
    for (const open of [misr.openGridFile, misr.openSdFile, misr.openHdfFile]) {
      expect(() => open(nc)).toThrow(misr.MisrError);
    }
    expect(() => misr.openNcFile(hdf)).toThrow(/not netCDF/);
  });

  it("finds a netCDF variable's ids", () => {
    const file = misr.openNcFile(nc);
    // The eighth variable that ncdump lists in that group.
    const name = `${LAND}/Hemispherical_Directional_Reflectance_Factor`;
    expect(misr.ncVarId(file, name).varid).toBe(7);
    file.dispose();
  });

  it("leaves no file open after the checks, which HDF-EOS would run out of", () => {
    const file = oddGranule(folder, "conventional");
    for (let i = 0; i < 210; i++) {
      expect(() => misr.readConv(file, "Plain", "Index", region)).toThrow(/within the grid/);
      expect(() => misr.gridAttrGet(file, "Plain", "nope")).toThrow(/no such attribute/);
    }
  });
});
