// The naming rule, written apart from the generator's so that the tests check it.
export function camel(name) {
  const words = name.replace(/_dd$/, "").split("_");
  const first = words[0].replace(/^[A-Z]+?(?=[A-Z][a-z]|$|\d)|^[A-Z]/, (run) => run.toLowerCase());
  return [first, ...words.slice(1).map((word) => word[0].toUpperCase() + word.slice(1))].join("");
}

export const wrapperName = (name) => camel(name.replace(/^Mtk/, ""));

/** Which open function gives the handles of a `Fid` function, by what its C source does with them. */
export function openersOf(name) {
  if (/Ncid$|NCVarId/.test(name)) return ["openNcFile"];
  if (name === "MtkTimeMetaReadFid") return ["openHdfFile", "openSdFile"];
  if (name.includes("BlockMeta")) return ["openHdfFile"];
  const own = /^MtkFile(ToPath|ToOrbit|ToBlockRange|LGID|Version|CoreMetaData|Attr)/;
  return [own.test(name) ? "openSdFile" : "openGridFile"];
}
