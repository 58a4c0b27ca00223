import type { SpheroidInput } from "./spheroids.js";

/** Added to x and y, in metres. 0 by default. */
export interface FalseOffsets {
  readonly falseEasting?: number;
  readonly falseNorthing?: number;
}

/** In degrees. 0 by default. */
export interface CentralMeridian extends FalseOffsets {
  readonly centerLon?: number;
}

/** The map's origin, in degrees. 0 by default. */
export interface Center extends CentralMeridian {
  readonly centerLat?: number;
}

/** With one standard parallel, the cone is tangent. */
export interface Conic extends Center {
  readonly standardParallel1: number;
  readonly standardParallel2?: number;
}

/** The files of GCTP's State Plane tables, in either byte order. Only the datum's own is read. */
export interface StatePlaneTables {
  readonly nad27?: string;
  readonly nad83?: string;
}

/** The named parameters of each system. Angles are in degrees and lengths in metres. */
export interface SystemParameters {
  geographic: object;
  /** Zones are 1 to 60, and negative in the south. */
  utm: { readonly zone: number };
  /** The zone is a FIPS code. The spheroid, "NAD27" or "NAD83", picks the datum. */
  statePlane: { readonly zone: number; readonly tables?: StatePlaneTables };
  albers: Conic;
  lambertConformalConic: Conic;
  mercator: CentralMeridian & { readonly trueScaleLat?: number };
  /** The sign of `trueScaleLat` picks the pole. */
  polarStereographic: CentralMeridian & { readonly trueScaleLat: number };
  polyconic: Center;
  equidistantConic: Conic;
  transverseMercator: Center & { readonly scaleFactor?: number };
  stereographic: Center;
  lambertAzimuthal: Center;
  azimuthalEquidistant: Center;
  gnomonic: Center;
  orthographic: Center;
  /** `height` is above the surface. */
  verticalPerspective: Center & { readonly height: number };
  sinusoidal: CentralMeridian;
  equirectangular: CentralMeridian & { readonly trueScaleLat?: number };
  miller: CentralMeridian;
  vanDerGrinten: CentralMeridian;
  /** The centre line has an azimuth east of north, or passes through two points. */
  hotineObliqueMercator: FalseOffsets & {
    readonly centerLat: number;
    readonly scaleFactor?: number;
  } & (
      | { readonly azimuth: number; readonly centerLon?: number }
      | {
          readonly lon1: number;
          readonly lat1: number;
          readonly lon2: number;
          readonly lat2: number;
        }
    );
  robinson: CentralMeridian;
  /** A Landsat path, a MISR path, or any circular orbit. x runs along the track. */
  spaceObliqueMercator: FalseOffsets &
    (
      | { readonly satellite: number; readonly path: number }
      | { readonly misrPath: number }
      | {
          readonly inclination: number;
          readonly ascendingLon: number;
          /** In minutes. */
          readonly period: number;
          /** Where the map starts, in half orbits past the ascending node. 0 by default. */
          readonly orbitStart?: number;
          /** 1 puts northern points at the end of the path where both ends cover them. */
          readonly endOfPath?: number;
        }
    );
  alaskaConformal: FalseOffsets;
  goodeHomolosine: object;
  mollweide: CentralMeridian;
  interruptedMollweide: object;
  hammer: CentralMeridian;
  wagnerIV: CentralMeridian;
  wagnerVII: CentralMeridian;
  /** `shapeM` and `shapeN` shape the oval, and `angle` turns it. */
  oblatedEqualArea: Center & {
    readonly shapeM: number;
    readonly shapeN: number;
    readonly angle?: number;
  };
  /**
   * `poleLat` and `poleLon` are where the grid's north pole is, and `northPoleLon` is the rotated
   * longitude of the true one. x and y are rotated degrees, as metres along the sphere.
   */
  rotatedPole: {
    readonly poleLat: number;
    readonly poleLon: number;
    readonly northPoleLon?: number;
  };
  /** x and y are scan angles times `height`. `sweepX` is 1 for GOES, and 0 for Meteosat. */
  geostationary: CentralMeridian & { readonly height: number; readonly sweepX?: number };
  cylindricalEqualArea: CentralMeridian & { readonly trueScaleLat?: number };
  ellipsoidalLambertAzimuthal: Center;
  ellipsoidalAzimuthalEquidistant: Center;
  ellipsoidalSinusoidal: CentralMeridian;
  ellipsoidalStereographic: Center;
  /** By way of a conformal sphere: EPSG's Oblique Stereographic. */
  doubleStereographic: Center;
  /** By a series that holds far from the meridian, where GCTP's does not. */
  wideTransverseMercator: Center & { readonly scaleFactor?: number };
}

/** Names a projection system: one of GCTP's 31, or of the few that it lacks. */
export type SystemId = keyof SystemParameters;

/** A projection by named parameters. The spheroid is WGS 84 by default, where the system allows. */
export type NamedProjectionOptions = {
  [Id in SystemId]: {
    readonly system: Id;
    readonly spheroid?: SpheroidInput;
  } & SystemParameters[Id];
}[SystemId];

/** A projection as GCTP and HDF-EOS give it. */
export interface GctpProjectionOptions {
  /** A code from 0 to 30, or a name such as `"HAMMER"` or `"Polar Stereographic"`. */
  readonly system: number | string;
  /** For UTM and State Plane. Other systems ignore it. */
  readonly zone?: number;
  /** A negative code takes the axes from `params`. */
  readonly spheroid?: SpheroidInput;
  /** GCTP's 15 parameters (or HDF-EOS's 13), with angles packed as DDDMMMSSS.SS. */
  readonly params?: ArrayLike<number>;
  /** For State Plane. */
  readonly tables?: StatePlaneTables;
}

/** What {@link createProjection} takes. */
export type ProjectionOptions = NamedProjectionOptions | GctpProjectionOptions;
