import { InputError } from "../errors.js";
import { ownManifest } from "./own-exports.js";
import { MADE_BY } from "./write.js";

const NUMBER = "(0|[1-9]\\d*)";
const VERSION = new RegExp(
  `^${NUMBER}\\.${NUMBER}\\.${NUMBER}(-[0-9A-Za-z.-]+)?(\\+[0-9A-Za-z.-]+)?$`,
);

const entry = (path: string): { types: string; default: string } => ({
  types: `./lib/${path}.d.ts`,
  default: `./lib/${path}.js`,
});

/** The text of a package's package.json. */
export function manifest(name: string, title: string, version = "0.1.0"): string {
  if (!VERSION.test(version)) {
    throw new InputError(
      `${JSON.stringify(version)} is not a version for an npm package, as 1.2.3 is`,
    );
  }
  const index = entry("binding/index");
  const fields = {
    name,
    version,
    description: `TypeScript bindings for ${title}`,
    [MADE_BY]: `${ownManifest.name} ${ownManifest.version}`,
    type: "module",
    engines: ownManifest.engines,
    main: index.default,
    types: index.types,
    exports: {
      ".": index,
      "./raw": entry("binding/raw"),
      "./runtime": entry("support/runtime/index"),
      "./package.json": "./package.json",
    },
    files: ["lib", "API.md"],
    dependencies: { koffi: ownManifest.dependencies.koffi },
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}
