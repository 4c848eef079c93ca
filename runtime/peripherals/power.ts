import { SPECIAL_PINS, SUPPLY_VOLTS } from "../../chip/parts.ts";
import type { Bus } from "../bus.ts";
import type { Alarm } from "../clock.ts";
import type { Cpu } from "../cpu/cpu.ts";
import type { PowerMode, ResetCause } from "../events.ts";
import type { Ports } from "./ports.ts";
import type { Supply } from "./supply.ts";

/** Sleep, wake-up and the resets. */
export class Power {
  private readonly state;
  /** The reset pin may be pulled low by the chip's own output, in the middle of an instruction. */
  private readonly resetPinAlarm: Alarm;

  constructor(
    private readonly bus: Bus,
    private readonly cpu: Cpu,
    private readonly ports: Ports,
    private readonly supply: Supply,
  ) {
    this.state = bus.store.keep({ pads: 0, brownOuts: 0, isBrownedOut: false });
    this.resetPinAlarm = bus.clock.alarm(() => this.checkHolds());
    ports.listeners.push(() => this.padsChanged());
  }

  powerOn(): void {
    this.cpu.loseRam(0);
    this.resetAll();
  }

  reset(cause: ResetCause): void {
    this.bus.emit({ kind: "reset", cause });
    this.resetAll();
    this.setMode(this.isHeld ? "reset" : "running");
  }

  /** Carries out the HALT or SLOW that has just run, unless its wake-up is there already. */
  sleep(): void {
    const { registers, interrupts } = this.cpu;
    const mode = registers.sleepsIn;
    registers.sleepsIn = "running";
    if (this.ports.differsFromReference) return;
    if (mode !== "slow" || !interrupts.isBaseTimerPending) this.setMode(mode);
  }

  baseTimerTicked(): void {
    if (this.bus.clock.mode === "slow") this.setMode("running");
  }

  /** The supply or the reset pin may have changed. */
  checkHolds(): void {
    const { state } = this;
    const isLow = this.supply.volts < SUPPLY_VOLTS.reset;
    const brownsOut = isLow && !state.isBrownedOut;
    state.isBrownedOut = isLow;
    if (brownsOut) {
      this.cpu.loseRam(++state.brownOuts);
      this.reset("low-voltage");
    } else if (this.bus.clock.mode !== "reset") {
      if (this.isHeld) this.reset("external");
    } else if (!this.isHeld) {
      this.ports.takeReferences();
      this.setMode("running");
    }
  }

  private get isHeld(): boolean {
    const isPinLow = (this.ports.pads & (1 << SPECIAL_PINS.reset)) === 0;
    return this.state.isBrownedOut || (this.bus.rom.options.resetPin && isPinLow);
  }

  private padsChanged(): void {
    const { state, ports } = this;
    const { clock, rom } = this.bus;
    const before = state.pads;
    state.pads = ports.pads;
    if (rom.options.resetPin && (before ^ ports.pads) & (1 << SPECIAL_PINS.reset))
      this.resetPinAlarm.set(clock.now);
    const isAsleep = clock.mode === "halted" || clock.mode === "slow";
    if (isAsleep && (ports.differsFromReference || ports.fellSince(before)))
      this.setMode("running");
  }

  private resetAll(): void {
    this.cpu.reset();
    for (const peripheral of this.bus.peripherals) peripheral.reset?.();
  }

  private setMode(mode: PowerMode): void {
    const { bus } = this;
    if (mode === bus.clock.mode) return;
    bus.clock.setMode(mode);
    for (const peripheral of bus.peripherals) peripheral.modeChanged?.();
    bus.emit({ kind: "power", mode });
  }
}
