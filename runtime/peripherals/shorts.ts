// Warns of an output that is held at the other level from outside, which is a short circuit.
import { pinName } from "../../chip/parts.ts";
import type { Bus } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Occurrence } from "../warnings.ts";
import type { Wiring } from "./ports.ts";

export class Shorts {
  private readonly state;
  /**
   * A short counts once it has lasted a cycle. A device that lets go of a line at the very moment
   * that the chip takes it makes none, whichever of the two the emulator handles first.
   */
  private readonly confirmation: Alarm;

  constructor(private readonly bus: Bus) {
    this.state = bus.store.keep({
      shorted: 0,
      unconfirmed: [] as { pin: number; isHigh: boolean; at: Occurrence }[],
    });
    this.confirmation = bus.clock.alarm(() => this.confirm());
  }

  /** `high` and `low` are the pins that the chip drives so. `isWrite` if an instruction did that. */
  update(high: number, low: number, wiring: Wiring, isWrite: boolean): void {
    const shorted = shortedPins(high, low, wiring);
    const { state, bus } = this;
    if (shorted === state.shorted) return;
    if (this.confirmation.isDue()) this.confirm();
    const { now } = bus.clock;
    state.unconfirmed = state.unconfirmed.filter(({ pin }) => (shorted >> pin) & 1);
    for (let left = shorted & ~state.shorted; left !== 0; left &= left - 1) {
      const pin = 31 - Math.clz32(left & -left);
      const at = isWrite ? bus.warnings.here() : { cycle: now };
      state.unconfirmed.push({ pin, isHigh: ((high >> pin) & 1) === 1, at });
    }
    state.shorted = shorted;
    this.confirmation.set(state.unconfirmed.length > 0 ? now + 1 : Infinity);
  }

  private confirm(): void {
    for (const { pin, isHigh, at } of this.state.unconfirmed.splice(0)) {
      const subject = pinName(pin);
      const [driven, held] = isHigh ? ["high", "low"] : ["low", "high"];
      const message = () =>
        `Pin ${subject} drives ${driven} while it is held ${held} from outside, which is a short circuit.`;
      this.bus.warnings.raise({ code: "output-shorted", subject, message }, at);
    }
  }
}

/** Where a key joins two outputs, only the high one is named, so that one short warns once. */
function shortedPins(high: number, low: number, wiring: Wiring): number {
  let [heldLow, heldHigh] = [wiring.low, wiring.high];
  for (const net of wiring.nets) {
    if (net & (wiring.low | low)) heldLow |= net;
    if (net & wiring.high) heldHigh |= net;
  }
  return (high & heldLow) | (low & heldHigh);
}
