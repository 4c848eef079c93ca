// Paths as the toolchain holds them: with forward slashes, on every system and in a browser.

/** The folder of a file with its final slash, or "". */
export const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);

export const fileNameOf = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);

/** What a program's outputs are called: `toy` for `toy.ny6.ts`, `toy.asm` and `toy.rom`. */
export const programName = (path: string): string =>
  fileNameOf(path).replace(/(?<=.)(\.ny6)?\.\w+$/i, "");

/** The same for two spellings that Windows or macOS would take for one file. */
export const pathKey = (path: string): string => path.normalize("NFC").toLowerCase();

/** `written`, which may have backslashes, from `folder`, with `.` and `..` worked out. */
export function joinPath(folder: string, written: string): string {
  const path = written.replaceAll("\\", "/");
  const whole = /^(\/|[a-z]:\/)/i.test(path) ? path : folder + path;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + parts.join("/");
}
