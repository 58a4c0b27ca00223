// Finds which dimensions of a variable run over the ground, and which variables locate them.
import { textOf } from "../attributes.js";
import type { Dataset } from "../netcdf/dataset.js";
import type { NetcdfDimension, NetcdfVariable } from "../netcdf/variable.js";
import { isTime } from "../time.js";
import { crsTextOf } from "./crs-text.js";

type Role = "lat" | "lon" | "y" | "x" | "time";

/** A variable's place on the ground. */
export interface Axes {
  /** The positions of the rows' and the columns' dimensions among the variable's. */
  readonly dimensions: readonly [rows: number, columns: number];
  /** Both have one dimension, or both have two. */
  readonly geographic?: { readonly lat: NetcdfVariable; readonly lon: NetcdfVariable };
  readonly projected?: { readonly y: NetcdfVariable; readonly x: NetcdfVariable };
  readonly mapping?: NetcdfVariable;
  /** The file's WKT, PROJ text or EPSG code. */
  readonly crs?: string;
  readonly time?: NetcdfVariable;
}

/** A coordinate's dimensions, but for the single time that models put before two others. */
export function spanOf({ dimensions }: NetcdfVariable): readonly NetcdfDimension[] {
  return dimensions.length === 3 && dimensions[0].size === 1 ? dimensions.slice(1) : dimensions;
}

function roleOf({ attributes, name, datatype, dimensions }: NetcdfVariable): Role | undefined {
  if (!datatype) return undefined;
  const [units = "", standard, axis, long] = ["units", "standard_name", "axis", "long_name"].map(
    (key) => textOf(attributes, key),
  );
  const unmarked = !standard && /^(deg(rees?)?|rad(ians?)?)?$/i.test(units);
  if (/^(grid_latitude|projection_y_(angular_)?coordinate)$/.test(standard ?? "")) return "y";
  if (/^(grid_longitude|projection_x_(angular_)?coordinate)$/.test(standard ?? "")) return "x";
  // A rotated axis is often marked degrees_north, and would be taken for the true latitude.
  if (!standard && dimensions.length === 1) {
    const rotated =
      /^r(lat|lon)$/i.exec(name) ??
      (/rotated/i.test(long ?? "") && /(lat|lon)g?itude/i.exec(long!));
    if (rotated) return rotated[1].toLowerCase() === "lat" ? "y" : "x";
  }
  if (/^degrees?_?n(orth)?$/i.test(units) || standard === "latitude") return "lat";
  if (/^degrees?_?e(ast)?$/i.test(units) || standard === "longitude") return "lon";
  if (/^degrees?_?w(est)?$/i.test(units)) return "lon";
  if (/^(northing|easting)$/i.test(name)) return /^n/i.test(name) ? "y" : "x";
  if (unmarked && /^lat(itude)?$/i.test(name)) return "lat";
  if (unmarked && /^lon(gitude)?$/i.test(name)) return "lon";
  if (isTime(attributes)) return !standard || standard === "time" ? "time" : undefined;
  return /^[xy]$/i.test(axis ?? name) ? ((axis ?? name).toLowerCase() as Role) : undefined;
}

/** Those that may locate a variable, the most explicit first. */
function candidates(dataset: Dataset, variable: NetcdfVariable): NetcdfVariable[] {
  const ids = variable.dimensions.map(({ id }) => id);
  const named = [
    ...variable.dimensions.map(({ name }) => name),
    ...(textOf(variable.attributes, "coordinates")?.split(/\s+/) ?? []),
  ];
  const explicit = named.flatMap((name) => dataset.resolve(variable.group, name) ?? []);
  // Many files name no coordinates. A lone latitude or longitude beside them can only be theirs.
  const fits = ({ dimensions }: NetcdfVariable): boolean =>
    dimensions.every(({ id }) => ids.includes(id));
  const beside = (["lat", "lon"] as const).flatMap((role) => {
    const found = [...variable.group.variables.values()].filter(
      (other) => other.dimensions.length > 0 && fits(other) && roleOf(other) === role,
    );
    return found.length === 1 ? found : [];
  });
  return [...explicit.filter(fits), ...beside];
}

/** The long form of the attribute, "one: x y other: lat lon", has a mapping for each pair of axes. */
function mappingOf(
  dataset: Dataset,
  { attributes, group }: NetcdfVariable,
  axis: NetcdfVariable | undefined,
): NetcdfVariable | undefined {
  const text = textOf(attributes, "grid_mapping");
  if (text === undefined) {
    // xarray keeps the mapping among the coordinates when it drops the attribute.
    const named = textOf(attributes, "coordinates")?.split(/\s+/) ?? [];
    return named
      .map((name) => dataset.resolve(group, name))
      .find((each) =>
        ["grid_mapping_name", "crs_wkt", "spatial_ref"].some((key) => each?.attributes.has(key)),
      );
  }
  const entries = text.split(/\s+(?=[^\s:]+\s*:)/).map((entry) => entry.split(/[\s:]+/));
  const [name] = entries.find((words) => words.includes(axis?.name ?? ":", 1)) ?? entries[0];
  return dataset.resolve(group, text.includes(":") ? name : text);
}

/** Undefined if the variable is not a grid. */
export function axesOf(dataset: Dataset, variable: NetcdfVariable): Axes | undefined {
  const { dimensions, group } = variable;
  const isBounds = [...group.variables.values()].some(({ attributes }) =>
    ["bounds", "climatology"].some((key) => textOf(attributes, key) === variable.name),
  );
  if (!variable.datatype || dimensions.length < 2 || variable.shape.includes(0) || isBounds)
    return undefined;

  const found = candidates(dataset, variable);
  const positions = (...coordinates: NetcdfVariable[]): number[] =>
    dimensions.flatMap(({ id }, at) =>
      coordinates.some((each) => spanOf(each).some((own) => own.id === id)) ? [at] : [],
    );
  /** Two coordinates of this rank that together span two dimensions. */
  const pair = (roles: Role[], rank: number): NetcdfVariable[] | undefined => {
    const both = roles.flatMap(
      (role) => found.find((each) => roleOf(each) === role && spanOf(each).length === rank) ?? [],
    );
    return both.length === 2 && positions(...both).length === 2 ? both : undefined;
  };
  const geographic = pair(["lat", "lon"], 1) ?? pair(["lat", "lon"], 2);
  const yx = pair(["y", "x"], 1);
  const lastTwo = [dimensions.length - 2, dimensions.length - 1];
  const located = geographic ?? yx;
  const [rows, columns] = located ? positions(...located) : lastTwo;
  // Otherwise it is a table, such as stations by time, or latitude by height.
  if (
    !located &&
    found.some(
      (each) =>
        roleOf(each) && each.dimensions.length === 1 && lastTwo.includes(positions(each)[0]),
    )
  )
    return undefined;

  const projected = yx && positions(...yx).join() === [rows, columns].join() ? yx : undefined;
  const mapping = mappingOf(dataset, variable, (projected ?? geographic)?.[0]);
  return {
    dimensions: [rows, columns],
    geographic: geographic && { lat: geographic[0], lon: geographic[1] },
    projected: projected && { y: projected[0], x: projected[1] },
    mapping,
    crs: crsTextOf(variable, mapping),
    time: found.find((each) => roleOf(each) === "time"),
  };
}
