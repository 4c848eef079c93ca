import type { JobName, JobReply, RequestOf, ResultOf } from "../jobs.ts";
import { showInternalError } from "./banners.ts";

/** A job that is no longer wanted gets this long to end, since its worker is warm and has a cache. */
const PATIENCE_MS = 8000;

interface Job {
  readonly message: { name: JobName; request: unknown };
  readonly resolve: (result: unknown) => void;
}

export function startWorker(...scripts: string[]): Worker {
  const url = URL.createObjectURL(new Blob([scripts.join("\n;\n")], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.addEventListener("message", () => URL.revokeObjectURL(url), { once: true });
  worker.addEventListener("error", ({ message }) => showInternalError(message));
  return worker;
}

/** Runs jobs in a compiler's worker of its own. Only the latest job matters. */
export class JobRunner {
  private worker: Worker | undefined;
  private running: Job | undefined;
  private waiting: Job | undefined;
  private timer: number | undefined;

  constructor(private readonly onProgress: (text: string) => void) {}

  /** Gives undefined if a later job took its place, or if ny6 itself failed, which it reports. */
  run<Name extends JobName>(
    name: Name,
    request: RequestOf<Name>,
  ): Promise<{ result: ResultOf<Name> } | undefined> {
    return new Promise((resolve) => {
      (this.waiting ?? this.running)?.resolve(undefined);
      this.waiting = { message: { name, request }, resolve: resolve as Job["resolve"] };
      if (!this.running) this.startNext();
      else this.timer ??= setTimeout(() => this.abandon(), PATIENCE_MS);
    });
  }

  private startNext(): void {
    clearTimeout(this.timer);
    this.running = this.waiting;
    this.waiting = this.timer = undefined;
    if (!this.running) return;
    if (!this.worker) {
      this.worker = startWorker(MP3_DECODER, COMPILER_WORKER);
      this.worker.addEventListener("message", ({ data }) => this.receive(data));
    }
    this.worker.postMessage(this.running.message);
  }

  private receive(reply: JobReply): void {
    if ("progress" in reply) return this.onProgress(reply.progress);
    if ("failure" in reply) showInternalError(reply.failure);
    this.running?.resolve("result" in reply ? reply : undefined);
    this.startNext();
  }

  private abandon(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.startNext();
  }
}
