import { BASE_TIMER_CYCLES, SFR } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Interrupts } from "./interrupts.ts";

const LONGEST_PERIOD = Math.max(...BASE_TIMER_CYCLES);

/** One counter from reset, and four taps on it. A tap's flag rises as its square wave falls. */
export class BaseTimer implements Peripheral {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly interrupts: Interrupts,
    private readonly onTick: () => void,
  ) {
    this.state = bus.store.keep({ startTick: 0 });
    this.alarm = bus.clock.alarm(() => this.tick());
    interrupts.baseTimerChanged = () => this.schedule();
    bus.connect(SFR.BTF, { read: () => this.squareWaves() });
  }

  reset(): void {
    this.state.startTick = this.bus.clock.ticks;
    this.schedule();
  }

  modeChanged(): void {
    if (!this.alarm.isDue()) this.schedule();
  }

  private get count(): number {
    // The periods are powers of two, and `&` keeps the low bits of even a long run's tick count.
    return (this.bus.clock.ticks - this.state.startTick) & (LONGEST_PERIOD - 1);
  }

  private cycleOfNext(period: number): number {
    const { clock } = this.bus;
    const { ticks } = clock;
    return clock.cycleOfTick(ticks + period - ((ticks - this.state.startTick) & (period - 1)));
  }

  private squareWaves(): number {
    const { count } = this;
    let waves = 0;
    for (let bit = 0; bit < 4; bit++) if (count & (BASE_TIMER_CYCLES[bit] >> 1)) waves |= 1 << bit;
    this.bus.clock.noteChangeAt(this.cycleOfNext(BASE_TIMER_CYCLES[0] >> 1));
    return waves;
  }

  private schedule(): void {
    const awaited = this.interrupts.awaitedBaseTimers;
    const fastest = 31 - Math.clz32(awaited & -awaited);
    this.alarm.set(awaited === 0 ? Infinity : this.cycleOfNext(BASE_TIMER_CYCLES[fastest]));
  }

  private tick(): void {
    const { count, interrupts } = this;
    let due = 0;
    for (let bit = 0; bit < 4; bit++) if (!(count & (BASE_TIMER_CYCLES[bit] - 1))) due |= 1 << bit;
    interrupts.raiseBaseTimers(due & interrupts.awaitedBaseTimers);
    this.schedule();
    this.onTick();
  }
}
