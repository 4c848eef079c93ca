// Ports and pins. How each pin is used anywhere in the program decides how it is set up at reset,
// and how little a write has to do.
import {
  chip,
  constant,
  fail,
  header,
  inInterrupt,
  isConstant,
  linkNumber,
  memo,
  setOption,
  target,
  warn,
} from "./intrinsics";

const ALL_PINS = 15;

export class ChipPort implements Port {
  readonly pins: ChipPin[];

  // Sets of pins, as masks.
  readonly written = linkNumber("or");
  /** The program sets their direction itself. */
  readonly directed = linkNumber("or");
  /** Those of `directed` that it ever makes outputs. */
  readonly switched = linkNumber("or");
  readonly partInputs = linkNumber("or");
  readonly partOutputs = linkNumber("or");
  readonly startHigh = linkNumber("or");
  /** Their pull-up is on only while a 1 is written to them. */
  readonly registerPulled = linkNumber("or");
  readonly debounced = linkNumber("or");
  private readonly changedByInterrupt = linkNumber("or");

  /** Those of `debounced` that count as low. */
  held: u4 = 0;
  /** An input's latch cannot be read back, so a port whose pins change direction keeps a copy. */
  private latch: u4 = 0;

  constructor(
    readonly name: string,
    readonly index: number,
  ) {
    this.pins = [
      new ChipPin(this, 0),
      new ChipPin(this, 1),
      new ChipPin(this, 2),
      new ChipPin(this, 3),
    ];
  }

  private get data(): number {
    return header(`P${this.name}`);
  }

  private get direction(): number {
    return header(`P${this.name}IO`);
  }

  private get outputsAtReset(): number {
    const plain = this.written.value & ~this.directed.value & ~this.partInputs.value;
    return plain | this.partOutputs.value;
  }

  private get keepsLatch(): boolean {
    return this.switched.value !== 0;
  }

  read(): u4 {
    return chip.read(this.data);
  }

  write(value: u4): void {
    this.written.include(ALL_PINS);
    this.changedByInterrupt.include(inInterrupt() ? 1 : 0);
    if (this.keepsLatch) this.change(0, value);
    else this.drive(value);
  }

  setOutputs(mask: u4): void {
    this.directed.include(ALL_PINS);
    this.switched.include(ALL_PINS);
    this.setDirections(0, ~mask as u4);
  }

  pin(bit: number): ChipPin {
    if (isConstant(bit) && (bit < 0 || bit > 3)) {
      fail("no-such-pin", `Port ${this.name} has no pin ${bit}.`, "A port's pins are 0 to 3.");
      return this.pins[0];
    }
    return this.pins[bit];
  }

  /** Keeps the output levels in `keep`, makes the others low, then inverts those in `flip`. */
  change(keep: u4, flip: u4): void {
    this.exclusively(() => {
      const levels: u4 = ((this.keepsLatch ? this.latch : this.read()) & keep) ^ flip;
      this.store(levels);
    });
  }

  raise(mask: u4): void {
    this.exclusively(() => this.store((this.keepsLatch ? this.latch : this.read()) | mask));
  }

  /** Keeps the directions in `keep`; of the other pins, `inputs` become inputs, the rest outputs. */
  setDirections(keep: u4, inputs: u4): void {
    this.exclusively(() => {
      // The manual does not say that a write reaches an input's latch: write before and after.
      this.drive(this.latch);
      chip.write(this.direction, keep === 0 ? inputs : (chip.read(this.direction) & keep) | inputs);
      this.drive(this.latch);
    });
  }

  setUp(): void {
    const outputs = this.outputsAtReset;
    if (outputs === 0 && this.registerPulled.value === 0) return;
    this.store(this.startHigh.value);
    if (outputs === 0) return;
    chip.write(this.direction, ~outputs as u4);
    this.drive(this.startHigh.value);
  }

  /** A debounced pin gets the level that it is believed to have, so that no bounce can fool it. */
  setWakeReference(): void {
    if (this.outputsAtReset === ALL_PINS && this.directed.value === 0) return;
    if (this.changedByInterrupt.value !== 0) atomic(() => this.writeBack());
    else this.writeBack();
  }

  /** With a register-controlled pull-up only a fall wakes the chip: a part would miss the rise. */
  needsWatching(): boolean {
    const pins = this.registerPulled.value & this.partInputs.value;
    return pins !== 0 && (this.read() & pins) !== pins;
  }

  private writeBack(): void {
    this.drive((this.read() | this.debounced.value) ^ this.held);
  }

  private exclusively(update: () => void): void {
    this.changedByInterrupt.include(inInterrupt() ? 1 : 0);
    if (this.changedByInterrupt.value !== 0 && !inInterrupt()) atomic(update);
    else update();
  }

  private store(levels: u4): void {
    if (this.keepsLatch) this.latch = levels;
    this.drive(levels);
  }

  private drive(levels: u4): void {
    chip.write(this.data, levels | (this.registerPulled.value & ~this.outputsAtReset));
  }
}

export class ChipPin implements Pin {
  readonly mask: u4;
  readonly name: string;

  constructor(
    readonly port: ChipPort,
    bit: number,
  ) {
    this.mask = 1 << bit;
    this.name = `${port.name}${bit}`;
  }

  read(): boolean {
    return (this.port.read() & this.mask) !== 0;
  }

  write(high: boolean): void {
    this.noteWrite();
    this.set(high);
  }

  toggle(): void {
    this.noteWrite();
    this.invert();
  }

  input(options?: { pull?: Pull }): void {
    this.setPull(options?.pull);
    this.port.directed.include(this.mask);
    if (((this.port.switched.value | this.port.partOutputs.value) & this.mask) === 0) return;
    this.port.switched.include(this.mask);
    this.port.setDirections(ALL_PINS, this.mask);
  }

  output(options?: { drive?: Drive }): void {
    this.setDrive(options?.drive);
    this.port.directed.include(this.mask);
    this.port.switched.include(this.mask);
    this.port.setDirections(~this.mask as u4, 0);
  }

  // The rest is for the library's parts.

  set(high: boolean): void {
    if (high) this.port.raise(this.mask);
    else this.port.change(~this.mask as u4, 0);
  }

  invert(): void {
    this.port.change(ALL_PINS, this.mask);
  }

  setPull(pull: Pull | undefined): void {
    if (pull === undefined) return;
    setOption(`pull.${this.name}`, constant(pull, "A pin's pull"));
    if (pull === "register") this.port.registerPulled.include(this.mask);
  }

  setDrive(drive: Drive | undefined): void {
    if (drive !== undefined) setOption(`drive.${this.name}`, constant(drive, "A pin's drive"));
  }

  /** `role` is a phrase such as "a button". */
  claimInput(owner: object, role: string): void {
    this.claim(owner, role);
    this.port.partInputs.include(this.mask);
  }

  claimOutput(owner: object, role: string, startsHigh: boolean): void {
    this.claim(owner, role);
    this.port.partOutputs.include(this.mask);
    if (startsHigh) this.port.startHigh.include(this.mask);
  }

  claim(owner: object, role: string): void {
    const first = memo(this, () => ({ owner, role }));
    if (first.owner !== owner) {
      const message = `Pin ${this.name} is used for ${role}, and already for ${first.role}.`;
      warn("pin-conflict", message, "Give each part a pin of its own.");
    }
  }

  private noteWrite(): void {
    this.port.written.include(this.mask);
    if ((this.port.partInputs.value & this.mask) !== 0) {
      const message = `Pin ${this.name} is a part's input, so writing it drives nothing.`;
      warn("pin-conflict", message, "Write another pin, or move the part.");
    }
  }
}

const A = new ChipPort("A", 0);
const B = new ChipPort("B", 1);
const C = new ChipPort("C", 2);
const D = new ChipPort("D", 3);
const E = new ChipPort("E", 4);
const F = new ChipPort("F", 5);

function existing(wanted: ChipPort): ChipPort {
  if (wanted.index >= target.ports) {
    const help = `Use ports A to ${"ABCDEF"[target.ports - 1]}, or a part with more pins.`;
    fail("no-such-pin", `The ${target.name} has no port ${wanted.name}, nor its pins.`, help);
  }
  return wanted;
}

class Ports {
  readonly A = A;
  readonly B = B;
  get C(): ChipPort {
    return existing(C);
  }
  get D(): ChipPort {
    return existing(D);
  }
  get E(): ChipPort {
    return existing(E);
  }
  get F(): ChipPort {
    return existing(F);
  }
}

export const port = new Ports();

export function forEachPort(visit: (each: ChipPort) => void): void {
  visit(A);
  visit(B);
  if (target.ports > C.index) visit(C);
  if (target.ports > D.index) visit(D);
  if (target.ports > E.index) visit(E);
  if (target.ports > F.index) visit(F);
}
