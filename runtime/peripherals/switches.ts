import { SFR } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";

/** ONOFF, whose four bits belong to four peripherals. */
export class Switches implements Peripheral {
  private readonly state;
  private readonly listeners: { bit: number; listener: () => void }[] = [];

  constructor(bus: Bus) {
    this.state = bus.store.keep({ bits: 0 });
    bus.connectSetting(
      SFR.ONOFF,
      () => this.state.bits,
      (value) => this.write(value),
    );
  }

  isOn(bit: number): boolean {
    return (this.state.bits & bit) !== 0;
  }

  onChange(bit: number, listener: () => void): void {
    this.listeners.push({ bit, listener });
  }

  reset(): void {
    this.write(0);
  }

  private write(value: number): void {
    const changed = this.state.bits ^ value;
    this.state.bits = value;
    for (const { bit, listener } of this.listeners) if (changed & bit) listener();
  }
}
