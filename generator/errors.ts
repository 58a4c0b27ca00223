/** A fault in what the user gave us. The command line prints `file:line: cause` and exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The file at fault, where there is one. */
  readonly file: string | undefined;
  /** The line in that file, where it is known. */
  readonly line: number | undefined;

  constructor(cause: string, file?: string, line?: number) {
    const place = [file, line].filter((part) => part !== undefined).join(":");
    super(place ? `${place}: ${cause}` : cause);
    this.file = file;
    this.line = line;
  }
}

/** An `#include` names a file that is not there. */
export class MissingIncludeError extends InputError {
  constructor(
    /** The file, as it was included. */
    readonly include: string,
    cause: string,
    file?: string,
    line?: number,
  ) {
    super(cause, file, line);
  }
}
