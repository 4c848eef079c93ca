// A motor on one transistor, or on the two inputs of an H-bridge.
import { Dimmer, Effects, FULL } from "./dimmer";
import { declarePart, fail, requireSetup } from "./intrinsics";
import type { ChipPin } from "./port";

class DrivenMotor {
  private readonly ahead: Dimmer;
  private readonly astern: Dimmer | undefined;
  private readonly effects = new Effects();

  constructor(forward: ChipPin, back: ChipPin | undefined) {
    declarePart(this, "motor", back === undefined ? [forward.name] : [forward.name, back.name]);
    forward.claimOutput(this, "a motor", false);
    back?.claimOutput(this, "a motor", false);
    this.ahead = new Dimmer(forward, false);
    this.astern = back === undefined ? undefined : new Dimmer(back, false);
  }

  forward(speed: u4 = FULL): void {
    this.effects.cancel();
    this.goAhead(speed);
  }

  backward(speed: u4 = FULL): void {
    if (this.astern === undefined) {
      fail("bad-option", "A motor on one pin cannot go backward.", "Give `motor` a second pin.");
    }
    this.effects.cancel();
    this.goAstern(speed);
  }

  stop(): void {
    this.forward(0);
  }

  speed(): i8 {
    return this.ahead.level - (this.astern?.level ?? 0);
  }

  async ramp(speed: i8, ms: number): Promise<void> {
    const limited = Math.max(-FULL, Math.min(speed, FULL));
    await this.effects.glide(this.speed(), limited, ms, (step) => {
      if (step >= 0) this.goAhead(step as u4);
      else this.goAstern(-step as u4);
    });
  }

  // The other side goes off first: both at once would short the bridge.

  private goAhead(speed: u4): void {
    this.astern?.switch(false);
    this.ahead.set(speed);
  }

  private goAstern(speed: u4): void {
    this.ahead.switch(false);
    this.astern?.set(speed);
  }
}

export function motor(forward: ChipPin, back?: ChipPin): Motor {
  requireSetup("Making a motor");
  return new DrivenMotor(forward, back);
}
