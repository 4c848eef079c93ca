import type { FileSystem } from "../../lang/files.ts";
import { folderOf, joinPath, pathKey } from "./paths.ts";

/** Files held in memory, by path: for a browser tab, a test or text given to the Node API. */
export function memoryFiles(contents: Readonly<Record<string, string | Uint8Array>>): FileSystem {
  const files = new Map(
    Object.entries(contents).map(([path, content]) => [joinPath("", path), content]),
  );
  const wanted = (written: string, from = ""): string => joinPath(folderOf(from), written);
  return {
    resolve(written, from) {
      const path = wanted(written, from);
      return files.has(path)
        ? path
        : [...files.keys()].find((other) => pathKey(other) === pathKey(path));
    },
    read(path) {
      const content = files.get(path);
      if (content === undefined) throw new Error("there is no such file");
      return typeof content === "string" ? new TextEncoder().encode(content) : content;
    },
    siblings(written, from) {
      const folder = pathKey(folderOf(wanted(written, from)));
      const inFolder = [...files.keys()].filter((path) => pathKey(folderOf(path)) === folder);
      return inFolder.map((path) => path.slice(path.lastIndexOf("/") + 1));
    },
  };
}
