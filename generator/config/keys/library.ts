/** Where a shared library is. Folders may hold `$VARIABLE`, `~` and `*`. */
export interface LibrarySearch {
  /**
   * Names without `lib` or the extension (`z`), file names (`libz.so.1`), or paths.
   * @must list at least one
   */
  readonly names: readonly string[];
  /** An environment variable that gives the file, and overrides the search. */
  readonly env?: string;
  /** Folders to try before the loader's own path. */
  readonly dirs?: readonly string[];
  /** Offers its symbols to everything that the process loads later, plug-ins included. */
  readonly global?: boolean;
}

/** The shared library behind a binding. Its `env` is `<NAME>_LIBRARY` by default. */
export interface LibraryConfig extends LibrarySearch {
  /** Libraries to load before this one, if they are there. They supply the symbols that it lacks. */
  readonly loadFirst?: readonly LibrarySearch[];
  /** Libraries that have a copy of this one linked into them, to use in turn if it is not found. */
  readonly fallback?: readonly LibrarySearch[];
  /** Copies the library, and the prerequisites named by path, into the binding, which finds them beside itself. */
  readonly carry?: boolean;
  /** How to refuse a library of another version. */
  readonly version?: {
    /** The function that returns the version as text. */
    readonly function: string;
    /** The constant that holds the headers' version. */
    readonly constant: string;
    /**
     * How many leading numbers must agree. All by default.
     * @must be whole and positive
     */
    readonly parts?: number;
  };
}

/** A library that is installed under one folder. */
export interface HomeConfig {
  /** The variable that names the folder. */
  readonly env: string;
  /** The usual folders, to try after it. */
  readonly defaults?: readonly string[];
  /** Where headers are, below the folder. */
  readonly includeDirs: readonly string[];
  /** Where the library is, below the folder. */
  readonly libDirs: readonly string[];
}
