// One of the threads of `npm run fuzz`.

import { parentPort } from "node:worker_threads";
import { investigate, replay } from "./finding.ts";
import { judgeProgram } from "./generators.ts";

const JOBS = { judgeProgram, investigate, replay };
export type Jobs = typeof JOBS;

parentPort!.on("message", async ([job, ...given]: [keyof Jobs, ...never[]]) =>
  parentPort!.postMessage(await Reflect.apply(JOBS[job], undefined, given)),
);
