// Where the pixels of a netCDF granule are. Tools that crop a file leave its table of blocks stale,
// and later orbits are on no fixed path, so the file's own axes and projection come first.
import { GCTP_SOM } from "misr-bindgen/hdfeos";
import { readAxis, type Axis } from "../../grid/axes.js";
import { GridTransform } from "../../grid/index.js";
import {
  BLOCKS,
  BLOCK_SIZE,
  CELL,
  FIRST_DRIFTING_ORBIT,
  blockBox,
  pathGrid,
  pathProjection,
  type SomBox,
} from "../../paths/index.js";
import type { Projection } from "../../projection/index.js";
import { numberOf, numbersOf, textOf } from "../attributes.js";
import { ReaderError } from "../errors.js";
import { projectionOf } from "../hdfeos/placement.js";
import type { Group } from "../netcdf/dataset.js";
import type { FileInfo } from "../types.js";
import { unitConverter } from "../units.js";
import { MisrGeometry } from "./geometry.js";
import { checkResolution, isOnPath, isPath, projectionOfPath } from "./granule.js";

export const PARAMETERS = "GCTP_projection_parameters";

/** Granules round their angles to a hundredth of a second. */
const ROUNDING_DEGREES = 0.01 / 3600;

export const hasAxes = ({ variables }: Group): boolean =>
  ["X_Dim", "Y_Dim"].every((name) => variables.get(name)?.dimensions.length === 1);

/** Version 30 of each product is the one for the orbits that left the paths. */
export function hasDrifted({ orbit, granuleId = "" }: FileInfo): boolean {
  const [, named] = /_O(\d{6})_/.exec(granuleId) ?? [];
  return (orbit ?? Number(named)) >= FIRST_DRIFTING_ORBIT || /_F\d\d_0030\b/.test(granuleId);
}

export const DRIFT = `From orbit ${FIRST_DRIFTING_ORBIT} (14 October 2022) Terra is off the 233 fixed paths`;

function unplaced({ file }: FileInfo, { path }: Group, cause: string): ReaderError {
  return new ReaderError("UNSUPPORTED", `The grid "${path}" of ${file} cannot be placed: ${cause}`);
}

export function statesProjection(group: Group | undefined): Group | undefined {
  return group && (group.attributes.has(PARAMETERS) ? group : statesProjection(group.parent));
}

function projectionOfGrid(info: FileInfo, group: Group): Projection {
  const holder = statesProjection(group);
  if (!holder) return projectionOfPath(info.file, info.path);
  const params = numbersOf(holder.attributes, PARAMETERS);
  if (!(params[0] > 0 && params[8] > 0)) throw new RangeError(`its ${PARAMETERS} give no orbit`);
  const stated = projectionOf({ system: GCTP_SOM, zone: -1, spheroid: -1, params });
  const { path } = info;
  return isPath(path) && isOnPath(stated, path, ROUNDING_DEGREES) ? pathProjection(path) : stated;
}

function axisOf(group: Group, name: string, resolution: number | undefined): Axis {
  const variable = group.variables.get(name)!;
  const toMetres = unitConverter(textOf(variable.attributes, "units") ?? "m", "m");
  const values = variable.readPhysical().map((value) => toMetres(value));
  if (values.length !== 1 || resolution === undefined) return readAxis(values, name);
  return { first: values[0], step: resolution, length: 1 };
}

/** Blocks are the usual ones, but as wide as the file says. */
function blockBoxes(info: FileInfo, group: Group, onPath: boolean): MisrGeometry["boxOfBlocks"] {
  const [samples, resolution] = ["block_size_in_samples", "resolution_in_meters"].map(
    (name) => numberOf(group.attributes, name) ?? 0,
  );
  const margin = Math.max(0, samples * resolution - BLOCK_SIZE.y) / 2;
  if (onPath && margin === 0) return blockBox;
  return (first, last): SomBox => {
    const { x, y } = blockBox(first, last);
    if (onPath) return { x, y: [y[0] - margin, y[1] + margin] };
    const cause = hasDrifted(info) ? DRIFT : "This granule is not on one of the 233 fixed paths";
    throw new ReaderError("BAD_REGION", `${cause}, so it has no blocks; ask for a box or a window`);
  };
}

function placeByAxes(info: FileInfo, group: Group): MisrGeometry {
  const projection = projectionOfGrid(info, group);
  const stated = numberOf(group.attributes, "resolution_in_meters");
  const [x, y] = ["X_Dim", "Y_Dim"].map((name) => axisOf(group, name, stated));
  // Axes that only count pixels, or are in other units, would put the grid anywhere.
  const resolution = checkResolution(group.path, stated ?? Math.round(Math.abs(x.step)));
  for (const { step } of [x, y]) {
    const stride = Math.abs(step) / resolution;
    if (!(stride > 0.99 && Math.abs(stride - Math.round(stride)) < 0.01))
      throw new RangeError(`its axes step by ${step} m, but its pixels are ${resolution} m`);
  }
  const steps = { xPerRow: x.step, xPerColumn: 0, yPerRow: 0, yPerColumn: y.step };
  const transform = new GridTransform({
    projection,
    shape: [x.length, y.length],
    affine: { x0: x.first, y0: y.first, ...steps },
  });
  const onPath = !hasDrifted(info) && isPath(info.path) && isOnPath(projection, info.path, 0.01);
  return new MisrGeometry(transform, resolution, blockBoxes(info, group, onPath));
}

function placeByBlocks(info: FileInfo, group: Group): MisrGeometry {
  if (hasDrifted(info)) throw new RangeError(`it has no X_Dim and Y_Dim. ${DRIFT}`);
  const resolution = checkResolution(
    group.path,
    numberOf(group.attributes, "resolution_in_meters"),
  );
  const box = blockBox(...(info.blocks ?? [1, BLOCKS]));
  const geometry = new MisrGeometry(
    pathGrid(projectionOfGrid(info, group), resolution, box),
    resolution,
  );
  const samples = numberOf(group.attributes, "block_size_in_samples") ?? 0;
  if (CELL % resolution === 0 && samples * resolution <= BLOCK_SIZE.y) return geometry;
  throw new RangeError("it has no X_Dim and Y_Dim, and its blocks fit no one lattice of MISR's");
}

export function placeGrid(info: FileInfo, group: Group): MisrGeometry {
  try {
    return hasAxes(group) ? placeByAxes(info, group) : placeByBlocks(info, group);
  } catch (error) {
    const isBadUnits = error instanceof ReaderError && error.code === "BAD_UNITS";
    if (error instanceof RangeError || isBadUnits) throw unplaced(info, group, error.message);
    throw error;
  }
}
