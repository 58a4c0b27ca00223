import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, MissingIncludeError } from "../errors.js";
import { LimitError, LIMITS } from "../limits.js";
import type { HeaderRequest } from "../model/types.js";
import { readText } from "../text/read-text.js";
import type { Compiler } from "./compiler.js";
import { PROTOTYPES_FILE } from "./prototypes.js";

export interface Run {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

export interface Diagnostic {
  readonly file?: string;
  readonly line?: number;
  readonly message: string;
}

const DEFINE = /^[A-Za-z_$][\w$]*(\([^)\n]*\))?(=[^\n]*)?$/;

/** The options that make the compiler read the header ahead of its standard input. */
export function headerArguments(
  request: HeaderRequest,
  locate = (path: string): string => path,
): string[] {
  const {
    header,
    includeDirs = [],
    lateIncludeDirs = [],
    includeFirst = [],
    defines = [],
  } = request;
  const bad = defines.find((define) => !DEFINE.test(define));
  if (bad !== undefined)
    throw new InputError(`the define ${JSON.stringify(bad)} is not NAME or NAME=VALUE`);
  return [
    ...includeDirs.map((folder) => `-I${locate(resolve(folder))}`),
    ...lateIncludeDirs.flatMap((folder) => ["-idirafter", locate(resolve(folder))]),
    ...defines.map((define) => `-D${define}`),
    ...includeFirst.flatMap((name) => [
      "-include",
      existsSync(name) ? locate(resolve(name)) : name,
    ]),
    "-include",
    locate(resolve(header)),
  ];
}

/** A time-out ends only the compiler's driver. The kernel's limits end its children too. */
export function limited(command: readonly string[], seconds: number): readonly string[] {
  if (process.platform === "win32") return command;
  const limits = `ulimit -t ${seconds + 1}; ulimit -v ${LIMITS.compilerMemoryBytes / 1024}`;
  return ["/bin/sh", "-c", `{ ${limits}; } 2>/dev/null; exec "$@"`, "sh", ...command];
}

/** The words that run the compiler on its standard input. */
export const commandOf = ({ command, args }: Compiler, more: readonly string[]): string[] => [
  ...[command, ...args, "-w", "-fdiagnostics-color=never"],
  ...[...more, "-x", "c", "-"],
];

/** Its messages are read, so they must be in English. */
export const compilerEnvironment = (): NodeJS.ProcessEnv => ({ ...process.env, LC_ALL: "C" });

/** Runs the compiler on `source`, within the limits. `header` is blamed for passing one. */
export function runCompiler(
  compiler: Compiler,
  args: readonly string[],
  {
    header,
    source = "",
    seconds = LIMITS.preprocessorSeconds,
  }: { header: string; source?: string; seconds?: number },
): Run {
  const [command, ...rest] = limited(commandOf(compiler, args), seconds);
  const { error, status, stdout, stderr } = spawnSync(command, rest, {
    input: source,
    env: compilerEnvironment(),
    maxBuffer: LIMITS.preprocessedBytes,
    timeout: seconds * 1000,
    killSignal: "SIGKILL",
  });
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  const past = (limit: string): LimitError =>
    new LimitError(`the C compiler passed the limit of ${limit}`, header);
  if (code === "ENOBUFS")
    throw past(`${LIMITS.preprocessedBytes / 2 ** 20} MiB of preprocessed text`);
  if (code === "ETIMEDOUT") throw past(`${seconds} seconds`);
  if (error && code !== "EPIPE")
    throw new InputError(`cannot run ${compiler.command}: ${error.message}`);
  const messages = stderr.toString();
  if (
    status !== 0 &&
    /^(\S+: |LLVM ERROR: )(out of memory|virtual memory exhausted)|^virtual memory exhausted/m.test(
      messages,
    )
  ) {
    throw past(`${LIMITS.compilerMemoryBytes / 2 ** 30} GiB of memory`);
  }
  return { ok: status === 0, stdout, stderr: messages };
}

/** The errors in a compiler's messages. */
export function diagnostics(stderr: string): Diagnostic[] {
  const errors = stderr.matchAll(
    /^(?! +\d* \|)(.+?)(?::(\d+)(?::\d+)?)?: (?:fatal )?error: (.*)$/gm,
  );
  return [...errors].map(([, file, line, message]) =>
    line ? { file, line: Number(line), message } : { message },
  );
}

/** The file whose absence stopped the compiler, as it was included. */
export function missingInclude(stderr: string): string | undefined {
  const match = /^(.+): No such file or directory$|^'(.+)' file not found/.exec(
    diagnostics(stderr)[0]?.message ?? "",
  );
  return match?.[1] ?? match?.[2];
}

/** What editors and web pages put into code unseen. */
const LOOKALIKES = /[\u00a0\u200b-\u200f\u2018-\u201f\u2212\ufeff]/;

function hintFor({ file, line = 0, message }: Diagnostic): string {
  const isFile = file && statSync(file, { throwIfNoEntry: false })?.isFile();
  const found = isFile ? LOOKALIKES.exec(readText(file).split("\n")[line - 1] ?? "") : null;
  if (found) {
    const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    return `; the line has U+${code}, which only looks like a plain space, quote or minus`;
  }
  if (/^stray '\\[23]|not valid UTF-8/.test(message)) return "; save the file as UTF-8";
  return message.startsWith("unknown type name")
    ? "; if another header must come first, name it with --include"
    : "";
}

/** The first error of a failed run, as the user's fault. */
export function compilerError(
  stderr: string,
  compiler: Compiler,
  suspect: { file: string; line?: number },
): InputError {
  const [first] = diagnostics(stderr);
  if (!first) {
    return new InputError(
      `${compiler.command} failed: ${stderr.trim().split("\n").at(-1) || "it gave no message"}`,
      suspect.file,
    );
  }
  if (first.file === PROTOTYPES_FILE)
    return new InputError(`shim.macros[${first.line! - 1}]: ${first.message}`, suspect.file);
  const missing = missingInclude(stderr);

  const { file, line } = first.file && !first.file.startsWith("<") ? first : suspect;
  if (!missing) return new InputError(first.message + hintFor(first), file, line);
  const cause = `cannot find the included file ${missing}; install it, or add its folder with -I or includeDirs`;
  return new MissingIncludeError(missing, cause, file, line);
}
