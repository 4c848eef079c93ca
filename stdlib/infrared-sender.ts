// NEC infrared codes on the carrier pin. Every mark and space is a whole number of 562.5 us units,
// which the 8-bit timer's interrupt counts.
import { Countdown } from "./clock";
import { claimTimer, startTimer, stopTimer } from "./hardware-timer";
import { interruptSource } from "./interrupts";
import { declarePart, header, mustFinish, requireSetup } from "./intrinsics";
import { port } from "./port";
import { ONOFF, switchOff, switchOn } from "./registers";
import { eachRound, stayAwake, waitUntil } from "./scheduler";

const UNIT_CYCLES = 1125;
const LEADER_UNITS = 16;
const FRAME_SPACE_UNITS = 8;
const REPEAT_SPACE_UNITS = 4;
const ONE_SPACE_UNITS = 3;
const FRAME_BITS = 32;
const FRAME_PERIOD_MS = 108;
const CARRIER = header("ONOFF_INFRARED");

class NecSender {
  private readonly pin = port.A.pin(2);
  private readonly period = new Countdown();
  private bits: u32 = 0;
  private bitsLeft: u8 = 0;
  /** Of the present mark or space, not counting the unit under way. */
  private unitsLeft: u4 = 0;
  /** The space to come. During a space it is 0, unless the leader is next. */
  private spaceUnits: u4 = 0;

  constructor() {
    declarePart(this, "irSender", [this.pin.name]);
    this.pin.claimOutput(this, "an infrared sender", false);
    claimTimer(this, "an infrared sender");
    interruptSource("INT1_TIMER").attach(() => this.nextUnit());
    eachRound.add(() => {
      if (this.period.isRunning()) stayAwake();
    });
  }

  async send(address: u16, command: u8): Promise<void> {
    await this.idle();
    // An address of one byte is followed by its inverse; the extended form uses both bytes.
    const addressBits: u16 = address > 0xff ? address : address | ((address ^ 0xff) << 8);
    this.bits = addressBits | (command << 16) | ((command ^ 0xff) << 24);
    this.begin(FRAME_SPACE_UNITS, FRAME_BITS);
    await this.idle();
  }

  async repeat(): Promise<void> {
    await this.idle();
    this.begin(REPEAT_SPACE_UNITS, 0);
    await this.idle();
  }

  private async idle(): Promise<void> {
    mustFinish();
    await waitUntil(() => !this.period.isRunning());
  }

  /** The leader starts at the first interrupt, so that every edge has the same latency. */
  private begin(spaceUnits: u4, bitCount: u8): void {
    this.period.start(FRAME_PERIOD_MS);
    this.spaceUnits = spaceUnits;
    this.bitsLeft = bitCount;
    switchOn(ONOFF, CARRIER);
    startTimer(UNIT_CYCLES);
  }

  private nextUnit(): void {
    if (this.unitsLeft !== 0) {
      this.unitsLeft--;
      return;
    }
    this.pin.invert();
    if (this.pin.read()) this.startMark();
    else if (this.spaceUnits !== 0) {
      this.unitsLeft = this.spaceUnits - 1;
      this.spaceUnits = 0;
    } else {
      stopTimer();
      switchOff(ONOFF, CARRIER);
    }
  }

  private startMark(): void {
    if (this.spaceUnits !== 0) this.unitsLeft = LEADER_UNITS - 1;
    else if (this.bitsLeft !== 0) {
      this.spaceUnits = (this.bits & 1) !== 0 ? ONE_SPACE_UNITS : 1;
      this.bits >>= 1;
      this.bitsLeft--;
    }
  }
}

export function irSender(): IrSender {
  requireSetup("Making an infrared sender");
  return new NecSender();
}
