import { constant, declarePart, hooks, requireSetup } from "./intrinsics";
import { constantIn } from "./options";
import type { ChipPin } from "./port";

/** 0 to F. Bit 0 is segment a. */
const GLYPHS: readonly u8[] = [
  0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f, 0x77, 0x7c, 0x39, 0x5e, 0x79, 0x71,
];
const DOT = 0x80;

class Digit {
  private readonly writers = hooks<[levels: u8]>();

  constructor(
    pins: readonly ChipPin[],
    private readonly activeLow: boolean,
    drive: Drive | undefined,
  ) {
    const names = pins.map((pin) => pin.name);
    declarePart(this, "sevenSegment", names, { activeLow });
    for (let i = 0; i < pins.length; i++) {
      requireSetup("Making a display");
      pins[i].claimOutput(this, "a display", activeLow);
      pins[i].setDrive(drive);
      this.writers.add((levels) => pins[i].set((levels & (1 << i)) !== 0));
    }
  }

  show(digit: u4, dot = false): void {
    this.setSegments(GLYPHS[digit] | (dot ? DOT : 0));
  }

  setSegments(segments: u8): void {
    this.writers.run(this.activeLow ? segments ^ 0xff : segments);
  }

  clear(): void {
    this.setSegments(0);
  }
}

export function sevenSegment(pins: readonly ChipPin[], options?: OutputOptions): SevenSegment {
  requireSetup("Making a display");
  constantIn(pins.length, 7, 8, "The number of a display's pins");
  return new Digit(pins, constant(options?.activeLow ?? false, "`activeLow`"), options?.drive);
}
