// Builds dist/ny6.js, the bundle that it loads, and that bundle's saved code. See tools/cli/bundle.ts.
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdtempSync, rmSync, utimesSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { BUNDLE_PARAMETERS, codeCachePath, loadBundle } from "../tools/cli/bundle.ts";
import { writeWhole } from "../tools/host/write-files.ts";

async function bundled(root: string, entry: string, options: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    packages: "external",
    platform: "node",
    target: "node20",
    logLevel: "warning",
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** Returns the paths of what it made in dist/chunks. */
export async function buildCommand(root: string, dist: string): Promise<string[]> {
  const code = await bundled(root, "tools/cli/command-line.ts", {
    format: "cjs",
    minifyWhitespace: true,
    minifySyntax: true,
    define: { "import.meta.url": "moduleUrl" },
  });
  // A plain script has no `import()` of its own.
  const body = code.replaceAll(/\bawait import\((?="[\w@])/g, "await importModule(");
  // ASCII loads several times faster, and esbuild leaves regular expressions as they are.
  const ascii = body.replaceAll(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const script = `(function (${BUNDLE_PARAMETERS}) {${ascii}\n})`;
  // V8 matches saved code to a script by length alone, so the name has to tell them apart.
  const name = `chunks/command-${createHash("sha256").update(script).digest("hex").slice(0, 12)}.js`;
  const [path, cache] = [join(dist, name), codeCachePath(join(dist, name))];
  writeWhole([{ path, contents: script }]);
  if (existsSync(cache)) utimesSync(cache, new Date(), new Date());
  else writeWhole([{ path: cache, contents: await warmedCode(root, path) }]);

  const launcher = await bundled(root, "tools/cli/main.ts", {
    format: "esm",
    define: { BUNDLE_FILE: JSON.stringify(name) },
    minifySyntax: true,
  });
  writeWhole([{ path: join(dist, "ny6.js"), contents: launcher }]);
  chmodSync(join(dist, "ny6.js"), 0o755);
  return [path, cache];
}

/** V8 compiles a function when it is first called, so a build is run first. */
async function warmedCode(root: string, path: string): Promise<Uint8Array> {
  const { script, exports } = loadBundle(path);
  const scratch = mkdtempSync(join(tmpdir(), "ny6-build-"));
  const toy = join(root, "examples", "doorbell", "main.ny6.ts");
  const silent = { write: () => true, writeError: () => true, isTerminal: false };
  process.env.NY6_CACHE_DIR = scratch;
  try {
    await exports.runCommandLine(["build", toy, "-o", scratch], silent);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return script.createCachedData();
}
