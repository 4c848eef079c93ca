import { WATCHDOG_CYCLES } from "../../chip/parts.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Registers } from "../cpu/cpu.ts";

/** CWDT1 only notes the time. The alarm looks at that note, and mostly just sets itself again. */
export class Watchdog implements Peripheral {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly registers: Registers,
    bite: () => void,
  ) {
    this.state = bus.store.keep({ restsSince: Infinity });
    this.alarm = bus.clock.alarm(() => (this.due <= bus.clock.now ? bite() : this.schedule()));
  }

  reset(): void {
    this.registers.watchdogClearedAt = this.bus.clock.now;
    this.state.restsSince = Infinity;
    this.modeChanged();
  }

  modeChanged(): void {
    const { now, mode } = this.bus.clock;
    this.registers.watchdogClearedAt += Math.max(0, now - this.state.restsSince);
    this.state.restsSince = mode === "running" ? Infinity : now;
    this.schedule();
  }

  private get due(): number {
    return this.registers.watchdogClearedAt + WATCHDOG_CYCLES;
  }

  private schedule(): void {
    const { rom, clock } = this.bus;
    this.alarm.set(rom.options.watchdog && clock.mode === "running" ? this.due : Infinity);
  }
}
