// Handlers, and the events that start them.
import { constant, coroutine, type Hooks, hooks, requireSetup } from "./intrinsics";
import { progress } from "./scheduler";

export class EventSource {
  private readonly handlers: Hooks = hooks();

  /** `name` is the handler's name in the debugger, as in `[button, ".onPress"]`. */
  attach(handler: Handler, name: unknown[], whenBusy: "restart" | "ignore"): void {
    requireSetup("Attaching a handler");
    const restarts = constant(whenBusy, "whenBusy") === "restart";
    const body = coroutine(handler, name, !restarts);
    this.handlers.add(() => {
      if (restarts || !body.isRunning()) body.run();
    });
  }

  /** Constant. */
  get hasHandlers(): boolean {
    return this.handlers.count > 0;
  }

  /** Only from an `eachRound` hook. */
  fire(): void {
    progress();
    this.handlers.run();
  }
}
