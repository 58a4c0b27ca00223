import { makePackage } from "../package/index.js";
import { type TargetFlags, counted, say, shown, targetOptions } from "./common.js";
import { printNotices } from "./notices.js";

export interface PackageFlags extends TargetFlags {
  readonly out: string;
  readonly name?: string;
  readonly packageVersion?: string;
  readonly fromSnapshot?: boolean;
  readonly verbose?: boolean;
}

export async function runPackage(target: string, flags: PackageFlags): Promise<number> {
  const { out, packageVersion: version, fromSnapshot } = flags;
  const options = { ...targetOptions(flags), out, name: flags.name, version, fromSnapshot };
  const { name, files, prepared } = await makePackage(target, options);
  printNotices(prepared, flags.verbose);
  say(`${name}: ${shown(out)} is written (${counted(files.length, "file")}); run npm pack there`);
  return 0;
}
