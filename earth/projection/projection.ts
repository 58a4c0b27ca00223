import { inspect } from "node:util";
import { checkNumber, checkObject, outputs, pairedLength } from "../support/checks.js";
import { nearlyEqual } from "../support/compare.js";
import {
  type Engine,
  type LatLon,
  type LatLonArrays,
  type XY,
  type XYArrays,
  normalizeLongitude,
} from "./coordinates.js";
import { type Cut, crossesCut, cutsOf } from "./cuts.js";
import { type Definition, define } from "./definition.js";
import { createEngine } from "./engine.js";
import { packParameters } from "./layouts.js";
import type { GctpProjectionOptions, ProjectionOptions, StatePlaneTables } from "./options.js";
import { toProjString } from "./proj-string.js";
import { type Spheroid, spheroidToParams } from "./spheroids.js";
import { readZone } from "./state-plane.js";
import type { ProjectionSystem } from "./systems.js";

const CYLINDRICAL = new Set(["mercator", "equirectangular", "miller", "cylindricalEqualArea"]);

/** An immutable map projection. Make one with {@link createProjection}. */
export class Projection {
  readonly system: ProjectionSystem;
  /** The UTM or State Plane zone, or 0. */
  readonly zone: number;
  /** The figure that is really used: a sphere, for a system that has nothing else. */
  readonly spheroid: Spheroid;
  /** The named parameters, in degrees and metres, with the defaults filled in. */
  readonly parameters: Readonly<Record<string, number>>;
  /** The meridians along which the map is torn. */
  readonly cuts: readonly Cut[];

  /** What is drawn: for State Plane, the zone's own projection. */
  readonly #drawn: Definition;
  readonly #zoneName?: string;
  readonly #tables?: StatePlaneTables;
  #started?: Engine;
  #period?: number;

  /** Unlike {@link createProjection}, this leaves loading GCTP until the first point. */
  constructor(options: ProjectionOptions) {
    const definition = define(options);
    this.#drawn = definition;
    if (definition.system.id === "statePlane") {
      const { tables } = options as GctpProjectionOptions;
      ({
        drawn: this.#drawn,
        name: this.#zoneName,
        tables: this.#tables,
      } = readZone(definition, tables));
    }
    this.system = definition.system;
    this.zone = definition.zone;
    this.spheroid = definition.spheroid;
    this.parameters = Object.freeze(definition.parameters);
    this.cuts = Object.freeze(cutsOf(this.#drawn).map((cut) => Object.freeze(cut)));
    Object.freeze(this);
  }

  get #engine(): Engine {
    return (this.#started ??= createEngine(this.#drawn));
  }

  /** The units of x and y. */
  get units(): "meters" | "degrees" {
    return this.system.id === "geographic" ? "degrees" : "meters";
  }

  /** GCTP's 15 parameters, with packed angles. They hold the axes if the spheroid has no code. */
  get params(): number[] {
    const params = packParameters(this.system.id, this.parameters);
    if (this.spheroid.code < 0) params.splice(0, 2, ...spheroidToParams(this.spheroid));
    return params;
  }

  /** The width of the whole world in x, for a cylindrical map, which could repeat sideways. */
  get period(): number | undefined {
    if (this.system.id === "geographic") return 360;
    if (this.system.id === "rotatedPole") return 2 * Math.PI * this.spheroid.semiMajor;
    if (!CYLINDRICAL.has(this.system.id)) return undefined;
    const { centerLon, falseEasting } = this.parameters;
    return (this.#period ??= 4 * (this.#engine.forward(0, centerLon + 90).x - falseEasting));
  }

  /** Where a place is on the map. NaN if it is not on it. */
  forward(place: LatLon): XY {
    checkObject(place, "The place");
    return this.#engine.forward(checkNumber(place.lat, "lat"), checkNumber(place.lon, "lon"));
  }

  /** The place at a point, with its longitude in [-180, 180). NaN off the map. */
  inverse(point: XY): LatLon {
    checkObject(point, "The point");
    return this.#engine.inverse(checkNumber(point.x, "x"), checkNumber(point.y, "y"));
  }

  /** {@link forward} for many places. `into` supplies arrays to reuse, which may be the inputs. */
  forwardArray(lat: ArrayLike<number>, lon: ArrayLike<number>, into?: Partial<XYArrays>): XYArrays {
    const [x, y] = outputs(into, ["x", "y"], pairedLength({ lat, lon }));
    const { forward } = this.#engine;
    for (let i = 0; i < x.length; i++) ({ x: x[i], y: y[i] } = forward(lat[i], lon[i]));
    return { x, y };
  }

  /** {@link inverse} for many points. `into` supplies arrays to reuse, which may be the inputs. */
  inverseArray(
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    into?: Partial<LatLonArrays>,
  ): LatLonArrays {
    const [lat, lon] = outputs(into, ["lat", "lon"], pairedLength({ x, y }));
    const { inverse } = this.#engine;
    for (let i = 0; i < lat.length; i++) ({ lat: lat[i], lon: lon[i] } = inverse(x[i], y[i]));
    return { lat, lon };
  }

  /** Whether the short way between two places crosses one of {@link cuts}. */
  crossesCut(from: LatLon, to: LatLon): boolean {
    return this.cuts.some((cut) => crossesCut(cut, from, to));
  }

  /** The same system, zone, axes and parameters, to a relative 1e-10, however they were given. */
  equals(other: unknown): boolean {
    if (!(other instanceof Projection)) return false;
    const [ours, theirs] = [this.#drawn, other.#drawn];
    const sameValue = ([name, value]: [string, number]): boolean =>
      /lon/i.test(name)
        ? nearlyEqual(normalizeLongitude(value - theirs.parameters[name]), 0, 180)
        : nearlyEqual(value, theirs.parameters[name], 1);
    return (
      this.system === other.system &&
      this.zone === other.zone &&
      nearlyEqual(ours.spheroid.semiMajor, theirs.spheroid.semiMajor) &&
      nearlyEqual(ours.spheroid.semiMinor, theirs.spheroid.semiMinor) &&
      Object.entries(ours.parameters).every(sameValue)
    );
  }

  /** One line for people, such as `Mercator on WGS 84: trueScaleLat 20, centerLon 10`. */
  describe(): string {
    const { code, name, semiMajor, semiMinor } = this.spheroid;
    const ellipsoid = code < 0 ? `a spheroid of ${semiMajor} by ${semiMinor} m` : name;
    const figure = semiMajor === semiMinor ? `a sphere of radius ${semiMajor} m` : ellipsoid;
    const zone = this.zone
      ? ` zone ${this.zone}${this.#zoneName ? ` (${this.#zoneName})` : ""}`
      : "";
    const values = Object.entries(this.parameters)
      .filter(([key, value]) => value !== 0 || !/^(false|orbitStart|endOfPath)/.test(key))
      .map(([key, value]) => `${key} ${Number(value.toPrecision(12))}`);
    return `${this.system.name}${zone} on ${figure}${values.length ? `: ${values.join(", ")}` : ""}`;
  }

  /** The PROJ string that draws the same map, or undefined if there is none. */
  toProjString(): string | undefined {
    return toProjString(this.#drawn);
  }

  /** Options from which {@link createProjection} makes an equal projection, in any thread. */
  toJSON(): GctpProjectionOptions {
    const { system, zone, spheroid, params } = this;
    const tables = this.#tables && { tables: { ...this.#tables } };
    return {
      system: system.code < 0 ? system.id : system.code,
      zone,
      spheroid: spheroid.code,
      params,
      ...tables,
    };
  }

  /** @internal Declaring it would make users install `@types/node`. */
  [inspect.custom](): string {
    return `Projection(${this.describe()})`;
  }
}

/**
 * Makes any of GCTP's 31 projections, from its 15 parameters or from named ones in degrees, or one
 * of the few others in {@link SystemParameters}. Parameters that make no map throw.
 */
export function createProjection(options: ProjectionOptions): Projection {
  const projection = new Projection(options);
  // Starts GCTP, which has checks of its own.
  projection.forward({ lat: NaN, lon: NaN });
  return projection;
}
