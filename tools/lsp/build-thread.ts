// Builds run in worker threads, so that the server answers at once however long one takes.
import { parentPort, Worker, workerData } from "node:worker_threads";
import { diskCache } from "../host/disk-cache.ts";
import { type Job, type Report, runJob } from "./build-job.ts";

/** A job is asked to stop between its stages. One that has not after this long is ended with its thread. */
const PATIENCE_MS = 3000;
/** The compiler makes much short-lived garbage, which a larger space collects less often. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 48 };

type Message = Report | { readonly kind: "done"; readonly failure?: string };

interface Order {
  readonly job: Job;
  readonly onReport: (report: Report) => void;
  /** Not called for a job that was cancelled. `failure` is a fault in ny6. */
  readonly onEnd: (failure: string | undefined) => void;
}

/**
 * Runs the latest job of each program, on two threads. Only the second takes whole builds, so a check
 * never waits for the optimiser. Either takes a check, so one seldom waits for another that is out of date.
 */
export class BuildThreads {
  private readonly waiting = new Map<string, Order>();
  private readonly threads: readonly BuildThread[];

  /** `script` is a file that calls `serveJobs` when it is run as a worker. */
  constructor(script: string) {
    this.threads = [0, 1].map(() => new BuildThread(script, () => this.next()));
  }

  order(order: Order): void {
    this.cancel(order.job.entry);
    this.waiting.set(order.job.entry, order);
    this.next();
  }

  cancel(entry: string): void {
    this.waiting.delete(entry);
    for (const thread of this.threads) thread.cancel(entry);
  }

  private next(): void {
    this.threads.forEach((thread, at) => {
      const orders = [...this.waiting.values()];
      const order =
        orders.find(({ job }) => job.kind === "check") ?? (at > 0 ? orders[0] : undefined);
      if (!order || thread.isBusy) return;
      this.waiting.delete(order.job.entry);
      thread.run(order);
    });
  }
}

class BuildThread {
  private worker: Worker;
  /** Shared with the worker, which reads no messages while it compiles. */
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private running: Order | undefined;
  private patience: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: string,
    private readonly onIdle: () => void,
  ) {
    this.worker = this.start();
  }

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  run(order: Order): void {
    this.running = order;
    this.worker.postMessage(order.job);
  }

  cancel(entry: string): void {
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
    this.onIdle();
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
