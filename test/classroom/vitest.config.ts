// `npm run check:classroom`: the checks that take too long for `npm test`.
import { defineConfig } from "vitest/config";
import usual from "../../vitest.config.ts";

export default defineConfig({
  ...usual,
  test: {
    ...usual.test,
    include: ["test/classroom/*.check.ts"],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
