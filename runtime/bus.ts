import { SYSTEM_REGISTERS } from "../chip/registers.ts";
import type { Rom } from "../chip/rom.ts";
import { Clock } from "./clock.ts";
import type { ChipEvent, Happening, Listener } from "./events.ts";
import { StateStore } from "./state-store.ts";
import { RunWarnings } from "./warnings.ts";

/** How a peripheral answers MVTA and MVAT for one of its registers. */
export interface RegisterHooks {
  read(): number;
  write(value: number): void;
  /** True if writing `value` now would change nothing. A loop that does only that is idle. */
  ignores(value: number): boolean;
}

export interface Peripheral {
  reset?(): void;
  /** The clock has just changed to another power mode. */
  modeChanged?(): void;
}

const UNCONNECTED: RegisterHooks = { read: () => 0, write: () => {}, ignores: () => true };

/** What every component of one machine shares. */
export class Bus {
  readonly store = new StateStore();
  readonly clock = new Clock(this.store);
  readonly warnings = new RunWarnings(this.store);
  readonly registers: RegisterHooks[] = SYSTEM_REGISTERS.map(() => UNCONNECTED);
  readonly peripherals: Peripheral[] = [];
  readonly listeners: Listener[] = [];
  /** `count` is the number of events so far. */
  readonly events = this.store.keep({ count: 0 });

  constructor(
    readonly rom: Rom,
    public seed: number,
  ) {}

  /** Without `write`, the register is read only. */
  connect(address: number, { read, write, ignores }: Partial<RegisterHooks>): void {
    this.registers[address] = {
      read: read ?? UNCONNECTED.read,
      write: write ?? UNCONNECTED.write,
      ignores: ignores ?? (() => write === undefined),
    };
  }

  /** A register that does nothing when it is given the value that it has. */
  connectSetting(address: number, read: () => number, write: (value: number) => void): void {
    this.connect(address, { read, write, ignores: (value) => value === read() });
  }

  emit(happening: Happening): void {
    const event = happening as ChipEvent;
    event.cycle = this.clock.now;
    this.events.count++;
    for (const listener of this.listeners) listener(event);
  }
}
