import { atReset } from "./boot";
import { DEBOUNCE_MS } from "./button";
import { Countdown } from "./clock";
import { EventSource, onActivity } from "./event";
import { declarePart, hooks, requireSetup } from "./intrinsics";
import { constantIn } from "./options";
import type { ChipPin } from "./port";
import { eachRound, stayAwake } from "./scheduler";

const MOST_POSITIONS = 16;

class Slider {
  private readonly change = new EventSource();
  private readonly contactReaders = hooks();
  private readonly settling = new Countdown();
  /** Between two contacts it keeps the last one touched. */
  private touched: u4 = 0;
  private settled: u4 = 0;

  constructor(pins: readonly ChipPin[]) {
    for (let i = 0; i < pins.length; i++) {
      requireSetup("Making a switch");
      pins[i].claimInput(this, "a switch");
      this.contactReaders.add(() => {
        if (pins.length === 1) this.touched = pins[i].read() ? 0 : 1;
        else if (!pins[i].read()) this.touched = i;
      });
    }
    atReset.add(() => {
      this.contactReaders.run();
      this.settled = this.touched;
    });
    eachRound.add(() => this.watch());
  }

  position(): u4 {
    return this.settled;
  }

  onChange(handler: (position: u4) => unknown, options?: HandlerOptions): void {
    const whenBusy = options?.whenBusy ?? "restart";
    this.change.attach(() => handler(this.settled), [this, ".onChange"], whenBusy);
  }

  private watch(): void {
    const before = this.touched;
    this.contactReaders.run();
    if (this.touched !== before) this.settling.start(DEBOUNCE_MS);
    if (this.settling.isRunning()) stayAwake();
    else if (this.touched !== this.settled) {
      this.settled = this.touched;
      onActivity.run(false);
      this.change.fire();
    }
  }
}

export function slideSwitch(
  pins: readonly ChipPin[],
  options?: { labels?: readonly string[] },
): SlideSwitch {
  requireSetup("Making a switch");
  constantIn(pins.length, 1, MOST_POSITIONS, "The number of a switch's pins");
  const slider = new Slider(pins);
  const names = pins.map((pin) => pin.name);
  declarePart(slider, "switch", names, { labels: options?.labels });
  return slider;
}
