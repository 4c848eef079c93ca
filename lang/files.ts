/** How files reach the toolchain: from disk, from a browser tab or from a test. */
export interface FileSystem {
  /**
   * Finds the file that `from` names as `written`, or the entry file when `from` is absent.
   * Backslashes and another letter case than on disk are accepted.
   * Returns its path with forward slashes, the same for every spelling, or undefined.
   */
  resolve(written: string, from?: string): string | undefined;
  /** The bytes at a resolved path. Throws an Error that gives the cause if they cannot be read. */
  read(path: string): Uint8Array;
  /** Names of the files in the folder where `written` would lie, for "did you mean". */
  siblings(written: string, from?: string): string[];
}
