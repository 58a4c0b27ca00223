function currentFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    // It has been removed.
    return undefined;
  }
}

/** The current folder when the runtime was imported, which is usually where the program started. */
export const FIRST_FOLDER: string | undefined = currentFolder();
