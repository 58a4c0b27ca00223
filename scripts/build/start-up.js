// Plug-ins that make the built modules quicker to import.
import { readFileSync } from "node:fs";
import { posix, resolve } from "node:path";

const { name: own, exports } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);

/** Importing one of Node's modules runs all its lazy getters, which load streams and more. `require` does not. */
export const requireBuiltins = {
  name: "require-builtins",
  resolveId: (name, _, { kind }) =>
    /^node:(fs|os|util)$/.test(name) && kind === "import-statement" ? `\0${name}` : null,
  load: (id) =>
    id.startsWith("\0node:") ? `module.exports = require(${JSON.stringify(id.slice(1))});` : null,
};

/** Names our own entry points by their path from `folder`, which spares Node a search of the exports. */
export function byPathFrom(folder) {
  const entries = Object.entries(exports).filter(([, files]) => files.default);
  return Object.fromEntries(
    entries.map(([path, files]) => [own + path.slice(1), posix.relative(folder, files.default)]),
  );
}

/**
 * Copies into one binding's helpers the few functions that they use of another, so that Node need
 * not parse the rest. The library, with its error class, stays the other binding's own.
 */
export function copyFrom(others, folder) {
  const sources = new Map(
    others.flatMap((name) => [
      [`${own}/${name}`, resolve(`generated/${name}/index.ts`)],
      [`${own}/${name}/helpers`, resolve(`headers/${name}/helpers/index.ts`)],
    ]),
  );
  return {
    name: "copy-from",
    resolveId(name, importer) {
      if (sources.has(name)) return sources.get(name);
      const other = others.find((it) => importer?.startsWith(resolve(`generated/${it}`)));
      if (!other || name !== "./library.js") return null;
      return { id: posix.relative(folder, `dist/generated/${other}/library.js`), external: true };
    },
  };
}
