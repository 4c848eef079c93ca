// Bundles the command, the Node API, the playground and the editors' tools into dist/.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeWhole } from "../tools/host/write-files.ts";
import { buildPlayground } from "./build-playground.ts";
import { buildEditors } from "./build-editors.ts";
import { buildCommand } from "./build-command.ts";

/** A chunk of an earlier build is kept this long, as a running command may still load it. None is packed. */
const STALE_CHUNK_MS = process.env.npm_command === "pack" ? 0 : 10 * 60 * 1000;

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints: { api: "tools/api/index.ts" },
  outdir: dist,
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20",
  write: false,
  logLevel: "warning",
});

// Chunks first, so that an entry point never names a chunk that is not there yet.
const isChunk = (path: string): boolean => path.startsWith(join(dist, "chunks"));
const files = outputFiles.toSorted((a, b) => Number(isChunk(b.path)) - Number(isChunk(a.path)));
writeWhole(files.map(({ path, contents }) => ({ path, contents })));
const current = [...files.map(({ path }) => path), ...(await buildCommand(root, dist))];

await buildPlayground();
writeWhole([{ path: join(dist, "ny6.vsix"), contents: await buildEditors(join(dist, "editors")) }]);

// The API's three public files state every type, so their declarations need no other file.
const tsc = join(root, "node_modules", "typescript", "bin", "tsc");
const publicFiles = ["index.ts", "errors.ts", "types.ts"].map((name) =>
  join(root, "tools", "api", name),
);
const tscFlags = [
  "--ignoreConfig",
  "--declaration",
  "--emitDeclarationOnly",
  "--noCheck",
  "--noResolve",
];
execFileSync(
  process.execPath,
  [tsc, ...tscFlags, "--outDir", join(dist, "types"), ...publicFiles],
  { stdio: "inherit" },
);

for (const name of readdirSync(join(dist, "chunks"))) {
  const path = join(dist, "chunks", name);
  const written = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (!current.includes(path) && written <= Date.now() - STALE_CHUNK_MS)
    rmSync(path, { force: true });
}
