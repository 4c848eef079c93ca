// What the model holds about the chip, beyond the tables of instructions, registers, parts and options.
import { ASSUMED as A, documented as D, type Evidence, type Fact, inferred as I } from "./grade.ts";

type Entry = readonly [evidence: Evidence, text: string];

// prettier-ignore
const BY_TOPIC = {
  Parts: {
    "clock": [D(28), "The instruction clock is 2 MHz, so one cycle is 0.5 us."],
    "address-width": [D(15, 33), "PC and RPT have 18 bits on the NY6A and NY6B, and 21 on the NY6C."],
    "pin-count": [I(1, 9), "The NY6A has ports A and B, the NY6B A to D, the NY6C A to F."],
    "code-limit": [D(9, 19), "Code lies in the first 64K words on the NY6B, and the first 512K on the NY6C."],
    "code-limit-ny6a": [I(), "Code lies in the first 64K words on the NY6A."],
    "flash-parts": [I(10), "The NY6B and NY6C can use an SPI flash; the NY6A cannot."],
    "supply": [D(11), "The supply is 2.0 to 5.5 V, and draws the typical currents listed."],
  },
  ROM: {
    "rom-map": [D(19), "Words have 10 bits. Reset enters at 0x000, an interrupt at 0x010; 0x01F to 0x3FF is reserved."],
    "encoding": [A, "The binary opcodes are this project's own: the real ones are not public."],
    "bank-end": [A, "The PC counts on across the end of a 64K bank."],
    "past-rom": [A, "Reading past the part's ROM is a fault."],
    "reset-state": [A, "At reset PAGE, BANK and CHNM are 0, and A, C and Z are unknown."],
    "skip": [D(19), "A taken skip turns the next instruction into idle cycles."],
    "skip-two-words": [I(69), "A taken skip passes over both words of a JMP or CALL."],
    "borrow": [D(19), "After a subtraction, C = 1 means no borrow."],
  },
  RAM: {
    "ram-map": [D(19, 33), "There are 6 pages of 56 nibbles; operands 0 to 7 are the memory registers on every page."],
    "ram-start": [I(17), "Operands 0x08 to 0x3F are RAM in the page that MPG chose."],
    "ram-power-on": [A, "RAM is unknown at power-on."],
    "missing-pages": [A, "Pages 6 and 7 do not exist; using one is a fault."],
    "rpt-reset": [D(33), "RPT is 0 at reset. On the NY6A and NY6B, RPT[20:18] cannot be written and reads unknown."],
    "rpt-read-back": [A, "An instruction that reads back into part of RPT leaves its other bits alone."],
    "rod2-high": [A, "Bits 3-2 of ROD2 read 0."],
    "xmd-registers": [A, "Through XMD0 and XMD1, addresses 0 to 7 are the memory registers."],
    "register-reset": [A, "System registers reset to 0, except the port directions and CHARC bit 3."],
    "register-timing": [A, "An instruction reads and writes system registers in its first cycle."],
  },
  Stack: {
    "stack-slots": [D(15, 40), "Eight slots are both the return stack, filled from slot 7 down, and data pointers DPR0 to DPR7."],
    "stack-faults": [A, "A ninth push, or a pop of an empty stack, is a fault."],
    "ret-bank": [A, "RET leaves BANK as it is."],
  },
  Ports: {
    "port-read": [D(20, 32, 33), "Reading an input pin gives its pad; reading an output pin gives its latch."],
    "wake-reference": [D(20, 37), "Writing an input pin sets its wake-up reference. With a register-controlled pull-up it switches that instead, and only a fall wakes the chip."],
    "port-reset": [A, "Pins default to the weak pull-up. At reset the references take the pads' levels and the latches are 0."],
    "input-latch": [A, "A write reaches the latch of an input pin."],
    "missing-ports": [A, "A port that the part lacks reads 0 and ignores writes."],
    "drive-option": [A, "A pin's drive option changes no logic level."],
    "port-b-supply": [D(10, 25, 36), "Port B is fed from the PB_VDD pad or from the regulator, which is off at reset."],
    "infrared-pin": [D(22), "PA2 can carry an infrared carrier."],
    "infrared-carrier": [A, "The carrier is 38 kHz, and runs while PA2's latch and ONOFF bit 1 are 1."],
    "flash-control-pins": [D(10), "PB0 is the flash's chip select and PB1 its clock."],
    "flash-data-pins": [A, "PB2 is data out to the flash and PB3 data in."],
    "spi-mode": [A, "SPI works in mode 0: the clock idles low, and data is taken as it rises."],
    "reset-pin": [A, "The external reset pin is PA3, active low."],
    "comparator-pins": [A, "The comparator compares PA0 with PA1."],
    "comparator-sense": [A, "The comparator gives 1 while PA0 is above PA1, and its flag rises on every change."],
  },
  Interrupts: {
    "interrupt-vector": [D(15), "There is one vector; entry pushes the return address."],
    "interrupt-context": [A, "Entry takes 2 cycles and saves A, C, Z, PAGE and BANK, which IRET restores. RPT, ROD, CHNM and the data pointers are not saved."],
    "interrupt-timing": [A, "An interrupt is taken between instructions while SEI holds and an enabled flag is 1, but not straight after a skip. Interrupts do not nest, and are blocked at reset. Software clears the flags."],
    "base-timer-edge": [A, "A base-timer flag rises as its square wave falls."],
  },
  Power: {
    "halt": [D(58, 79), "HALT stops every clock until an input pin differs from its wake-up reference. Sound output should be off first."],
    "slow": [D(58, 79), "SLOW divides the clock by about 14.3, and also ends on a base-timer interrupt."],
    "sleep-resume": [A, "After HALT or SLOW, execution resumes at the next instruction, and the watchdog has rested."],
    "slow-timing": [A, "No instruction runs in slow mode, and the base timer runs 14.3 times slower."],
    "slow-peripherals": [A, "In slow mode the 8-bit timer, SPI and the infrared carrier slow down with the base timer, and sound stands still."],
    "resets": [D(3, 14), "Power-on, low voltage (about 1.9 V), the watchdog and an external pin reset the chip."],
    "reset-ram": [A, "RAM survives the watchdog and the reset pin. Below 1.9 V the chip is held in reset and loses it."],
    "watchdog-period": [A, "The watchdog fires 28 ms after reset, or after the last CWDT1 that followed a CWDT0, adjacent or not."],
  },
  Sound: {
    "channels": [D(39, 40, 41), "Of six channels the first 2, 4 or 6 are active. Each has head and tail pointers, PH, ENV, DECMD0 and DECMD1."],
    "missing-channels": [A, "A sound instruction with CHNM 6 or 7 is a fault."],
    "head-and-tail": [D(27, 49), "PLAY plays the head once; with the tail enabled, the tail then repeats until STOP. A tail's length is a multiple of 4 samples."],
    "sound-alignment": [D(51), "A sound starts on a multiple of 16 words."],
    "pitch": [D(28, 44, 49), "PH = rate * 8 * channels * 4096 / 2,000,000, truncated."],
    "phase": [I(8), "Each active channel is served every 8 * channels cycles, adds PH to a 12-bit phase, and takes a sample on overflow."],
    "phase-counter": [A, "A channel's phase counts whenever the channel is active, playing or not."],
    "moving-pointer": [A, "RBVPR gives the decoder's moving pointer."],
    "pitch-zero": [A, "A channel whose PH is 0 takes no samples, still counts as playing, and goes on from the same place when PH is loaded again."],
    "channel-sleep": [A, "A channel keeps its place and its decoder, also in the flash, while the mixer is off and through HALT and SLOW."],
    "play-clears": [A, "PLAY clears the channel's phase and decoder."],
    "output": [D(8, 28, 55), "PCM samples have 10 bits and the output 12, by PWM or DAC. The DAC rests at 0 V and needs a ramp to mid-scale."],
    "dac-ramps": [D(55), "The vendor's encoder makes the DAC's ramps with its \"Encode Ramp Up/Down Table\" command."],
    "mixer-mean": [I(42, 56), "The output is the mean of the active channels."],
    "mixer-scaling": [A, "Each channel is scaled about mid-scale by ENV / 255 and VOL / 15."],
    "stopped-channel": [A, "A stopped channel holds its last value. When the mixer starts, that is mid-scale for PWM and zero for the DAC."],
    "flash-channel": [D(21), "Only channel 0 can play from the SPI flash."],
    "flash-pointer": [A, "From the flash, head and tail both start at SPR, which does not move."],
    "flash-regulator": [D(25), "The regulator feeds the flash and port B, and must be on before a transfer."],
    "sound-stream": [A, "The ADPCM rules, the packing and the end mark are this project's own: the real bit stream is not public."],
  },
} as const satisfies Record<string, Record<string, Entry>>;

export type FactTopic = keyof typeof BY_TOPIC;
export type FactId = { [Topic in FactTopic]: keyof (typeof BY_TOPIC)[Topic] }[FactTopic];

export interface TopicFact extends Fact {
  readonly id: FactId;
  readonly topic: FactTopic;
}

export const FACTS: readonly TopicFact[] = Object.entries(BY_TOPIC).flatMap(([topic, entries]) =>
  Object.entries<Entry>(entries).map(([id, [evidence, text]]) => ({
    id: id as FactId,
    topic: topic as FactTopic,
    text,
    ...evidence,
  })),
);
