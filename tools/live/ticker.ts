import type { Driver, ToChip } from "./driver.ts";
import { type Frame, frameOf } from "./frame.ts";

const TICK_MS = 15;
const FRAME_MS = 30;
/** While the chip sleeps, only the clock and the timeline move. */
const RESTING_FRAME_MS = 100;

/** Keeps a driver's chip in step with real time, and sends frames as fast as a page draws them. */
export class Ticker {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private tickedAt = performance.now();
  private frameDueAt = Infinity;

  constructor(
    private readonly driver: Driver,
    private readonly send: (frame: Frame | undefined) => void,
    /** False if there is no page yet; it says "drawn" when it is there. */
    private isPageReady: boolean = true,
  ) {}

  receive(message: ToChip): void {
    if (message.kind !== "drawn") return this.act(() => this.driver.obey(message));
    this.isPageReady = true;
    this.tick();
  }

  /** Brings the chip up to now, so that `action` takes effect at the moment that it came. */
  act<Result>(action: () => Result): Result {
    this.advance();
    try {
      return action();
    } finally {
      this.frameDueAt = 0;
      this.tickedAt = performance.now();
      this.tickIn(0);
    }
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private advance(): void {
    const { sim } = this.driver;
    const elapsed = performance.now() - this.tickedAt;
    this.tickedAt += elapsed;
    if (!sim || sim.pacer.isPaused) return;
    sim.advance(elapsed);
    const wait = sim.session.isDormant ? RESTING_FRAME_MS : FRAME_MS;
    const due = this.tickedAt - elapsed + wait;
    this.frameDueAt = sim.pacer.isPaused ? 0 : Math.min(this.frameDueAt, due);
  }

  private tick(): void {
    this.advance();
    const { sim } = this.driver;
    if (this.isPageReady && performance.now() >= this.frameDueAt) {
      this.isPageReady = false;
      this.frameDueAt = Infinity;
      this.send(sim && frameOf(sim, this.driver.expressions));
    }
    this.stop();
    if (sim && !sim.pacer.isPaused) this.tickIn(sim.pacer.isBehind ? 0 : TICK_MS);
  }

  private tickIn(ms: number): void {
    this.stop();
    this.timer = setTimeout(() => this.tick(), ms);
  }
}
