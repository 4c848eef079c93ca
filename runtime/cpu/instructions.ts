// What each instruction of the core does. The peripherals bring their own: sound and SPI.
import type { Mnemonic } from "../../chip/instructions.ts";
import { BANK_WORDS } from "../../chip/parts.ts";
import { MEMORY_REGISTER, SFR, SYSTEM_REGISTERS } from "../../chip/registers.ts";
import type { PowerMode } from "../events.ts";
import {
  add,
  and,
  bitOf,
  type Cell,
  keepBits,
  leastOf,
  makeCell,
  mostOf,
  or,
  originOf,
  shiftLeft,
  shiftRight,
  xor,
} from "./cell.ts";
import { type Cpu, RPT_NIBBLES } from "./cpu.ts";
import { SLOT_USE } from "./slots.ts";

/** An operand pair, as of INTSB, comes packed as it is encoded. */
export type Execute = (cpu: Cpu, operand: number) => void;
export type InstructionSet = Readonly<Record<Mnemonic, Execute>>;

const { RPT0, RPT2, ROD1, ROD2 } = MEMORY_REGISTER;
const BRANCH = "A branch";
const WRITES = SYSTEM_REGISTERS.map(({ name }) => `The output to ${name}`);

/** The nibble of RPT at which the address of an indirect register starts. */
export const INDIRECT_FROM: Readonly<Record<number, number | undefined>> = {
  [SFR.XMD0]: RPT0,
  [SFR.XMD1]: RPT2,
};

function setA({ registers }: Cpu, cell: Cell): void {
  registers.a = registers.z = cell;
}

/** Sets C and Z from a five-bit result, and gives its nibble. */
function setFlags({ registers }: Cpu, result: Cell): Cell {
  registers.c = bitOf(result, 4);
  return (registers.z = keepBits(result, 15));
}

function addToA(cpu: Cpu, operand: Cell, carry: Cell): void {
  cpu.registers.a = setFlags(cpu, add(cpu.registers.a, operand, carry));
}

/** Skips on a test that is monotonic in the cell, so that its two extremes decide it. */
function skipOn(cpu: Cpu, cell: Cell, atLeast: boolean, atMost: boolean): void {
  if (atLeast !== atMost) cpu.known(cell, BRANCH);
  cpu.skips = atLeast;
}

function skipIfZero(cpu: Cpu, cell: Cell, isWanted: boolean): void {
  skipOn(cpu, cell, (leastOf(cell) === 0) === isWanted, (mostOf(cell) === 0) === isWanted);
}

function writeRegister({ bus }: Cpu, t: number, value: number): void {
  const register = bus.registers[t];
  if (!register.ignores(value)) bus.clock.noteEffect();
  register.write(value);
}

function readTable(cpu: Cpu, increment: number): void {
  const { registers, slots } = cpu;
  const slot = registers.chnm;
  const doubt = slots.doubtIn(slot);
  if (doubt !== 0) throw cpu.unknownFault(doubt, `The ROM read through DPR${slot}`);
  const address = slots.addressIn(slot);
  const word = cpu.readRom(address);
  registers.a = word & 15;
  cpu.memory.set(ROD1, (word >> 4) & 15);
  cpu.memory.set(ROD2, word >> 8);
  const wrap = (1 << cpu.bus.rom.part.addressBits) - 1;
  slots.load(slot, (address + increment) & wrap, SLOT_USE.pointer);
}

function sleep(cpu: Cpu, mode: PowerMode): void {
  cpu.registers.sleepsIn = mode;
  cpu.clock.endSlice();
}

function jump(cpu: Cpu, address: number): void {
  cpu.nextPc = cpu.registers.bank * BANK_WORDS + address;
  cpu.nextPc &= (1 << cpu.bus.rom.part.addressBits) - 1;
}

export const CORE_INSTRUCTIONS = {
  ADDM: (cpu, m) => addToA(cpu, cpu.load(m), cpu.registers.c),
  ADDL: (cpu, literal) => addToA(cpu, literal, cpu.registers.c),
  SUBM: (cpu, m) => addToA(cpu, cpu.load(m) ^ 15, cpu.registers.c),
  SUBL: (cpu, literal) => addToA(cpu, literal ^ 15, cpu.registers.c),
  INCA: (cpu) => addToA(cpu, 1, 0),
  DECA: (cpu) => addToA(cpu, 15, 0),
  INCM: (cpu, m) => cpu.store(m, setFlags(cpu, add(cpu.load(m), 1, 0))),
  DECM: (cpu, m) => cpu.store(m, setFlags(cpu, add(cpu.load(m), 15, 0))),

  ANDM: (cpu, m) => setA(cpu, and(cpu.registers.a, cpu.load(m))),
  ANDL: (cpu, literal) => setA(cpu, and(cpu.registers.a, literal)),
  ORM: (cpu, m) => setA(cpu, or(cpu.registers.a, cpu.load(m))),
  ORL: (cpu, literal) => setA(cpu, or(cpu.registers.a, literal)),
  XORM: (cpu, m) => setA(cpu, xor(cpu.registers.a, cpu.load(m))),
  XORL: (cpu, literal) => setA(cpu, xor(cpu.registers.a, literal)),

  RLC: (cpu) => setA(cpu, setFlags(cpu, shiftLeft(cpu.registers.a, cpu.registers.c))),
  RRC(cpu) {
    const { a, c } = cpu.registers;
    setA(cpu, shiftRight(a, c));
    cpu.registers.c = bitOf(a, 0);
  },
  RLA: ({ registers: r }) => void (r.a = keepBits(shiftLeft(r.a, bitOf(r.a, 3)), 15)),
  RRA: ({ registers: r }) => void (r.a = shiftRight(r.a, bitOf(r.a, 0))),
  SETC: (cpu) => void (cpu.registers.c = 1),
  CLRC: (cpu) => void (cpu.registers.c = 0),

  MVLA: (cpu, literal) => void (cpu.registers.a = literal),
  MVAM: (cpu, m) => cpu.store(m, cpu.registers.a),
  MVMA: (cpu, m) => setA(cpu, cpu.load(m)),
  MVAT(cpu, t) {
    const from = INDIRECT_FROM[t];
    if (from === undefined) writeRegister(cpu, t, cpu.known(cpu.registers.a, WRITES[t]));
    else cpu.store(cpu.indirectOperand(from), cpu.registers.a);
  },
  MVTA(cpu, t) {
    const from = INDIRECT_FROM[t];
    if (from === undefined) setA(cpu, cpu.bus.registers[t].read());
    else setA(cpu, cpu.load(cpu.indirectOperand(from)));
  },
  INTCB: (cpu, tb) =>
    writeRegister(cpu, tb >> 2, cpu.bus.registers[tb >> 2].read() & ~(1 << (tb & 3))),
  INTSB: (cpu, tb) =>
    writeRegister(cpu, tb >> 2, cpu.bus.registers[tb >> 2].read() | (1 << (tb & 3))),

  SAGT(cpu, literal) {
    const { a } = cpu.registers;
    skipOn(cpu, a, leastOf(a) > literal, mostOf(a) > literal);
  },
  SALT(cpu, literal) {
    const { a } = cpu.registers;
    skipOn(cpu, a, leastOf(a) < literal, mostOf(a) < literal);
  },
  SAEL: (cpu, literal) => skipIfZero(cpu, cpu.registers.a ^ literal, true),
  SCEZ: (cpu) => skipIfZero(cpu, cpu.registers.c, true),
  SCNZ: (cpu) => skipIfZero(cpu, cpu.registers.c, false),
  SZEZ: (cpu) => skipIfZero(cpu, cpu.registers.z, false),
  SZNZ: (cpu) => skipIfZero(cpu, cpu.registers.z, true),
  SBEZ: (cpu, bit) => skipIfZero(cpu, bitOf(cpu.registers.a, bit), true),
  SBNZ: (cpu, bit) => skipIfZero(cpu, bitOf(cpu.registers.a, bit), false),

  JMP: jump,
  CALL(cpu, address) {
    cpu.slots.push(cpu.nextPc, "this call");
    jump(cpu, address);
  },
  RET: (cpu) => void (cpu.nextPc = cpu.slots.pop()),
  IRET: (cpu) => cpu.leaveInterrupt(),
  LDPC: (cpu) => void (cpu.nextPc = cpu.readRpt("The jump through RPT")),
  RBPC: (cpu) => cpu.writeRpt(cpu.registers.pc + 1, RPT_NIBBLES),
  BANK: (cpu, bank) => void (cpu.registers.bank = bank),
  MPG: (cpu, page) => cpu.setPage(page),

  SEI(cpu) {
    cpu.registers.allowsInterrupts = true;
    if (cpu.wantsInterrupt) cpu.clock.endSlice();
  },
  CLI: (cpu) => void (cpu.registers.allowsInterrupts = false),
  CWDT0: (cpu) => void (cpu.registers.isWatchdogPrimed = true),
  CWDT1({ registers, clock }) {
    if (registers.isWatchdogPrimed) registers.watchdogClearedAt = clock.now;
    registers.isWatchdogPrimed = false;
  },
  HALT: (cpu) => sleep(cpu, "halted"),
  SLOW: (cpu) => sleep(cpu, "slow"),
  NOP() {},

  CHNO(cpu) {
    cpu.registers.chnm = cpu.known(keepBits(cpu.registers.a, 7), "The channel number");
  },
  RBCH: ({ registers }) => void (registers.a = registers.chnm),
  LDPR(cpu) {
    const use = originOf(cpu.doubtInRpt()) || SLOT_USE.pointer;
    cpu.slots.load(cpu.registers.chnm, cpu.peekRpt(), use);
  },
  // Reading a pointer that is not there is no fault yet: an interrupt routine may just be saving it.
  RBPR(cpu) {
    const { slots } = cpu;
    const slot = cpu.registers.chnm;
    const doubt = slots.useOf(slot) === SLOT_USE.returnAddress ? 0 : slots.doubtIn(slot);
    for (let m = 0; m < RPT_NIBBLES; m++)
      cpu.store(m, makeCell((slots.addressIn(slot) >> (m * 4)) & 15, doubt && 15, doubt));
  },
  RDN: (cpu) => readTable(cpu, 0),
  RDNI: (cpu) => readTable(cpu, 1),
} satisfies Partial<InstructionSet>;
