// Builds run in worker threads, so that the server answers at once however long one takes.
import { parentPort, Worker, workerData } from "node:worker_threads";
import { diskCache } from "../host/disk-cache.ts";
import { type Job, type Report, runJob } from "./build-job.ts";

/** A job is asked to stop between its stages. One that has not after this long is ended with its thread. */
const PATIENCE_MS = 3000;
/** The compiler makes much short-lived garbage, and is a third slower with Node's usual space for it. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 48 };

type Message = Report | { readonly kind: "done"; readonly failure?: string };

interface Order {
  readonly job: Job;
  readonly onReport: (report: Report) => void;
  /** Not called for a job that was cancelled. `failure` is a fault in ny6. */
  readonly onEnd: (failure: string | undefined) => void;
}

/** Runs jobs one at a time, and of each program's only the latest. */
export class BuildThread {
  private worker: Worker;
  /** Shared with the worker, which reads no messages while it compiles. */
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private readonly waiting = new Map<string, Order>();
  private running: Order | undefined;
  private patience: NodeJS.Timeout | undefined;

  /** `script` is a file that calls `serveJobs` when it is run as a worker. */
  constructor(private readonly script: string) {
    this.worker = this.start();
  }

  order(order: Order): void {
    this.cancel(order.job.entry);
    this.waiting.set(order.job.entry, order);
    this.next();
  }

  cancel(entry: string): void {
    this.waiting.delete(entry);
    if (this.running?.job.entry !== entry || Atomics.exchange(this.cancelled, 0, 1)) return;
    this.patience = setTimeout(() => this.restart(), PATIENCE_MS).unref();
  }

  private start(): Worker {
    const worker = new Worker(this.script, {
      workerData: this.cancelled,
      resourceLimits: RESOURCE_LIMITS,
    });
    worker.on("message", (message: Message) => {
      if (worker !== this.worker) return;
      if (message.kind === "done") this.finish(message.failure);
      else if (!this.cancelled[0]) this.running?.onReport(message);
    });
    worker.on(
      "error",
      (error) => worker === this.worker && this.running && this.restart(error.message),
    );
    worker.unref();
    return worker;
  }

  private restart(failure?: string): void {
    void this.worker.terminate();
    this.worker = this.start();
    this.finish(failure);
  }

  private finish(failure: string | undefined): void {
    const { running } = this;
    clearTimeout(this.patience);
    this.running = undefined;
    if (!Atomics.exchange(this.cancelled, 0, 0)) running?.onEnd(failure);
    this.next();
  }

  private next(): void {
    const [order] = this.waiting.values();
    if (this.running || !order) return;
    this.waiting.delete(order.job.entry);
    this.running = order;
    this.worker.postMessage(order.job);
  }
}

/** The worker's side. */
export function serveJobs(): void {
  const send = (message: Message): void => parentPort!.postMessage(message);
  const context = {
    soundCache: diskCache(),
    isCancelled: () => Atomics.load(workerData as Int32Array, 0) === 1,
    report: send,
  };
  parentPort!.on("message", (job: Job) =>
    runJob(job, context).then(
      () => send({ kind: "done" }),
      (error: unknown) =>
        send({ kind: "done", failure: error instanceof Error ? error.message : String(error) }),
    ),
  );
}
