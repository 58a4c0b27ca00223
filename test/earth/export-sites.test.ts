import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readSites } from "misr-bindgen/earth";
import { describe, expect, it } from "vitest";
import { tempDir } from "../support/paths.js";

const file = join(tempDir(), "sites.csv");
function read(content, options) {
  writeFileSync(file, content);
  return readSites(file, options);
}

const CLEAN = "site,lat,lon\nSão Paulo,-23.5,-46.75\n007,30.25,113.5\n";
const SITES = [
  { name: "São Paulo", lat: -23.5, lon: -46.75 },
  { name: "007", lat: 30.25, lon: 113.5 },
];
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("readSites", () => {
  it.each(
    Object.entries({
      "a clean file": CLEAN,
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16 with tabs": utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`),
      "UTF-16 with no mark": utf16(CLEAN),
      "big-endian UTF-16": utf16(`\ufeff${CLEAN}`).swap16(),
      "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "semicolons and decimal commas": `sep=;\r\n${CLEAN.replaceAll(",", ";").replaceAll(".", ",")}`,
      "quoted decimal commas":
        '"site","lat","lon"\nSão Paulo,"-23,5","-46,75"\n007,"30,25","113,5"',
      "a title, and empty rows and columns": `Sites by "lat, and so on,,\n,,\n${CLEAN.replaceAll("\n", ",,\n\n")}`,
      "a row of units": CLEAN.replace("\n", "\n,degrees_north,degrees_east\n"),
      "full-width digits": CLEAN.replace("-23.5", "－２３．５"),
      "a header that comes again": CLEAN.replace("007", "site,lat,lon\n007"),
      "AERONET's layout":
        "Site list, 2 sites\nSite_Name,Longitude(decimal_degrees),Latitude(decimal_degrees),Elevation(meters)\n" +
        "São Paulo,-46.75,-23.5,786\n007,113.5,30.25,1",
      "other headings, and spaces":
        "ID , LATITUDE (°N) , Long., Station\n1, -23.5, -46.75, São Paulo\n2, +30.25, 1.135E2, 007",
      "letters, minutes and minus signs": `name;lat;lng\nSão Paulo;23°30'S;−46.75°\n007;N 30 15 00;113°30'00"E`,
    }),
  )("takes %s", async (_, content) => {
    expect(await read(content)).toEqual(SITES);
  });

  it("numbers the sites that have no name, and keeps the text of those that have", async () => {
    expect((await read("lat,lon\n1,2\n\n3,4")).map(({ name }) => name)).toEqual(["1", "2"]);
    const names = await read('site,lat,lon\n"a, ""b""\nc",1,2\n=1+1,1,2\n,1,2');
    expect(names.map(({ name }) => name)).toEqual(['a, "b"\nc', "=1+1", "3"]);
  });

  it("reads a Western code page only if it can say so", async () => {
    const warnings = [];
    const onWarning = (message) => warnings.push(message);
    const bytes = Buffer.from(CLEAN, "latin1");
    expect(await read(bytes, { onWarning })).toEqual(SITES);
    expect(warnings).toEqual([`${file}:2: not UTF-8, so read as Western European: 'São Paulo'`]);
    await expect(read(bytes)).rejects.toThrow(/:2: the site's name is not UTF-8/);
    const cyrillic = Buffer.from("site,lat,lon\n\xcc\xee\xf1\xea\xe2\xe0,55.7,37.6", "latin1");
    await expect(read(cyrillic, { onWarning })).rejects.toThrow(/:2: .*save the file as CSV UTF-8/);
  });

  it.each([
    ["", /is empty/],
    ["site,lat,lon\n", /no sites/],
    ["A,30,-113\n", /needs a header.*'A,30,-113'/],
    ["site,lat,Longitude (W)\nA,30,113", /needs a header.*north and east/],
    ["site,lat,lon,latitude\nA,1,2,3", /:1: has 2 columns for lat/],
    ["site,lat,lon\nA,30,5,-113,5", /:2: has 5 cells, but the header has 3/],
    [
      'Title\nsite,lat,lon\n"A\nB",1,2\n\nC,-113,30',
      /:6: lat must be degrees from -90 to 90, not '-113'/,
    ],
    ["site,lat,lon\nA,,5", /:2: lat must be .* not ''/],
    ["site,lat,lon\nA,5", /:2: lon must be/],
    ["site,lat,lon\nA,5,-999", /:2: lon must be/],
    ["site,lat,lon\nA,-5 S,5", /:2: lat must be/],
    ["site,lat,lon\nA,5 W,5 N", /:2: lat must be/],
    ["site,lat,lon\nA,5 75,5", /:2: lat must be/],
    ["site;lat;lon\nA;30.123.456;5", /:2: lat must be/],
    ['site,lat,lon\nA,1,2\n"B,1,2\nC,1,2', /:3: has a quotation mark that is not closed/],
    ["site,lat,lon\nA\0,1,2", /:2: has a zero byte/],
    ["site,lat,lon\n,degrees_north,degrees_west\nA,1,2", /:2: lat must be/],
    ["PK\x03\x04", /workbook/],
  ])("names the cause in %j", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it("says that a file is missing", async () => {
    await expect(readSites(`${file}x`)).rejects.toThrow(/csvx: there is no such file/);
  });
});
