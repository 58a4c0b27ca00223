// The structure of a netCDF file, read once.
import { posix } from "node:path";
import * as nc from "misr-bindgen/netcdf";
import type { LocalFile } from "../local-file.js";
import { groupId } from "./handles.js";
import { readAttributes } from "./values.js";
import { NetcdfVariable, type Group } from "./variable.js";

export type { Group };

export class Dataset {
  /** Parents come before their children. */
  readonly groups = new Map<string, Group>();
  readonly root: Group;

  constructor(readonly file: LocalFile) {
    this.root = this.#readGroup(groupId(file, "/"), undefined);
  }

  #readGroup(ncid: number, parent: Group | undefined): Group {
    const path = parent ? nc.inqGrpnameFull(ncid).slice(1) : "/";
    const variables = new Map<string, NetcdfVariable>();
    const group = { path, parent, variables, attributes: readAttributes(ncid, nc.NC_GLOBAL) };
    this.groups.set(path, group);
    for (const varid of nc.inqVarids(ncid)) {
      const variable = new NetcdfVariable(this.file, group, varid);
      variables.set(variable.name, variable);
    }
    for (const child of nc.inqGrps(ncid)) this.#readGroup(child, group);
    return group;
  }

  /** The variable that a name in an attribute means: at a path, or in the nearest group above. */
  resolve(from: Group, name: string): NetcdfVariable | undefined {
    if (!name.includes("/")) {
      return from.variables.get(name) ?? (from.parent && this.resolve(from.parent, name));
    }
    const { dir, base } = posix.parse(posix.resolve("/", from.path, name));
    return this.groups.get(dir.slice(1) || "/")?.variables.get(base);
  }
}
