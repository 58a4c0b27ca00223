import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { realPath } from "../../preprocess/mirror.js";

export const isInside = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);

/** The folder that holds one side's release, and the other side's. */
export class Trees {
  constructor(
    readonly own: string,
    readonly other?: string,
  ) {}

  /** For `v1/include/a.h` and `v2/include/a.h`, `v1` and `v2`: the paths less what they end with alike. */
  static of(header: string, otherHeader?: string): Trees {
    const folderOf = (file: string): string => realPath(dirname(resolve(file)));
    let own = folderOf(header);
    if (otherHeader === undefined) return new Trees(own);
    let other = folderOf(otherHeader);
    while (own !== other && basename(own) === basename(other))
      [own, other] = [dirname(own), dirname(other)];
    return new Trees(own, other);
  }

  /** Where one tree is inside the other, a path belongs to the inner one. */
  isOthers(path: string): boolean {
    const { own, other } = this;
    if (other === undefined || !isInside(path, other)) return false;
    return !isInside(path, own) || other.length > own.length;
  }

  isOwn(path: string): boolean {
    return isInside(path, this.own) && !this.isOthers(path);
  }

  /** What stands in this tree where `path` stands in the other. */
  counterpart(path: string): string {
    return join(this.own, relative(this.other ?? this.own, path));
  }
}
