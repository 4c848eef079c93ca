import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  // The examples' tests import "ny6" as a user's would.
  resolve: { alias: { ny6: path("tools/api/index.ts") } },
  test: {
    include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
    globalSetup: ["test/support/global-setup.ts"],
    env: { NY6_CACHE_DIR: path("node_modules/.cache/ny6"), NY6_LANG: "en" },
    // Loading and warming up the compiler once for each worker, not for each file, saves most of the time.
    isolate: false,
    // Vitest leaves a core free, which on a machine of two would halve the speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    experimental: { fsModuleCache: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
