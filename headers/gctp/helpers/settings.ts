// Reads a projection's parameters from either way of setting it up.
import { EQUIDC, HOM, SOM, SYSTEMS, type Setting, type Settings, UTM } from "./systems.js";

const RADIANS = Math.PI / 180;

export const BLANK: Readonly<Settings> = {
  ...{ major: 0, minor: 0, lon0: 0, lat0: 0, x0: 0, y0: 0, lon1: 0, lat1: 0, lon2: 0, lat2: 0 },
  ...{ scale: 1, height: 0, azimuth: 0, shapeM: 0, shapeN: 0, angle: 0, zone: 0 },
  ...{ satellite: 0, path: 0, inclination: 0, period: 0, start: 0, mode: 0 },
};

/** Where `for_init` finds each setting. */
const PLAIN: Partial<Settings> = {
  ...{ scale: 2, height: 2, shapeM: 2, satellite: 2, shapeN: 3, path: 3 },
  ...{ x0: 6, y0: 7, period: 8, start: 10 },
};
const PACKED: Partial<Settings> = {
  ...{ lat1: 2, lat2: 3, azimuth: 3, inclination: 3, lon0: 4, lat0: 5, angle: 8 },
};
const PACKED_FOR_HOM: Partial<Settings> = { ...PACKED, lon1: 8, lat1: 9, lon2: 10, lat2: 11 };

/** DDDMMMSSS.SS as radians. Malformed angles become 0 here, since GCTP reports them itself. */
function unpack(packed: number): number {
  const size = Math.abs(packed);
  const [degrees, minutes] = [Math.floor(size / 1e6), Math.floor((size % 1e6) / 1e3)];
  if (degrees > 360 || minutes > 60 || size % 1e3 > 60) return 0;
  return Math.sign(packed) * (degrees + minutes / 60 + (size % 1e3) / 3600) * RADIANS;
}

/** From the arguments of a projection's own set-up function. */
export function settingsOfArguments(system: number, args: readonly unknown[]): Settings {
  const settings = { ...BLANK };
  SYSTEMS[system].takes.forEach((name, index) => (settings[name] = args[index] as number));
  return finish(system, settings);
}

/** From the arguments of `for_init`, and the axes that `sphdz` finds for them. */
export function settingsOfParams(
  system: number,
  zone: number,
  params: readonly number[],
  axes: { readonly rMajor: number; readonly rMinor: number; readonly radius: number },
): Settings {
  const { takes } = SYSTEMS[system];
  const settings = { ...BLANK, zone, minor: axes.rMinor };
  settings.major = takes.includes("minor") ? axes.rMajor : axes.radius;
  const packed = system === HOM ? PACKED_FOR_HOM : PACKED;
  const read = (name: Setting): number =>
    name in PLAIN ? params[PLAIN[name]!] : unpack(params[packed[name]!]);
  for (const name of takes) if (name in PLAIN || name in packed) settings[name] = read(name);

  if (system === EQUIDC) settings.mode = params[8];
  if (system === HOM) settings.mode = params[12];
  if (system === SOM) settings.mode = params[12] === 0 ? 1 : 0;
  if (system === UTM) {
    settings.scale = 0.9996;
    settings.zone ||= utmZone(unpack(params[0]) / RADIANS) * (params[1] < 0 ? -1 : 1);
  }
  return finish(system, settings);
}

function finish(system: number, settings: Settings): Settings {
  if (!SYSTEMS[system].takes.includes("minor")) settings.minor = settings.major;
  if (system !== UTM) return settings;
  const lon0 = (6 * Math.abs(settings.zone) - 183) * RADIANS;
  return { ...settings, lon0, x0: 500_000, y0: settings.zone < 0 ? 10_000_000 : 0 };
}

/** The UTM zone of any longitude in degrees. */
export const utmZone = (lon: number): number => Math.floor(eastOfAntimeridian(lon) / 6) + 1;

/** GCTP's answer is right only from -180 to just below 180. */
export const zoneOfLongitude = (call: (lon: number) => number, lon: number): number =>
  call(eastOfAntimeridian(lon) - 180);

const eastOfAntimeridian = (lon: number): number => ((lon % 360) + 540) % 360;
