import { hex } from "../../chip/hex.ts";
import {
  INTERRUPT_ENTRY_CYCLES,
  INTERRUPT_VECTOR,
  KEPT_RAM,
  PAGE_SPAN,
  RAM_PAGES,
  RAM_START,
  RESET_VECTOR,
} from "../../chip/parts.ts";
import { MEMORY_REGISTER } from "../../chip/registers.ts";
import { UNPROGRAMMED_WORD } from "../../chip/rom.ts";
import type { Bus } from "../bus.ts";
import type { Clock } from "../clock.ts";
import type { PowerMode } from "../events.ts";
import { ChipFault } from "../fault.ts";
import type { Interrupts } from "../peripherals/interrupts.ts";
import { seededBits } from "../random.ts";
import { type Cell, keepBits, makeCell, or, ORIGIN, type Origin, originOf } from "./cell.ts";
import { Memory } from "./memory.ts";
import { Slots } from "./slots.ts";

const { RPT4, RPT5, ROD1, ROD2 } = MEMORY_REGISTER;
export const RPT_NIBBLES = 6;
const WIDEST_RPT = 21;

export class Registers {
  pc = 0;
  a: Cell = 0;
  c: Cell = 0;
  /** The result that Z was last set from: Z is 1 if this is 0. */
  z: Cell = 0;
  /** PAGE * PAGE_SPAN. */
  pageStart = 0;
  bank = 0;
  chnm = 0;
  allowsInterrupts = false;
  /** The stack's depth inside the interrupt routine; 0 outside it. */
  interruptDepth = 0;
  saved = { a: 0, c: 0, z: 0, pageStart: 0, bank: 0 };
  /** Between a skip that was not taken and the instruction that it governs. */
  isGoverned = false;
  /** Set by HALT and SLOW, which take effect once they are over. */
  sleepsIn: PowerMode = "running";
  /** CWDT0 has run since the watchdog was last cleared. */
  isWatchdogPrimed = false;
  watchdogClearedAt = 0;
  /** The instruction that the interpreter last ran, to blame for running into data. */
  cameFrom = 0;
}

/** The core's state, and the steps that several instructions share. */
export class Cpu {
  readonly registers: Registers;
  readonly memory: Memory;
  readonly slots: Slots;
  readonly clock: Clock;
  /** Where the running instruction leads. */
  nextPc = 0;
  /** What the running skip decided. */
  skips = false;
  private readonly isNarrow: boolean;

  constructor(
    readonly bus: Bus,
    readonly interrupts: Interrupts,
    /** Words for a RAM nibble, with the name of its variable if it has one. */
    private readonly describeRam: (address: number) => string,
  ) {
    this.clock = bus.clock;
    this.registers = bus.store.keep(new Registers());
    this.memory = new Memory(bus.store);
    this.slots = new Slots(this.memory, bus.store);
    this.isNarrow = bus.rom.part.addressBits < WIDEST_RPT;
  }

  /** `generation` counts the times that the supply has come up, so that each gives other noise. */
  loseRam(generation: number): void {
    const { keepRam, seedRam } = this.bus.rom.options;
    const kept = keepRam ? KEPT_RAM.operands.map((m) => KEPT_RAM.page * PAGE_SPAN + m) : [];
    const deliberate = new Set([...seedRam, ...kept]);
    for (let address = 0; address < RAM_PAGES * PAGE_SPAN; address++) {
      if (address % PAGE_SPAN < RAM_START || (generation > 0 && kept.includes(address))) continue;
      const noise = this.noise(address + generation * 0x400);
      this.memory.set(address, makeCell(noise, deliberate.has(address) ? 0 : 15, address));
    }
  }

  reset(): void {
    const unknown = (index: number, bits: number): Cell =>
      makeCell(this.noise(ORIGIN.register + index) & bits, bits, ORIGIN.register);
    Object.assign(this.registers, new Registers(), {
      pc: RESET_VECTOR,
      a: unknown(0, 15),
      c: unknown(1, 1),
      z: unknown(2, 1),
    });
    this.writeRpt(0, RPT_NIBBLES);
    this.store(ROD1, unknown(3, 15));
    this.store(ROD2, unknown(4, 3));
    this.slots.reset();
  }

  load(m: number): Cell {
    return this.memory.cells[m < RAM_START ? m : this.registers.pageStart + m];
  }

  store(m: number, cell: Cell): void {
    if (m >= RAM_START) this.memory.set(this.registers.pageStart + m, cell);
    else this.memory.set(m, this.fitRegister(m, cell));
  }

  /** What memory register `m` reads after `cell` is written to it. */
  fitRegister(m: number, cell: Cell): Cell {
    if (m === ROD2) return keepBits(cell, 3);
    if (m === RPT5) return this.isNarrow ? this.missingBits(RPT5, 1) : keepBits(cell, 1);
    if (m === RPT4 && this.isNarrow) return or(keepBits(cell, 3), this.missingBits(RPT4, 12));
    return cell;
  }

  /** The first nibble with unknown bits among the lowest `bits` of RPT, or 0. */
  doubtInRpt(bits: number = this.bus.rom.part.addressBits): Cell {
    for (let m = 0; m * 4 < bits; m++) {
      const cell = this.rptNibble(m, bits);
      if (cell > 15) return cell;
    }
    return 0;
  }

  /** The lowest `bits` of RPT, known or not. */
  peekRpt(bits: number = this.bus.rom.part.addressBits): number {
    const { cells } = this.memory;
    let value = 0;
    for (let m = 0; m * 4 < bits; m++) value |= (cells[m] & 15) << (m * 4);
    return value & ((1 << bits) - 1);
  }

  /** The lowest `bits` of RPT for `use`, which must not depend on anything unknown. */
  readRpt(use: string, bits?: number): number {
    this.known(this.doubtInRpt(bits), use);
    return this.peekRpt(bits);
  }

  writeRpt(value: number, nibbles: number): void {
    for (let m = 0; m < nibbles; m++) this.store(m, (value >> (m * 4)) & 15);
  }

  /** The operand that XMD0 or XMD1 stands for: six bits of RPT, from nibble `m`. */
  indirectOperand(m: number): number {
    const { cells } = this.memory;
    const use = "The address for XMD";
    return this.known(cells[m], use) | (this.known(keepBits(cells[m + 1], 3), use) << 4);
  }

  /** The cell's value, or a fault that says that `use` depends on something never written. */
  known(cell: Cell, use: string): number {
    if (cell > 15) throw this.unknownFault(originOf(cell), use);
    return cell;
  }

  unknownFault(origin: Origin, use: string): ChipFault {
    const code = origin === ORIGIN.call ? "pointer-overwritten" : "unknown-value";
    return new ChipFault(code, `${use} depends on ${this.describeOrigin(origin)}.`);
  }

  setPage(page: number): void {
    if (page >= RAM_PAGES) {
      const message = `RAM page ${page} does not exist: the pages are 0 to ${RAM_PAGES - 1}.`;
      throw new ChipFault("missing-page", message);
    }
    this.registers.pageStart = page * PAGE_SPAN;
  }

  readRom(address: number): number {
    const { part, words } = this.bus.rom;
    if (address < words.length) return words[address];
    if (address < part.romWords) return UNPROGRAMMED_WORD;
    throw new ChipFault(
      "outside-rom",
      `Address ${hex(address)} is past the end of the ${part.name}'s ROM (${hex(part.romWords - 1)}).`,
    );
  }

  /** An interrupt is taken as soon as no skip governs the next instruction. */
  get wantsInterrupt(): boolean {
    const { registers } = this;
    return (
      this.interrupts.isPending && registers.allowsInterrupts && registers.interruptDepth === 0
    );
  }

  enterInterrupt(): void {
    const { registers } = this;
    const { saved } = registers;
    this.slots.push(registers.pc, "an interrupt");
    saved.a = registers.a;
    saved.c = registers.c;
    saved.z = registers.z;
    saved.pageStart = registers.pageStart;
    saved.bank = registers.bank;
    registers.interruptDepth = this.slots.depth;
    registers.cameFrom = registers.pc;
    registers.pc = INTERRUPT_VECTOR;
    this.clock.jumpTo(this.clock.now + INTERRUPT_ENTRY_CYCLES);
  }

  leaveInterrupt(): void {
    const { registers } = this;
    const { saved } = registers;
    if (registers.interruptDepth === 0) {
      const message = "Stack underflow: IRET outside an interrupt has no context to restore.";
      throw new ChipFault("stack-underflow", message);
    }
    this.nextPc = this.slots.pop();
    registers.a = saved.a;
    registers.c = saved.c;
    registers.z = saved.z;
    registers.pageStart = saved.pageStart;
    registers.bank = saved.bank;
    registers.interruptDepth = 0;
    if (this.wantsInterrupt) this.clock.endSlice();
  }

  private rptNibble(m: number, bits: number): Cell {
    const cell = this.memory.cells[m];
    return cell < 16 ? cell : keepBits(cell, (1 << Math.min(4, bits - m * 4)) - 1);
  }

  private noise(index: number): number {
    return seededBits(this.bus.seed, index) & 15;
  }

  private missingBits(m: number, bits: number): Cell {
    return makeCell(this.noise(m) & bits, bits, ORIGIN.narrowRpt);
  }

  private describeOrigin(origin: Origin): string {
    switch (origin) {
      case ORIGIN.register:
        return "a register that was never written since reset (A, C, Z and ROD start unknown)";
      case ORIGIN.narrowRpt:
        return `RPT[20:18], which the ${this.bus.rom.part.family} does not have`;
      case ORIGIN.slot:
        return "a data pointer that was never loaded with LDPR";
      case ORIGIN.call:
        return "a data pointer that a call or interrupt overwrote on the shared stack";
      default:
        return `RAM that was never written: ${this.describeRam(origin)}`;
    }
  }
}
