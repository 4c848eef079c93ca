// This copy of ny6 as a package file, with what `npm pack` would put in it. Running npm itself
// would be slower, and would rebuild a checkout.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import packageJson from "../../package.json" with { type: "json" };
import { packageRoot } from "../host/package-root.ts";
import { OutputError } from "../host/write-files.ts";

export const PACKAGE_FILE = `${packageJson.name}-${packageJson.version}.tgz`;

const ALWAYS_PACKED = ["package.json", "README.md", "LICENSE"];
/** With one date for all, the same copy always gives the same bytes. */
const FILE_ATTRIBUTES = { mode: "644", mtime: Date.UTC(2000, 0) };
/** Two empty blocks. nanotar only pads to a whole record, which may leave fewer. */
const END_OF_ARCHIVE = new Uint8Array(1024);

export function packThisCopy(): Uint8Array {
  const root = packageRoot();
  if (!existsSync(join(root, packageJson.bin.ny6)))
    throw new OutputError(
      "A project carries a built copy of ny6, and this one is not built.",
      `Run \`npm run build\` in ${root}.`,
    );
  const paths = new Set<string>();
  for (const pattern of [...ALWAYS_PACKED, ...packageJson.files]) {
    const leavesOut = pattern.startsWith("!");
    for (const path of filesMatching(root, pattern.slice(leavesOut ? 1 : 0).split("/")))
      if (leavesOut) paths.delete(path);
      else paths.add(path);
  }
  // The copy is built already, so installing it has no script to run, and npm none to ask about.
  const manifest = JSON.stringify({ ...packageJson, scripts: undefined }, undefined, 2);
  const files = [...paths].toSorted().map((path) => ({
    name: `package/${path}`,
    data: path === "package.json" ? manifest : readFileSync(join(root, path)),
  }));
  return gzipSync(Buffer.concat([createTar(files, { attrs: FILE_ATTRIBUTES }), END_OF_ARCHIVE]));
}

/** `pattern` has one name for each level, in which `*` is any text. A folder gives all that is in it. */
function filesMatching(root: string, pattern: readonly string[], path: string = ""): string[] {
  if (!statSync(join(root, path)).isDirectory()) return pattern.length === 0 ? [path] : [];
  const [first = "*", ...rest] = pattern;
  const wanted = new RegExp(`^${first.replaceAll(".", "\\.").replaceAll("*", ".*")}$`);
  return readdirSync(join(root, path))
    .filter((name) => wanted.test(name) && !name.startsWith("."))
    .flatMap((name) => filesMatching(root, rest, posix.join(path, name)));
}
