import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { realPath } from "./mirror.js";

/** A library's own `time.h` is not what its `#include <time.h>` asks for. */
export const SYSTEM_NAME =
  /^((sys|bits|linux|asm|arpa|net|netinet)\/.*|(assert|complex|ctype|dirent|endian|errno|fcntl|features|fenv|float|inttypes|limits|locale|malloc|math|memory|poll|pthread|sched|semaphore|setjmp|signal|std[a-z]+|strings?|syslog|termios|threads|time|unistd|wchar|wctype)\.h)$/;

/**
 * The folder to search if a header in `library/` included `<library/name.h>` and got another
 * release's copy, such as the installed one, though it has its own.
 */
export function folderOfOwnCopy(
  header: string,
  text: string,
  opened: readonly string[],
): string | undefined {
  const folder = dirname(header);
  const prefix = `/${basename(folder)}/`;
  const mixed = opened.some((file) => {
    const at = file.lastIndexOf(prefix);
    if (at < 0 || file.startsWith(`${folder}/`)) return false;
    const name = file.slice(at + 1);
    const own = join(dirname(folder), name);
    // A wrapper may have the name of the header that it includes.
    if (SYSTEM_NAME.test(name) || own === header || !existsSync(own)) return false;
    const asked = text.includes(`#include <${name}>`) || text.includes(`#include "${name}"`);
    return asked && realPath(own) !== realPath(file);
  });
  return mixed ? dirname(folder) : undefined;
}
