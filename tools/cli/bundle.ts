// The built command is one script with V8's compiled code saved beside it. Compiling it anew would
// take a third of a small build. V8 ignores saved code that another version of Node made.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import type * as CommandLine from "./command-line.ts";

/** What the script is a function of. */
export const BUNDLE_PARAMETERS = "module, require, importModule, moduleUrl";

export function codeCachePath(bundlePath: string): string {
  return bundlePath.replace(/\.js$/, ".cache");
}

export function loadBundle(path: string): { script: Script; exports: typeof CommandLine } {
  // Waking helper threads costs a short run more than they save. Saved code records this flag.
  setFlagsFromString("--no-parallel-scavenge");
  const cache = codeCachePath(path);
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(readFileSync(path, "latin1"), { filename: path, cachedData });
  const module = { exports: {} };
  const importModule = (name: string): Promise<unknown> => import(name);
  script.runInThisContext()(module, createRequire(path), importModule, pathToFileURL(path).href);
  return { script, exports: module.exports as typeof CommandLine };
}
