// Serial output: 8 data bits, no parity, one stop bit, idle high. Interrupts are blocked during a
// byte, and the clock is given its ticks afterwards.
import { clockUsers, TICK } from "./clock";
import {
  claimTimer,
  CYCLES_PER_SECOND,
  startTimer,
  stopTimer,
  TIMER_OVERFLOW,
} from "./hardware-timer";
import { declarePart, requireSetup } from "./intrinsics";
import { constantIn } from "./options";
import type { ChipPin } from "./port";
import { clearFlag, INTF0, INTF1, isSet, setFlag } from "./registers";

const SLOWEST_BAUD = 300;
const FASTEST_BAUD = 38_400;
const TICK_CYCLES = 1024;
const STOP_BIT = 0x200;
const FRAME_BITS = 10;
const DIGIT_ZERO = 48;
const MINUS = 45;
const LINE_FEED = 10;
const POWERS_OF_TEN: readonly u32[] = [
  1_000_000_000, 100_000_000, 10_000_000, 1_000_000, 100_000, 10_000, 1000, 100, 10, 1,
];

class Transmitter {
  private missedTicks: u8 = 0;

  constructor(
    private readonly pin: ChipPin,
    private readonly bitCycles: number,
  ) {
    pin.claimOutput(this, "serial output", true);
    claimTimer(this, "serial output");
  }

  write(byte: u8): void {
    atomic(() => this.shiftOut(STOP_BIT | (byte << 1)));
    for (; this.missedTicks !== 0; this.missedTicks--) setFlag(INTF0, TICK);
  }

  print(value: string | number): void {
    if (typeof value === "string") {
      for (let i = 0; i < value.length; i++) this.write(value.charCodeAt(i));
    } else {
      if (value < 0) this.write(MINUS);
      this.printDigits(Math.abs(value));
    }
  }

  printLine(value: string | number = ""): void {
    this.print(value);
    this.write(LINE_FEED);
  }

  private printDigits(value: u32): void {
    let rest: u32 = value;
    for (const power of POWERS_OF_TEN) {
      if (power > value && power !== 1) continue;
      let digit: u4 = 0;
      for (; rest >= power; rest -= power) digit++;
      this.write(DIGIT_ZERO + digit);
    }
  }

  /** Each edge follows an overflow. The next byte's first wait is this one's stop bit. */
  private shiftOut(frame: u12): void {
    let bits: u12 = frame;
    startTimer(this.bitCycles);
    for (let i = 0; i < FRAME_BITS; i++) {
      const isHigh = (bits & 1) !== 0;
      while (!isSet(INTF1, TIMER_OVERFLOW)) {
        if (this.bitCycles >= TICK_CYCLES) this.noteTick();
      }
      this.pin.set(isHigh);
      clearFlag(INTF1, TIMER_OVERFLOW);
      this.noteTick();
      bits >>= 1;
    }
    stopTimer();
  }

  private noteTick(): void {
    if (clockUsers.value === 0 || !isSet(INTF0, TICK)) return;
    clearFlag(INTF0, TICK);
    this.missedTicks++;
  }
}

export function serial(pin: ChipPin, options?: { baud?: number }): Serial {
  requireSetup("Making a serial output");
  const baud = constantIn(options?.baud ?? 9600, SLOWEST_BAUD, FASTEST_BAUD, "`baud`");
  const line = new Transmitter(pin, Math.trunc((CYCLES_PER_SECOND + (baud >> 1)) / baud));
  declarePart(line, "serial", [pin.name], { baud });
  return line;
}
