// Periodic handlers and stopwatches.
import { everyMillisecond } from "./clock";
import { LatchedEvent } from "./event";
import { requireSetup } from "./intrinsics";
import { periodOf } from "./options";
import { eachRound, stayAwake } from "./scheduler";

class PeriodicTimer {
  readonly due = new LatchedEvent();
  private isRunning = false;
  private left = 1;

  constructor(private periodMs: number) {
    everyMillisecond(() => {
      if (!this.isRunning) return;
      if (this.left > 1) this.left--;
      else {
        this.left = this.periodMs;
        this.due.isRaised = true;
      }
    });
    eachRound.add(() => {
      if (this.isRunning) stayAwake();
      this.due.deliver();
    });
  }

  start(ms?: number): void {
    this.stop();
    if (ms !== undefined) this.periodMs = periodOf(ms, "A timer's period");
    this.left = this.periodMs;
    this.isRunning = true;
  }

  stop(): void {
    this.isRunning = false;
    this.due.isRaised = false;
  }
}

export function onTimer(ms: number, handler: Handler, options?: HandlerOptions): Timer {
  requireSetup("Attaching a handler");
  const timer = new PeriodicTimer(periodOf(ms, "A timer's period"));
  timer.due.attach(handler, [`onTimer(${ms})`], options?.whenBusy ?? "ignore");
  timer.start();
  return timer;
}

class MillisecondCounter {
  private isRunning = false;
  private elapsed: u32 = 0;

  constructor() {
    everyMillisecond(() => {
      if (this.isRunning) this.elapsed++;
    });
    eachRound.add(() => {
      if (this.isRunning) stayAwake();
    });
  }

  start(): void {
    this.elapsed = 0;
    this.isRunning = true;
  }

  stop(): void {
    this.isRunning = false;
  }

  ms(): u32 {
    return this.elapsed;
  }
}

export function stopwatch(): Stopwatch {
  requireSetup("Making a stopwatch");
  return new MillisecondCounter();
}
