import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { describe, expect, it } from "vitest";
import { inAnyCase } from "../../earth/cli/any-case.js";
import * as typed from "../../earth/cli/typed.js";
import { ncgen } from "../netcdf/ncgen.js";
import { tempDir } from "../support/paths.js";
import { earth, latLonFile } from "./support/exporting.js";
import { RADIANCE } from "./support/reading.js";

const file = latLonFile([0.5, 1.5], [0.5, 1.5], (lat, lon) => lat + lon / 10, "", "float");

describe("misr-earth", () => {
  it("samples the good files, names the bad, and keeps a site's name as text", () => {
    const folder = tempDir();
    const [sites, out] = ["sites.csv", "out.csv"].map((name) => join(folder, name));
    writeFileSync(sites, 'Name;Latitude;Longitude\n"=1+1;A";0,5;1,5\nOff;-9;0\n');
    const { status, stderr } = earth(
      "sample",
      "lost.nc",
      file,
      "--field",
      "v",
      "--sites",
      sites,
      "--radius",
      "1",
      "-o",
      out,
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/lost\.nc: there is no such file\n.*1 of 2 files was left out\n$/);
    expect(readFileSync(out, "utf8").split("\n")).toEqual([
      "file,site,lat,lon,time,value,count,mean,standard_deviation,min,max",
      `${file},"'=1+1;A",0.5,1.5,,0.65,1,0.65,0,0.65,0.65`,
      `${file},Off,-9,0,,,0,,,,`,
      "",
    ]);
  });

  it.each([
    ["regrid", "a.tif", "--resolution", "1"],
    ["sample", "a.csv", "--at", "1,1"],
  ])("%s keeps an earlier result when no file is good", (command, name, ...args) => {
    const folder = tempDir();
    writeFileSync(join(folder, name), "earlier work");
    const { status, stderr } = earth(
      command,
      file,
      "--field",
      "w",
      ...args,
      "-o",
      join(folder, name),
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^misr-earth: .*no variable "w".*\n$/),
    ]);
    expect([readdirSync(folder), readFileSync(join(folder, name), "utf8")]).toEqual([
      [name],
      "earlier work",
    ]);
  });

  it("lists paths, in any letter case", () => {
    const { stdout } = earth("Paths", "--AT", "30.5 N, 113.5 W", "--JSON");
    expect(JSON.parse(stdout)).toContainEqual({ path: 37, blocks: [66, 66] });
  });

  it("points to regrid for a grid that GeoTIFF cannot place", () => {
    const { status, stderr } = earth(
      "read",
      RADIANCE,
      "Red Radiance",
      "-o",
      join(tempDir(), "a.tif"),
    );
    expect(status).toBe(2);
    expect(stderr).toMatch(
      /Space Oblique Mercator.*\n +misr-earth regrid FILE --field "Red Radiance"/,
    );
  });

  it("reads a window of a grid that has no coordinates", () => {
    const plain = ncgen("dimensions: a = 2; b = 2; variables: int v(a, b); data: v = 1, 2, 3, 4;");
    const { status, stdout } = earth("read", plain, "v", "--window", "1,0,1,1");
    expect([status, stdout]).toEqual([0, "row,column,v\n0,0,3\n"]);
  });

  it.each([
    [["regrid", file, "--field", "v", "--resolution", "1", "-o", file], /end it in \.tif/],
    [
      ["regrid", file, "--field", "v", "--resolution", "1", "-o", "no/a.tif"],
      /folder does not exist/,
    ],
    [["sample", file, "--field", "v"], /--at LAT,LON or --sites/],
  ])("exits 2 with the cause: %j", (args, message) => {
    const { status, stdout, stderr } = earth(...args);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(message)]);
  });
});

describe("options as people type them", () => {
  const six = new Date("2005-06-04T18:00Z");
  it.each([
    ["misrPath", ["37", "P037", "p37", "Path 37"], 37],
    [
      "instant",
      [
        "2005-06-04 18:00 UTC",
        "2005-06-04t18:00:00z",
        "2005/6/4 6:00 pm",
        "2005-06-04 20:00 UTC+2",
      ],
      six,
    ],
    [
      "place",
      [
        "30.5,-113.5",
        "(30.5, −113.5)",
        "30.5 -113.5",
        "30.5 n 113.5 w",
        "30,5; -113,5",
        "30°30'N, 113°30'W",
      ],
      { lat: 30.5, lon: -113.5 },
    ],
    ["box", ["-115,29,-112,31", "[-115, 29, -112, 31]", "115W,29N,112W,31N"], [-115, 29, -112, 31]],
    ["blocks", ["65-68", "65 – 68", "B065-B068", "65:68", "65 to 68"], [65, 68]],
    ["degrees", ["0.05", "0,05", "5e-2", "0.05°", "0.05 degrees"], 0.05],
    ["distance", ["2.5", "2.5 KM", "2500m"], 2500],
  ])("%s", (parser, texts, value) => {
    expect(texts.map(typed[parser])).toEqual(texts.map(() => value));
  });

  it.each([
    ["misrPath", ["P234", "", "3.5"]],
    [
      "instant",
      [
        "2005-06-04",
        "06/04/2005 18:00",
        "2005-02-30 18:00",
        "2005-06-04 18:00 PST",
        "2005-06-04 13:00 pm",
      ],
    ],
    ["place", ["-113.5,30.5", "30,5,-113,5", "113.5W,30.5N", "-30S,5", "30.5"]],
    ["degrees", ["1km", "275m", "0", "5s"]],
    ["distance", ["5 miles", "1,500", "-1"]],
  ])("%s refuses what could mean something else", (parser, texts) => {
    for (const text of texts) expect(() => typed[parser](text), text).toThrow(/Give|latitude/);
  });

  it("changes the case of commands, flags and choices, and of nothing else", () => {
    const program = new Command();
    program
      .command("read")
      .option("-t, --title <text>")
      .addOption(new Option("--format <f>").choices(["csv"]));
    const args = [
      "READ",
      "READ",
      "--FORMAT",
      "CSV",
      "--Format=Csv",
      "-t",
      "--FORMAT",
      "--Title=A=B",
      "--",
      "--TITLE",
    ];
    expect(inAnyCase(program, args).join(" ")).toBe(
      "read READ --format csv --format=csv -t --FORMAT --title=A=B -- --TITLE",
    );
  });
});
