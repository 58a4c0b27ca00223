import { extname } from "node:path";

/** The format that a picture's file name asks for. */
export function formatOf(file: string): "png" | "svg" {
  const extension = extname(file).slice(1).toLowerCase();
  if (extension === "png" || extension === "svg") return extension;
  throw new RangeError(`a picture's name must end in .png or .svg, not ${file}`);
}
