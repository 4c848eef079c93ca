import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "./package-root.ts";

/** The text of the files that declare the library's names. */
export function libraryDeclarations(): string {
  const folder = join(packageRoot(), "stdlib");
  return readdirSync(folder)
    .filter((name) => name.endsWith("-api.d.ts"))
    .toSorted()
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n");
}
