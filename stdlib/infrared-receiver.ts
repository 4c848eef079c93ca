// NEC infrared codes from a demodulating receiver, whose output is low during a mark. The pin is
// sampled every 256 us, and the time from one mark's start to the next tells what was sent.
import { Countdown } from "./clock";
import { EventSource, LatchedEvent, onActivity } from "./event";
import { interruptSource } from "./interrupts";
import { declarePart, requireSetup } from "./intrinsics";
import type { ChipPin } from "./port";
import { eachRound, stayAwake } from "./scheduler";

// In samples. A 0 takes 4.4, a 1 takes 8.8, a repeat code's leader 43.9 and a frame's 52.7.
const SHORTEST_ZERO = 3;
const SHORTEST_ONE = 7;
const LONGEST_ONE = 11;
const SHORTEST_REPEAT = 38;
const SHORTEST_LEADER = 48;
const SILENCE = 62;

const FRAME_BITS = 32;
/** A held key is repeated every 108 ms. */
const HELD_MS = 130;

class NecReceiver {
  private readonly frame = new LatchedEvent();
  private readonly release = new EventSource();
  private readonly held = new Countdown();
  private wasHeld = false;

  private wasMark = false;
  private sinceMark: u8 = SILENCE;
  private bits: u32 = 0;
  private bitsLeft: u8 = 0;
  private address: u16 = 0;
  private command: u8 = 0;

  constructor(
    private readonly pin: ChipPin,
    private readonly onlyAddress: number | undefined,
  ) {
    declarePart(this, "irReceiver", [pin.name]);
    pin.claimInput(this, "an infrared receiver");
    interruptSource("INT0_256US").attach(() => this.sample());
    eachRound.add(() => this.deliver());
  }

  onCommand(handler: (command: u8, address: u16) => unknown, options?: HandlerOptions): void {
    const whenBusy = options?.whenBusy ?? "restart";
    this.frame.attach(() => handler(this.command, this.address), [this, ".onCommand"], whenBusy);
  }

  onRelease(handler: Handler, options?: HandlerOptions): void {
    this.release.attach(handler, [this, ".onRelease"], options?.whenBusy ?? "restart");
  }

  isHeld(): boolean {
    return this.held.isRunning();
  }

  private sample(): void {
    const isMark = !this.pin.read();
    if (this.sinceMark < SILENCE) this.sinceMark++;
    if (isMark && !this.wasMark) {
      this.decode(this.sinceMark);
      this.sinceMark = 0;
    }
    this.wasMark = isMark;
  }

  private decode(samples: u8): void {
    if (samples >= SHORTEST_ZERO && samples <= LONGEST_ONE) {
      if (this.bitsLeft === 0) return;
      this.bits = (this.bits >> 1) | (samples >= SHORTEST_ONE ? 0x8000_0000 : 0);
      this.bitsLeft--;
      if (this.bitsLeft === 0) this.accept();
      return;
    }
    this.bitsLeft = 0;
    if (samples < SHORTEST_REPEAT || samples >= SILENCE) return;
    if (samples >= SHORTEST_LEADER) this.bitsLeft = FRAME_BITS;
    else if (this.held.isRunning()) this.held.start(HELD_MS);
  }

  private accept(): void {
    const command = (this.bits >> 16) as u8;
    if ((command ^ (this.bits >> 24)) !== 0xff) return;
    const isShort = ((this.bits ^ (this.bits >> 8)) as u8) === 0xff;
    const address = (isShort ? this.bits & 0xff : this.bits) as u16;
    if (this.onlyAddress !== undefined && address !== this.onlyAddress) return;
    this.address = address;
    this.command = command;
    this.held.start(HELD_MS);
    this.frame.isRaised = true;
  }

  private deliver(): void {
    if (this.pin.read() === this.wasMark || this.sinceMark < SILENCE || this.wasHeld) stayAwake();
    if (this.frame.isRaised) {
      this.wasHeld = true;
      onActivity.run(false);
      this.frame.deliver();
    } else if (this.wasHeld && !this.isHeld()) {
      this.wasHeld = false;
      this.release.fire();
    }
  }
}

export function irReceiver(pin: ChipPin, options?: { address?: number }): IrReceiver {
  requireSetup("Making an infrared receiver");
  return new NecReceiver(pin, options?.address);
}
