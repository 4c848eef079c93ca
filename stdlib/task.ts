// A coroutine that the program starts and stops. A start takes effect in the scheduler's next turn,
// so tasks may start each other, or themselves, without using the stack.
import { type Coroutine, coroutine, inInterrupt, requireSetup } from "./intrinsics";
import { eachRound, progress } from "./scheduler";

enum Wanted {
  Stopped,
  Starting,
  Started,
}

class ScheduledTask<A extends unknown[]> {
  private readonly body: Coroutine;
  private wanted: Wanted = Wanted.Stopped;

  constructor(body: (...args: A) => Promise<void>) {
    this.body = coroutine(body, [this], true);
    eachRound.add(() => this.takeTurn());
  }

  start(...args: A): void {
    this.body.setArguments(...args);
    this.request(Wanted.Starting);
  }

  stop(): void {
    this.request(Wanted.Stopped);
  }

  isRunning(): boolean {
    if (this.wanted === Wanted.Starting) return true;
    return this.wanted === Wanted.Started && this.body.isRunning();
  }

  private request(wanted: Wanted): void {
    this.wanted = wanted;
    if (!inInterrupt()) this.body.stop();
  }

  private takeTurn(): void {
    if (this.wanted === Wanted.Starting) {
      this.wanted = Wanted.Started;
      progress();
      this.body.run();
    }
    // A task that stops or restarts itself runs on to its next `await`, and ends there.
    if (this.wanted !== Wanted.Started) this.body.stop();
  }
}

export function task<A extends unknown[] = []>(body: (...args: A) => Promise<void>): Task<A> {
  requireSetup("Making a task");
  return new ScheduledTask(body);
}
