import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { SoundCache } from "../../compiler/sound/cache.ts";
import { writeWhole } from "./write-files.ts";

const MAX_CACHE_BYTES = 256 * 1024 * 1024;

const EXTENSION = ".sound";

/** NY6_CACHE_DIR, or the place where this system keeps caches. */
function cacheFolder(): string {
  const { NY6_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (NY6_CACHE_DIR) return NY6_CACHE_DIR;
  const usual = process.platform === "darwin" ? join("Library", "Caches") : ".cache";
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), usual), "ny6");
}

/** Encoded sounds, kept between builds. Those that were used longest ago make room. */
export function diskCache(
  folder: string = cacheFolder(),
  maxBytes: number = MAX_CACHE_BYTES,
): SoundCache {
  let isPruned = false;
  return {
    get: (key) =>
      orNothing(() => {
        const path = join(folder, key + EXTENSION);
        const bytes = readFileSync(path);
        orNothing(() => utimesSync(path, new Date(), new Date()));
        return bytes;
      }),
    put(key, contents) {
      if (!isPruned) orNothing(() => prune(folder, maxBytes));
      isPruned = true;
      orNothing(() => writeWhole([{ path: join(folder, key + EXTENSION), contents }]));
    },
  };
}

/** A cache that fails is only slower. */
function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function prune(folder: string, maxBytes: number): void {
  const entries = readdirSync(folder)
    .filter((name) => name.endsWith(EXTENSION))
    .map((name) => ({ path: join(folder, name), stats: statSync(join(folder, name)) }))
    .toSorted((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let total = 0;
  for (const { path, stats } of entries)
    if ((total += stats.size) > maxBytes) rmSync(path, { force: true });
}
