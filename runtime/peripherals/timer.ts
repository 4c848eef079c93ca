import { BITS, SFR } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Interrupts } from "./interrupts.ts";
import type { Switches } from "./switches.ts";

const RANGE = 256;
const RESET_STATE = { isRunning: false, tmcs: 0, reload: 0, count: 0, countedAt: 0 };

/** The 8-bit timer. Its count is worked out when something needs it. */
export class Timer implements Peripheral {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly interrupts: Interrupts,
    switches: Switches,
  ) {
    const state = (this.state = bus.store.keep({ ...RESET_STATE }));
    this.alarm = bus.clock.alarm(() => interrupts.raise(BITS.INT1_TIMER));
    interrupts.flagCleared.push(() => this.schedule());
    switches.onChange(BITS.ONOFF_TIMER, () => this.run(switches.isOn(BITS.ONOFF_TIMER)));
    bus.connectSetting(
      SFR.TMCS,
      () => state.tmcs,
      (value) => this.setClock(value),
    );
    for (const shift of [0, 4]) {
      bus.connect(shift ? SFR.RTM1 : SFR.RTM0, {
        read: () => (this.readCount() >> shift) & 15,
        write: (value) => {
          this.catchUp();
          state.reload = (state.reload & ~(15 << shift)) | (value << shift);
        },
      });
    }
  }

  reset(): void {
    Object.assign(this.state, RESET_STATE);
    this.schedule();
  }

  modeChanged(): void {
    if (!this.alarm.isDue()) this.schedule();
  }

  private get ticksPerCount(): number {
    return 1 << (this.state.tmcs & 7);
  }

  private run(isRunning: boolean): void {
    const { state } = this;
    this.catchUp();
    state.isRunning = isRunning;
    state.countedAt = this.bus.clock.ticks;
    if (isRunning) state.count = state.reload;
    this.schedule();
  }

  private setClock(tmcs: number): void {
    if (tmcs === this.state.tmcs) return;
    this.catchUp();
    this.state.tmcs = tmcs;
    this.state.countedAt = this.bus.clock.ticks;
    this.schedule();
  }

  private readCount(): number {
    const { clock } = this.bus;
    const { state } = this;
    this.catchUp();
    if (state.isRunning)
      clock.noteChangeAt(clock.cycleOfTick(state.countedAt + this.ticksPerCount));
    return state.count;
  }

  private catchUp(): void {
    const { state, ticksPerCount } = this;
    if (!state.isRunning) return;
    const counts = Math.floor((this.bus.clock.ticks - state.countedAt) / ticksPerCount);
    const reached = state.count + counts;
    state.countedAt += counts * ticksPerCount;
    state.count =
      reached < RANGE ? reached : state.reload + ((reached - RANGE) % (RANGE - state.reload));
  }

  private schedule(): void {
    const { state } = this;
    if (!state.isRunning || this.interrupts.isRaised(BITS.INT1_TIMER))
      return this.alarm.set(Infinity);
    this.catchUp();
    const overflow = state.countedAt + (RANGE - state.count) * this.ticksPerCount;
    this.alarm.set(this.bus.clock.cycleOfTick(overflow));
  }
}
