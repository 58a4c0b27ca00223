import { basename } from "node:path";

/** The file name that a library's name stands for on Linux, wherever the generator runs. */
export function elfFileName(name: string): string {
  return basename(name) !== name || /\.so(\.\d+)*$/.test(name) ? name : `lib${name}.so`;
}

/** What ties a model's `library` to a config, so that it is not taken for another library's. */
export function linkedName(names: readonly string[]): string {
  return basename(elfFileName(names[0]));
}
