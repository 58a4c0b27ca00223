import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../package-root.js";

/** One of our entry points, as built. */
export interface OwnExport {
  readonly types: string;
  readonly default: string;
}

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly engines: object;
  readonly dependencies: { readonly koffi: string };
  readonly exports: Readonly<Record<string, OwnExport | string>>;
}

/** Our own package.json. */
export const ownManifest = JSON.parse(
  readFileSync(join(packageRoot, "package.json"), "utf8"),
) as Manifest;

/** Our build. Packages are made from it, since an installed copy of us has no source. */
export const ownBuild: string = join(packageRoot, "dist");

/** The files behind each name that we can be imported by. */
export function ownExports(): Map<string, OwnExport> {
  const entries = Object.entries(ownManifest.exports).flatMap(([path, files]) => {
    if (typeof files === "string") return [];
    const built = {
      types: join(packageRoot, files.types),
      default: join(packageRoot, files.default),
    };
    return [[ownManifest.name + path.slice(1), built] as const];
  });
  return new Map(entries);
}
