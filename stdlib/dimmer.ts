// Sixteen levels on any pin, by pulse-width modulation at 130 Hz, and gradual changes of level.
import { tickHandlers } from "./boot";
import { isConstant, linkNumber } from "./intrinsics";
import type { ChipPin } from "./port";
import { eachRound, stayAwake } from "./scheduler";
import { until } from "./wait";

export const FULL = 15;

/** From 0 to FULL - 1, a step each tick. */
let phase: u4 = 0;

function advancePhase(): void {
  phase = phase === 0 ? FULL - 1 : phase - 1;
}

/** Costs no more than the pin's writes, unless some code asks for a level between off and full. */
export class Dimmer {
  private readonly dims = linkNumber("or");
  private wanted: u4 = 0;

  constructor(
    private readonly pin: ChipPin,
    private readonly activeLow: boolean,
  ) {}

  private readonly modulate = (): void => {
    this.pin.set(phase < this.wanted !== this.activeLow);
  };

  private readonly keepModulating = (): void => {
    if (this.wanted !== 0 && this.wanted !== FULL) stayAwake();
  };

  get level(): u4 {
    if (this.dims.value !== 0) return this.wanted;
    return this.pin.read() !== this.activeLow ? FULL : 0;
  }

  switch(on: boolean): void {
    if (this.dims.value !== 0) this.wanted = on ? FULL : 0;
    this.pin.set(on !== this.activeLow);
  }

  toggle(): void {
    if (this.dims.value !== 0) this.switch(this.wanted === 0);
    else this.pin.invert();
  }

  set(level: u4): void {
    if (isConstant(level) && (level === 0 || level === FULL)) {
      this.switch(level === FULL);
      return;
    }
    this.dims.include(1);
    tickHandlers.add(advancePhase);
    tickHandlers.add(this.modulate);
    eachRound.add(this.keepModulating);
    this.wanted = level;
    // The chip may halt before the next tick.
    if (level === 0 || level === FULL) this.pin.set((level === FULL) !== this.activeLow);
  }
}

const CANCELLED = 8;
const GLIDE_STEPS = 16;

/** A part shows one effect at a time: a new effect, or a plain command, ends the one before. */
export class Effects {
  private readonly isUsed = linkNumber("or");
  private current: u4 = CANCELLED;

  /** Gives the ticket with which the new effect waits. */
  begin(): u4 {
    this.isUsed.include(1);
    this.current = (this.current + 1) & (CANCELLED - 1);
    return this.current;
  }

  cancel(): void {
    if (this.isUsed.value !== 0) this.current |= CANCELLED;
  }

  /** Waits, and tells whether the effect may go on. */
  async survives(ticket: u4, ms: number): Promise<boolean> {
    return !(await until(() => this.current !== ticket, ms));
  }

  /** Sixteen even steps, whatever the distance: that needs no division. */
  async glide(from: i8, to: i8, ms: number, apply: (level: i8) => void): Promise<void> {
    const ticket = this.begin();
    const distance: i8 = to - from;
    let sixteenths: i12 = from * GLIDE_STEPS + GLIDE_STEPS / 2;
    for (let step = 0; step < GLIDE_STEPS; step++) {
      if (!(await this.survives(ticket, (ms + step) >> 4))) return;
      sixteenths += distance;
      apply(sixteenths >> 4);
    }
  }
}
