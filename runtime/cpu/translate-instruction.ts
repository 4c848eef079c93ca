// The JavaScript for one instruction that does not jump. Only the common case is written out here;
// the rest calls the interpreter's own function or leaves the instruction to the interpreter.
import type { Mnemonic } from "../../chip/instructions.ts";
import { PAGE_SPAN, RAM_PAGES, RAM_START } from "../../chip/parts.ts";
import { MEMORY_REGISTER } from "../../chip/registers.ts";
import type { Cpu } from "./cpu.ts";
import { INDIRECT_FROM } from "./instructions.ts";
import type { Site } from "./program.ts";

/** Where in its block an instruction stands. */
export interface Place {
  readonly cpu: Cpu;
  readonly bind: (value: unknown) => string;
  /** Of the whole block. */
  readonly cycles: number;
  /** If the block starts with a loop that may be waiting, the JMP that closes it. */
  readonly waitingJump: Site | undefined;
  /** Cycles from the start of the block. */
  offset: number;
  /** If an MPG earlier in the block has settled it. */
  page?: number;
}

/** Code that returns to the interpreter at `address`, `cycles` after the start of the block. */
type Leave = (address: number, cycles: number) => string;

interface Pieces {
  readonly operand: number;
  /** The cell or the literal that the operand stands for. */
  readonly value: string;
  readonly store: (cell: string) => string;
  readonly offset: number;
  readonly bail: string;
}

type Template = (pieces: Pieces) => string;

// A cell with unknown bits is at least 256, so one comparison finds them in a whole sum.
const sum = (terms: string, { bail }: Pieces): string =>
  `t = ${terms}; if (t > 31) ${bail} c = t >> 4; z = t & 15;`;
const logic =
  (operator: string, precise: string): Template =>
  ({ value }) =>
    `t = ${value}; z = a = (a | t) < 16 ? a ${operator} t : ${precise}(a, t) | 0;`;
const skip = (cell: string, test: string, { bail }: Pieces): string =>
  `if (${cell} > 15) ${bail} skips = ${test};`;
const ADD: Template = (p) => `${sum(`a + ${p.value} + c`, p)} a = z;`;
const SUBTRACT: Template = (p) => `${sum(`a + (${p.value} ^ 15) + c`, p)} a = z;`;

const TEMPLATES: Partial<Record<Mnemonic, Template>> = {
  ADDM: ADD,
  ADDL: ADD,
  SUBM: SUBTRACT,
  SUBL: SUBTRACT,
  INCA: (p) => `${sum("a + 1", p)} a = z;`,
  DECA: (p) => `${sum("a + 15", p)} a = z;`,
  INCM: (p) => `${sum(`${p.value} + 1`, p)} ${p.store("z")}`,
  DECM: (p) => `${sum(`${p.value} + 15`, p)} ${p.store("z")}`,
  ANDM: logic("&", "and"),
  ANDL: logic("&", "and"),
  ORM: logic("|", "or"),
  ORL: logic("|", "or"),
  XORM: logic("^", "xor"),
  XORL: logic("^", "xor"),
  RLC: (p) => `${sum("a + a + c", p)} a = z;`,
  RRC: ({ bail }) => `if ((a | c) > 15) ${bail} z = (a >> 1) | (c << 3); c = a & 1; a = z;`,
  RLA: ({ bail }) => `if (a > 15) ${bail} a = ((a << 1) | (a >> 3)) & 15;`,
  RRA: ({ bail }) => `if (a > 15) ${bail} a = ((a >> 1) | (a << 3)) & 15;`,
  SETC: () => "c = 1;",
  CLRC: () => "c = 0;",
  MVLA: ({ operand }) => `a = ${operand};`,
  MVAM: ({ store }) => store("a"),
  MVMA: ({ value }) => `z = a = ${value};`,
  SAGT: (p) => skip("a", `a > ${p.operand}`, p),
  SALT: (p) => skip("a", `a < ${p.operand}`, p),
  SAEL: (p) => skip("a", `a === ${p.operand}`, p),
  SCEZ: (p) => skip("c", "c === 0", p),
  SCNZ: (p) => skip("c", "c !== 0", p),
  SZEZ: (p) => skip("z", "z !== 0", p),
  SZNZ: (p) => skip("z", "z === 0", p),
  SBEZ: (p) => skip("a", `(a & ${1 << p.operand}) === 0`, p),
  SBNZ: (p) => skip("a", `(a & ${1 << p.operand}) !== 0`, p),
  BANK: ({ operand }) => `r.bank = ${operand};`,
  MPG: ({ operand, bail }) =>
    operand < RAM_PAGES ? `r.pageStart = ${operand * PAGE_SPAN};` : bail,
  CLI: () => "r.allowsInterrupts = false;",
  CWDT0: () => "r.isWatchdogPrimed = true;",
  CWDT1: ({ offset }) =>
    `if (r.isWatchdogPrimed) { clock.left = (left - ${offset}) | 0; r.watchdogClearedAt = clock.now; }
    r.isWatchdogPrimed = false;`,
  CHNO: ({ bail }) => `if (a > 15) ${bail} r.chnm = a & 7;`,
  RBCH: () => "a = r.chnm;",
  NOP: () => "",
};

export function statementFor(site: Site, place: Place, isGoverned: boolean, leave: Leave): string {
  const { operand, instruction } = site;
  const { mnemonic } = instruction;
  const bail = leave(site.address, place.offset);
  const pageStart = place.page === undefined ? "r.pageStart" : place.page * PAGE_SPAN;
  if (mnemonic === "MPG") place.page = isGoverned ? undefined : operand;

  const from = instruction.operand === "register" ? INDIRECT_FROM[operand] : undefined;
  if (from !== undefined) {
    const address = `t = cells[${from}] | ((cells[${from + 1}] & 0x303) << 4);
      if (t < ${RAM_START} || t >= ${PAGE_SPAN}) ${bail}`;
    const cell = `cells[${pageStart} + t]`;
    return `${address} ${mnemonic === "MVAT" ? `${cell} = a;` : `z = a = ${cell};`}`;
  }

  const template = TEMPLATES[mnemonic];
  if (!template) return callOut(site, place, leave);
  const cell = `cells[${operand < RAM_START ? operand : `${pageStart} + ${operand}`}]`;
  const isPartial = operand >= MEMORY_REGISTER.RPT4 && operand < RAM_START;
  return template({
    operand,
    value: instruction.operand === "memory" ? cell : String(operand),
    store(value) {
      const stored = isPartial ? `cpu.fitRegister(${operand}, ${value})` : value;
      return `${place.waitingJump ? `if (${cell} !== ${stored}) isSame = false; ` : ""}${cell} = ${stored};`;
    },
    offset: place.offset,
    bail,
  });
}

/** Hands over the state, since the instruction may fault, and takes back what it may have changed. */
function callOut(site: Site, { cpu, bind, cycles, offset }: Place, leave: Leave): string {
  const { mnemonic, writes } = site.instruction;
  const time = `clock.left = (left - ${offset}) | 0;`;
  if (mnemonic === "MVTA")
    return `${time} z = a = ${bind(cpu.bus.registers[site.operand].read)}() | 0;`;
  const call = `r.a = a; r.c = c; r.z = z; r.pc = ${site.address}; ${time}
    ${bind(site.execute)}(cpu, ${site.operand});`;
  if (site.isSkip) return `${call} skips = cpu.skips;`;
  // It may have set an alarm or let an interrupt in, and so cut the slice short.
  return `${call} ${writes.includes("A") ? "a = r.a | 0;" : ""}
    left = (clock.left + ${offset}) | 0;
    if (left < ${cycles}) ${leave(site.end, offset + site.cycles)}`;
}
