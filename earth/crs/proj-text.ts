// Reads PROJ text, such as "+proj=utm +zone=11 +datum=WGS84".
import { getSpheroid, type SpheroidInput } from "../projection/index.js";
import type { CrsTerms } from "./terms.js";

const ELLIPSOIDS: Readonly<Record<string, SpheroidInput>> = {
  airy: { semiMajor: 6377563.396, inverseFlattening: 299.3249646 },
  aust_sa: { semiMajor: 6378160, inverseFlattening: 298.25 },
  clrk80: { semiMajor: 6378249.145, inverseFlattening: 293.4663 },
  clrk80ign: { semiMajor: 6378249.2, semiMinor: 6356515 },
  evrst30: "Everest",
  helmert: "Helmert 1906",
  intl: "International 1909",
  krass: "Krassovsky",
  mod_airy: "Modified Airy",
};

/** Each datum's ellipsoid, and its name if it is not WGS 84 within a few metres. */
const DATUMS: Readonly<Record<string, readonly [string, string?]>> = {
  wgs84: ["WGS84"],
  nad83: ["GRS80"],
  nad27: ["clrk66", "NAD27"],
  osgb36: ["airy", "OSGB36"],
  potsdam: ["bessel", "Potsdam"],
};

const UNITS: Readonly<Record<string, number>> = { m: 1, km: 1e3, ft: 0.3048, "us-ft": 1200 / 3937 };
const MERIDIANS: Readonly<Record<string, number>> = {
  greenwich: 0,
  ferro: -(17 + 40 / 60),
  lisbon: -(9 + 7 / 60 + 54.862 / 3600),
  madrid: -(3 + 41 / 60 + 16.58 / 3600),
  rome: 12 + 27 / 60 + 8.4 / 3600,
  bern: 7 + 26 / 60 + 22.5 / 3600,
  oslo: 10 + 43 / 60 + 22.5 / 3600,
  jakarta: 106 + 48 / 60 + 27.79 / 3600,
  paris: 2 + 20 / 60 + 14.025 / 3600,
};
const SYNONYMS: Readonly<Record<string, string>> = {
  k_0: "k",
  latlong: "longlat",
  latlon: "longlat",
  lonlat: "longlat",
  etmerc: "tmerc",
};

/** These do not move a point on the map. */
const IDLE = ["no_defs", "type", "wktext", "title", "over", "lon_wrap", "vunits", "geoidgrids"];

const lookUp = <T>(table: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(table, key.toLowerCase()) ? table[key.toLowerCase()] : undefined;

/** The terms of a text, which are taken one by one, so that none can be passed over in silence. */
class Words {
  readonly left = new Map<string, string>();

  constructor(text: string) {
    for (const word of text
      .replace(/\s*=\s*/g, "=")
      .split(/\s+/)
      .filter(Boolean)) {
      const [key, value = ""] = word.replace(/^\+/, "").split("=");
      const name = lookUp(SYNONYMS, key) ?? key.toLowerCase();
      // PROJ takes the first of two.
      if (!IDLE.includes(name) && !this.left.has(name)) this.left.set(name, value);
    }
  }

  text(key: string): string | undefined {
    const value = this.left.get(key);
    this.left.delete(key);
    return value;
  }

  number(key: string, names: Readonly<Record<string, number>> = {}): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    const value = lookUp(names, text) ?? Number(text || NaN);
    if (Number.isFinite(value)) return value;
    throw new RangeError(`cannot understand +${key}=${text}`);
  }
}

function figureOf(words: Words, ofDatum: string | undefined): SpheroidInput | undefined {
  const [radius, a, b, rf, f, es, e] = ["r", "a", "b", "rf", "f", "es", "e"].map((key) =>
    words.number(key),
  );
  const name = words.text("ellps") ?? ofDatum;
  if (radius !== undefined) return { radius };
  const named = name === undefined ? undefined : getSpheroid(lookUp(ELLIPSOIDS, name) ?? name);
  const semiMajor = a ?? named?.semiMajor;
  const squared = es ?? (e === undefined ? undefined : e * e);
  const flattening = rf ? 1 / rf : (f ?? (squared && 1 - Math.sqrt(1 - squared)));
  if (semiMajor === undefined) {
    if ((b ?? flattening) === undefined) return undefined;
    throw new RangeError("the Earth's shape is given without its size, +a");
  }
  if (flattening !== undefined) return { semiMajor, semiMinor: semiMajor * (1 - flattening) };
  const ratio = named ? named.semiMinor / named.semiMajor : 1;
  return { semiMajor, semiMinor: b ?? semiMajor * ratio };
}

function datumOf(words: Words): { ellipsoid?: string; datum?: string } {
  const [name, shift, grids] = ["datum", "towgs84", "nadgrids"].map((key) => words.text(key));
  const [ellipsoid, datum] = (name && lookUp(DATUMS, name)) || [];
  if (name && !ellipsoid) throw new RangeError(`cannot understand +datum=${name}`);
  if (shift?.split(",", 3).some((metres) => Math.abs(Number(metres)) > 2))
    return { ellipsoid, datum: datum ?? `+towgs84=${shift}` };
  return { ellipsoid, datum: grids && grids !== "@null" ? (datum ?? `+nadgrids=${grids}`) : datum };
}

export function readProjText(text: string): CrsTerms {
  const words = new Words(text);
  const method = (key: string): string | undefined => {
    const name = words.text(key)?.toLowerCase();
    return name && (lookUp(SYNONYMS, name) ?? name);
  };
  const [proj, inner] = [method("proj"), method("o_proj")];
  if (proj === "ob_tran" && inner !== "longlat")
    throw new RangeError("of +proj=ob_tran, only +o_proj=longlat is supported");
  const { ellipsoid, datum } = datumOf(words);
  const figure = figureOf(words, ellipsoid);
  const primeMeridian = words.number("pm", MERIDIANS);
  const [factor, named] = [words.number("to_meter"), words.text("units")];
  // Angles are in degrees whatever these say: they only get round an old habit of PROJ's.
  const angular = proj === "longlat" || proj === "ob_tran";
  const unit = angular ? undefined : (factor ?? (named ? lookUp(UNITS, named) : undefined));
  if (named && !angular && !unit) throw new RangeError(`cannot understand +units=${named}`);
  const axis = words.text("axis") ?? "enu";
  if (axis !== "enu") throw new RangeError(`the axes +axis=${axis} are not supported`);

  const values: Record<string, number> = {};
  if (words.text("south") !== undefined) values.south = 1;
  if (words.left.has("sweep")) values.sweep_x = words.number("sweep", { x: 1, y: 0 })!;
  for (const key of words.left.keys()) values[key] = words.number(key)!;
  return { proj, values, figure, primeMeridian, unit, datum };
}
