import { type Pin, SPECIAL_PINS } from "../../chip/parts.ts";
import { BITS } from "../../chip/registers.ts";
import type { Bus } from "../bus.ts";
import type { Interrupts } from "./interrupts.ts";
import type { Switches } from "./switches.ts";

/** 1 while it is on and PA0 is above PA1. Its flag rises whenever that changes. */
export class Comparator {
  private readonly state;

  constructor(
    bus: Bus,
    private readonly interrupts: Interrupts,
    private readonly switches: Switches,
    private readonly voltsOn: (pin: Pin) => number,
  ) {
    this.state = bus.store.keep({ isAbove: false });
    switches.onChange(BITS.ONOFF_COMPARATOR, () => (this.state.isAbove = this.compare()));
  }

  get isAbove(): boolean {
    return this.state.isAbove;
  }

  /** A voltage may have changed. */
  update(): void {
    if (this.compare() === this.state.isAbove) return;
    this.state.isAbove = !this.state.isAbove;
    this.interrupts.raise(BITS.INT1_COMPARATOR);
  }

  private compare(): boolean {
    return (
      this.switches.isOn(BITS.ONOFF_COMPARATOR) &&
      this.voltsOn(SPECIAL_PINS.comparatorPlus) > this.voltsOn(SPECIAL_PINS.comparatorMinus)
    );
  }
}
