// Runs jobs on threads, from a bundle: the compiler is much slower when tsx loads it.

import { once } from "node:events";
import { mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { buildSync } from "esbuild";
import type { Jobs } from "./worker.ts";

const FOLDER = fileURLToPath(
  new URL(`../../node_modules/.cache/fuzz-${process.pid}/`, import.meta.url),
);
const BUNDLE = `${FOLDER}worker.mjs`;

/** A build makes much short-lived garbage, which costs least in a large young generation. */
const resourceLimits = { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 2048 };

export class Thread {
  private worker = new Worker(BUNDLE, { resourceLimits, execArgv: [] });

  /** Throws if the job takes too long or kills the thread, which is then replaced. */
  async run<Job extends keyof Jobs>(
    seconds: number,
    job: Job,
    ...given: Parameters<Jobs[Job]>
  ): Promise<Awaited<ReturnType<Jobs[Job]>>> {
    this.worker.postMessage([job, ...given]);
    try {
      return (
        await once(this.worker, "message", { signal: AbortSignal.timeout(seconds * 1000) })
      )[0];
    } catch (error) {
      await this.close();
      this.worker = new Worker(BUNDLE, { resourceLimits, execArgv: [] });
      throw (error as Error).name === "AbortError" ? new Error(`no answer in ${seconds} s`) : error;
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}

export function startThreads(count: number): Thread[] {
  mkdirSync(FOLDER, { recursive: true });
  process.on("exit", () => rmSync(FOLDER, { recursive: true }));
  buildSync({
    entryPoints: [fileURLToPath(new URL("worker.ts", import.meta.url))],
    outfile: BUNDLE,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
  });
  return Array.from({ length: count }, () => new Thread());
}

/** Each thread takes the next item as soon as it is free. */
export async function shareOut<T>(
  threads: Thread[],
  items: readonly T[],
  work: (thread: Thread, item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  await Promise.all(
    threads.map(async (thread) => {
      for (const item of queue) await work(thread, item);
    }),
  );
}
