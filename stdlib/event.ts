// Handlers, and the events that start them.
import { constant, coroutine, fail, hooks, linkNumber, requireSetup } from "./intrinsics";
import { progress, topLevelWaits, waitUntil } from "./scheduler";

/** Run for everything that the player does: true as a key goes down, otherwise false. */
export const onActivity = hooks<[isPress: boolean]>();
/** Not 0 if the program has buttons or a keypad. */
export const hasKeys = linkNumber("or");

export class EventSource {
  private readonly listeners = hooks();
  private occurrences: u4 = 0;

  private readonly count = (): void => {
    this.occurrences++;
  };

  /** `name` is the handler's name in the debugger, as in `[button, ".onPress"]`. */
  attach(handler: Handler, name: unknown[], whenBusy: "restart" | "ignore"): void {
    requireSetup("Attaching a handler");
    const restarts = constant(whenBusy, "`whenBusy`") === "restart";
    if (!restarts && whenBusy !== "ignore") {
      fail("bad-option", `\`whenBusy\` cannot be "${whenBusy}".`, 'Choose "restart" or "ignore".');
    }
    const body = coroutine(handler, name, !restarts);
    let isAttached = false;
    this.listeners.add(() => {
      if (topLevelWaits.value !== 0 && !isAttached) return;
      if (restarts || !body.isRunning()) body.run();
    });
    isAttached = true;
  }

  /** For the library's own reactions, which cannot wait. */
  listen(listener: () => void): void {
    this.listeners.add(listener);
  }

  async next(): Promise<void> {
    this.listeners.add(this.count);
    const seen = this.occurrences;
    await waitUntil(() => this.occurrences !== seen);
  }

  /** Constant. */
  get hasHandlers(): boolean {
    return this.listeners.count > 0;
  }

  /** Only from an `eachRound` hook. */
  fire(): void {
    progress();
    this.listeners.run();
  }
}

/** An event that the interrupt routine raises and the main loop delivers. */
export class LatchedEvent extends EventSource {
  isRaised = false;

  deliver(): void {
    if (!this.isRaised) return;
    this.isRaised = false;
    this.fire();
  }
}
