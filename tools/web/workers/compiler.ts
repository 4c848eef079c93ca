// The compiler's worker: one job at a time.
import { type JobName, type JobReply, Jobs } from "../jobs.ts";

const reply = (message: JobReply): void => postMessage(message);
const jobs = new Jobs((progress) => reply({ progress }));

addEventListener("message", async ({ data }: MessageEvent<{ name: JobName; request: never }>) => {
  try {
    reply({ result: await jobs[data.name](data.request) });
  } catch (error) {
    reply({ failure: String(error) });
  }
});
