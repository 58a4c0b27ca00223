// Reads a list of sites as spreadsheets and people save it.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { ReaderError } from "../readers/errors.js";
import { LocalFile } from "../readers/local-file.js";
import { checkOptions, show } from "../support/checks.js";
import { looseName } from "../support/compare.js";
import { parseDegrees } from "../support/degrees.js";
import type { ReadSitesOptions, Site } from "./types.js";

interface Row {
  readonly cells: string[];
  readonly line: number;
}
type Refuse = (cause: string, line?: number) => never;

const SITE = "(?:site|station|stn|point|decimal)?";
const DEGREES = "(?:in|decimal|dec|deg(?:rees?)?|dd|dms|wgs84)*";
const HEADINGS = {
  lat: new RegExp(`^${SITE}lat(?:itude)?${DEGREES}(?:n|north|ns)?${DEGREES}$`),
  lon: new RegExp(`^${SITE}(?:lon|long|lng|longitude)${DEGREES}(?:e|east|ew)?${DEGREES}$`),
};
const UNITS = {
  lat: /^[[(]?(°|(decimal )?deg(rees?)?)[ _]?(n|north)?[\])]?$/i,
  lon: /^[[(]?(°|(decimal )?deg(rees?)?)[ _]?(e|east)?[\])]?$/i,
};
/** The best first. */
const NAMES = [
  /^site(name)?$/,
  /^(station|stn)(name)?$/,
  /^name$/,
  /^(site|station|stn)?(id|code)$/,
  /name$|^(location|place|label|city)$/,
];

function decode(bytes: Buffer, refuse: Refuse): { text: string; guessed: boolean } {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "PK\x03\x04" || start === "\xd0\xcf\x11\xe0" || start.startsWith("\x1f\x8b"))
    refuse("is a workbook or an archive; save it as CSV");
  // Even with no mark, UTF-16 has a zero beside every digit.
  const zero = bytes.indexOf(0);
  if (zero < 0) {
    const guessed = !isUtf8(bytes);
    return {
      text: bytes.toString(guessed ? "latin1" : "utf8").replace(/^(\ufeff|ï»¿)+/, ""),
      guessed,
    };
  }
  if (
    !/^(\xfe\xff|\xff\xfe)/.test(start) &&
    bytes.filter((byte) => byte === 0).length < bytes.length / 8
  ) {
    const line = bytes.toString("latin1", 0, zero).split("\n").length;
    refuse("has a zero byte, so it is damaged or not text", line);
  }
  const bigEndian =
    start.startsWith("\xfe\xff") || (!start.startsWith("\xff\xfe") && zero % 2 === 0);
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (bigEndian ? even.swap16() : even).toString("utf16le").replace(/^\ufeff+/, "");
  if (text.includes("\0") || bytes.length % 2)
    refuse("is not UTF-8 or UTF-16 text; save it as CSV UTF-8");
  return { text, guessed: false };
}

/** In another code page, letters come out as symbols, or as whole words of accents. */
const looksWestern = (name: string): boolean =>
  !/[\x80-\x9f\xa1-\xaf\xb1-\xb9\xbb-\xbf×÷]|[À-ÿ]{3}/.test(name);

const columnsOf = (cells: readonly string[], pattern: RegExp): number[] =>
  cells.flatMap((cell, at) => (pattern.test(looseName(cell)) ? [at] : []));

/** The rows from the header on. The header is the first line that names both axes, and it shows the separator. */
async function tableOf(text: string, refuse: Refuse): Promise<Row[]> {
  const { parse } = await import("csv-parse/sync");
  const lines = text.replace(/\x1a$/, "").split(/\r*\n|\r/); // eslint-disable-line no-control-regex
  const options = {
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    record_delimiter: "\n",
  };
  for (const [skipped, line] of lines.entries()) {
    if (!/lat/i.test(line)) continue;
    const delimiter = ["\t", ";", ",", "|"].find((each) => {
      const cells = line.split(each);
      return Object.values(HEADINGS).every((pattern) => columnsOf(cells, pattern).length > 0);
    });
    if (!delimiter) continue;
    const rows: Row[] = [];
    let next = skipped + 1;
    try {
      parse(lines.slice(skipped).join("\n"), {
        ...options,
        delimiter,
        on_record(cells: string[], { lines: last }) {
          rows.push({ cells: cells.map((cell) => cell.trim()), line: next });
          next = skipped + last + 1;
          return null;
        },
      });
    } catch {
      refuse("has a quotation mark that is not closed where its cell ends", next);
    }
    return rows.filter(({ cells }) => cells.some(Boolean));
  }
  const first = lines.find((line) => /lat/i.test(line)) ?? lines.find((line) => line.trim());
  if (first === undefined) refuse("is empty");
  return refuse(
    `needs a header such as "site,lat,lon", for degrees north and east, divided by commas, semicolons or tabs. It has ${show(first)}`,
  );
}

function sitesOf([header, ...rows]: Row[], refuse: Refuse): (Site & { line: number })[] {
  const [lat, lon] = Object.entries(HEADINGS).map(([axis, pattern]) => {
    const found = columnsOf(header.cells, pattern);
    if (found.length === 1) return found[0];
    return refuse(`has ${found.length} columns for ${axis}, and needs one`, header.line);
  });
  const [name = header.cells.findIndex((cell, at) => cell && at !== lat && at !== lon)] =
    NAMES.flatMap((pattern) => columnsOf(header.cells, pattern));
  const width = header.cells.findLastIndex(Boolean) + 1;
  // Files that were joined repeat the header, and data servers put a row of units under it.
  const sites = rows.filter(
    ({ cells }) =>
      String(cells) !== String(header.cells) &&
      !(UNITS.lat.test(cells[lat]) && UNITS.lon.test(cells[lon])),
  );
  if (sites.length === 0) refuse("has a header, but no sites");

  return sites.map(({ cells, line }, at) => {
    if (cells.slice(width).some(Boolean)) {
      const advice = "put quotes round any name or number that has a comma in it";
      refuse(`has ${cells.length} cells, but the header has ${width}; ${advice}`, line);
    }
    const angle = (
      axis: "lat" | "lon",
      text: string | undefined,
      low: number,
      high: number,
    ): number => {
      const value = parseDegrees(text ?? "", axis);
      if (value >= low && value <= high) return value;
      return refuse(
        `${axis} must be degrees from ${low} to ${high}, not ${show(text ?? "")}`,
        line,
      );
    };
    const place = {
      lat: angle("lat", cells[lat], -90, 90),
      lon: angle("lon", cells[lon], -180, 360),
    };
    return { name: cells[name] || String(at + 1), ...place, line };
  });
}

/**
 * Reads the sites of a CSV file, which needs columns for latitude and longitude. A site with no
 * name gets its number, from 1. Where the meaning is in doubt, it throws and names the line.
 */
export async function readSites(file: string, options: ReadSitesOptions = {}): Promise<Site[]> {
  checkOptions(options, ["onWarning"]);
  const refuse: Refuse = (cause, line) => {
    throw new ReaderError("UNKNOWN_FORMAT", `${file}${line ? `:${line}` : ""}: ${cause}`);
  };
  const { text, guessed } = decode(bytesOf(file), refuse);
  const sites = sitesOf(await tableOf(text, refuse), refuse);

  const unsure = guessed ? sites.filter(({ name }) => /[\x80-\xff]/.test(name)) : [];
  const garbled = unsure.find(({ name }) => !options.onWarning || !looksWestern(name));
  if (garbled) refuse("the site's name is not UTF-8; save the file as CSV UTF-8", garbled.line);
  if (unsure.length > 0) {
    const { name, line } = unsure[0];
    options.onWarning?.(`${file}:${line}: not UTF-8, so read as Western European: ${show(name)}`);
  }
  return sites.map(({ name, lat, lon }) => ({ name, lat, lon }));
}

/** It may be a pipe, so it is read before it is examined. */
function bytesOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    // This says why in the readers' own words.
    new LocalFile(file).peek(() => {});
    throw error;
  }
}
