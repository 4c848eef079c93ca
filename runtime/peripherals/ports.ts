// All pins are handled at once, as masks in which bit n is pin n.
import type { Pull } from "../../chip/mask-options.ts";
import { type Pin, PINS_PER_PORT } from "../../chip/parts.ts";
import { portDataRegister, portDirectionRegister } from "../../chip/registers.ts";
import type { Bus, Peripheral } from "../bus.ts";
import { seededBits } from "../random.ts";
import { Shorts } from "./shorts.ts";
import type { Supply } from "./supply.ts";

const FLOATING_NOISE = 0x300;

/** What the board does to the pads. */
export interface Wiring {
  low: number;
  high: number;
  /** Groups of pins that closed keys join. */
  nets: number[];
}

function countBits(mask: number): number {
  let count = 0;
  for (; mask !== 0; mask &= mask - 1) count++;
  return count;
}

export class Ports implements Peripheral {
  /** Called whenever a pad or what the chip drives has changed. */
  readonly listeners: (() => void)[] = [];
  private readonly state;
  private readonly all: number;
  private readonly pulls: Record<Pull, number> = { weak: 0, strong: 0, none: 0, register: 0 };
  private readonly shorts: Shorts;

  constructor(
    private readonly bus: Bus,
    private readonly supply: Supply,
  ) {
    const { part, options } = bus.rom;
    this.all = (1 << part.pinCount) - 1;
    this.shorts = new Shorts(bus);
    for (let pin = 0; pin < part.pinCount; pin++) this.pulls[options.pull[pin]] |= 1 << pin;
    this.state = bus.store.keep({
      inputs: this.all,
      latches: 0,
      /** What was last written to each input pin: its wake-up reference, or its pull-up switch. */
      references: 0,
      /** Pins that a peripheral drives instead of their latches, and the levels that it drives. */
      borrowed: 0,
      borrowedLevels: 0,
      wiring: { low: 0, high: 0, nets: [] } as Wiring,
      pads: 0,
      driven: 0,
      /** The level that each pin last drove. */
      reported: 0,
    });
    for (let port = 0; port * PINS_PER_PORT < part.pinCount; port++) this.connect(port);
  }

  get pads(): number {
    return this.state.pads;
  }

  /** The pins that the chip drives. */
  get driven(): number {
    return this.state.driven;
  }

  /** The output pins whose latches are 1. */
  get latchedHigh(): number {
    return this.state.latches & ~this.state.inputs;
  }

  /** True while an input pin differs from its reference. */
  get differsFromReference(): boolean {
    const { pads, references, driven } = this.state;
    return ((pads ^ references) & ~driven & ~this.pulls.register) !== 0;
  }

  /** Whether the change from `before` wakes a pin with a register-controlled pull-up. */
  fellSince(before: number): boolean {
    return (before & ~this.state.pads & ~this.state.driven & this.pulls.register) !== 0;
  }

  reset(): void {
    Object.assign(this.state, { inputs: this.all, latches: 0, references: 0, borrowed: 0 });
    this.update();
    this.takeReferences();
  }

  takeReferences(): void {
    this.state.references = this.state.pads & ~this.pulls.register;
  }

  setWiring(wiring: Wiring): void {
    this.state.wiring = wiring;
    this.update();
  }

  /** A peripheral drives the pin at `level`, or gives it back with undefined. */
  borrow(pin: Pin, level: number | undefined): void {
    const { state } = this;
    const bit = 1 << pin;
    state.borrowed = level === undefined ? state.borrowed & ~bit : state.borrowed | bit;
    state.borrowedLevels = level ? state.borrowedLevels | bit : state.borrowedLevels & ~bit;
    this.update();
  }

  /** Called after a write to a port, before the pads follow it. */
  beforeUpdate = (): void => {};

  private connect(port: number): void {
    const { state } = this;
    const shift = port * PINS_PER_PORT;
    const replace = (mask: number, value: number, bits = 15 << shift) =>
      (mask & ~bits) | ((value << shift) & bits);
    const referencesAfter = (value: number) =>
      replace(state.references, value, state.inputs & (15 << shift));
    const ignores = (value: number) =>
      replace(state.latches, value) === state.latches &&
      referencesAfter(value) === state.references;
    this.bus.connect(portDataRegister(port), {
      read: () => (((state.pads & state.inputs) | this.latchedHigh) >> shift) & 15,
      write: (value) => {
        if (ignores(value)) return;
        state.references = referencesAfter(value);
        state.latches = replace(state.latches, value);
        this.beforeUpdate();
        this.update(true);
      },
      ignores,
    });
    this.bus.connectSetting(
      portDirectionRegister(port),
      () => (state.inputs >> shift) & 15,
      (value) => {
        state.inputs = replace(state.inputs, value);
        this.beforeUpdate();
        this.update(true);
      },
    );
  }

  private update(isWrite: boolean = false): void {
    const { state, pulls, supply } = this;
    const driven = (~state.inputs | state.borrowed) & this.all;
    const levels = (state.latches & ~state.borrowed) | (state.borrowedLevels & state.borrowed);
    const strong = (pulls.strong | (pulls.register & state.references)) & ~driven;
    const weak = pulls.weak & ~driven;
    const pads = (levels & driven) | (this.settle(driven, levels, weak | strong) & ~driven);
    supply.setLoad("weakPullUp", countBits(weak & ~pads));
    supply.setLoad("strongPullUp", countBits(strong & ~pads));
    this.shorts.update(driven & levels, driven & ~levels, state.wiring, isWrite);
    if (pads === state.pads && driven === state.driven) return;

    const padsChanged = pads !== state.pads;
    state.pads = pads;
    state.driven = driven;
    for (let left = (pads ^ state.reported) & driven; left !== 0; left &= left - 1) {
      const pin = 31 - Math.clz32(left & -left);
      state.reported ^= 1 << pin;
      this.bus.emit({ kind: "output", pin, level: (pads >> pin) & 1 });
    }
    if (padsChanged) this.bus.emit({ kind: "pads", levels: pads });
    for (const listener of this.listeners) listener();
  }

  /** The level of each pad. Ground wins a fight, and a pad that nothing pulls reads seeded noise. */
  private settle(driven: number, levels: number, pulledUp: number): number {
    const { wiring } = this.state;
    let low = wiring.low | (driven & ~levels);
    let high = wiring.high | (driven & levels) | pulledUp;
    for (const net of wiring.nets) {
      if (net & low) low |= net;
      else if (net & high) high |= net;
    }
    return (high | seededBits(this.bus.seed, FLOATING_NOISE)) & ~low & this.all;
  }
}
