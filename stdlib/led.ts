import { Dimmer, Effects } from "./dimmer";
import { constant, declarePart, requireSetup } from "./intrinsics";
import type { ChipPin } from "./port";

class Lamp {
  private readonly dimmer: Dimmer;
  private readonly effects = new Effects();

  constructor(pin: ChipPin, activeLow: boolean) {
    declarePart(this, "led", [pin.name], { activeLow });
    pin.claimOutput(this, "an LED", activeLow);
    this.dimmer = new Dimmer(pin, activeLow);
  }

  on(): void {
    this.set(true);
  }

  off(): void {
    this.set(false);
  }

  set(lit: boolean): void {
    this.effects.cancel();
    this.dimmer.switch(lit);
  }

  toggle(): void {
    this.effects.cancel();
    this.dimmer.toggle();
  }

  isOn(): boolean {
    return this.dimmer.level !== 0;
  }

  setBrightness(level: u4): void {
    this.effects.cancel();
    this.dimmer.set(level);
  }

  async fade(level: u4, ms: number): Promise<void> {
    await this.effects.glide(this.dimmer.level, level, ms, (step) => this.dimmer.set(step as u4));
  }

  async blink(patternMs: readonly number[], times?: number): Promise<void> {
    const ticket = this.effects.begin();
    let left = times ?? 1;
    while (left > 0) {
      for (let i = 0; i < patternMs.length; i++) {
        this.dimmer.switch((i & 1) === 0);
        if (!(await this.effects.survives(ticket, patternMs[i]))) return;
      }
      if (times !== undefined) left--;
    }
    this.dimmer.switch(false);
  }
}

export function led(pin: ChipPin, options?: OutputOptions): Led {
  requireSetup("Making an LED");
  pin.setDrive(options?.drive);
  return new Lamp(pin, constant(options?.activeLow ?? false, "activeLow"));
}
