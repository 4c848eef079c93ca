const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EBUSY: "another program has it open",
  EDQUOT: "the disk is full",
  EEXIST: "part of its path is a file, not a folder",
  EFBIG: "it is larger than the system allows",
  EISDIR: "it is a folder",
  ELOOP: "its links form a loop",
  ENAMETOOLONG: "its name is too long",
  ENOENT: "there is no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of its path is a file, not a folder",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
};

/** The cause of a failed file operation, in plain words. */
export function describeFileError(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}
