import { ASSUMED, documented as D, type Evidence, inferred as I } from "./grade.ts";

export interface OperandField {
  /** As the manual writes it. */
  readonly symbol: string;
  readonly meaning: string;
  readonly bits: number;
}

const BIT = { symbol: "b", meaning: "bit number", bits: 2 };

/** The operands that follow a mnemonic, for each kind of instruction. */
export const OPERAND_FIELDS = {
  none: [],
  memory: [{ symbol: "m", meaning: "RAM address", bits: 6 }],
  literal: [{ symbol: "L", meaning: "4-bit literal", bits: 4 }],
  register: [{ symbol: "t", meaning: "system register", bits: 5 }],
  registerBit: [{ symbol: "t", meaning: "interrupt register", bits: 2 }, BIT],
  bit: [BIT],
  address: [{ symbol: "a", meaning: "address", bits: 16 }],
  bank: [{ symbol: "k", meaning: "bank number", bits: 3 }],
  page: [{ symbol: "p", meaning: "page number", bits: 3 }],
} as const satisfies Record<string, readonly OperandField[]>;

export type OperandKind = keyof typeof OPERAND_FIELDS;

/**
 * What an instruction reads or writes. M is the nibble that its operand names, which may be part of
 * RPT or ROD; T is the system register that its operand names; DPR is DPR[CHNM].
 */
export type Resource =
  | "A" | "C" | "Z" | "M" | "T" | "RPT" | "ROD" | "CHNM" | "DPR"
  | "PAGE" | "BANK" | "STACK" | "SOUND" | "SPR"; // prettier-ignore

export type Flow = "next" | "skip" | "jump" | "call" | "return" | "sleep";

/** Parts of an instruction's description that can be less certain than the rest. */
export type Aspect = "name" | "flags" | "cycles" | "effect";

interface Description {
  /** The first word with every operand zero. Assumed: the real opcodes are not public. */
  readonly opcode: number;
  readonly operand: OperandKind;
  readonly words: 1 | 2;
  /** A taken skip also costs the cycles of the instruction that it passes over. */
  readonly cycles: number;
  readonly effect: string;
  readonly reads: readonly Resource[];
  readonly writes: readonly Resource[];
  /** Which of RPT0-RPT5 it uses, where `reads` or `writes` has RPT. */
  readonly rptNibbles: readonly number[];
  readonly flow: Flow;
  readonly isSkip: boolean;
  readonly evidence: Evidence;
  readonly exceptions: Readonly<Partial<Record<Aspect, Evidence>>>;
}

type Extras = Partial<Pick<Description, "cycles" | "rptNibbles" | "flow" | "exceptions">>;

/** `dataFlow` is "what it reads > what it writes". */
function row(
  opcode: number,
  operand: OperandKind,
  effect: string,
  dataFlow: string,
  evidence: Evidence,
  extras: Extras = {},
): Description {
  const [reads, writes] = dataFlow
    .split(">")
    .map((side) => (side.match(/\w+/g) ?? []) as Resource[]);
  const words = operand === "address" ? 2 : 1;
  const rptNibbles = dataFlow.includes("RPT") ? [0, 1, 2, 3, 4, 5] : [];
  const usual = { cycles: words, rptNibbles, flow: "next" as Flow, exceptions: {} };
  const isSkip = extras.flow === "skip";
  return { opcode, operand, words, effect, reads, writes, evidence, isSkip, ...usual, ...extras };
}

const SKIP: Extras = { flow: "skip" };
const SKIP_SENSE_INFERRED: Extras = { flow: "skip", exceptions: { effect: I() } };
const BIT_TEST: Extras = { flow: "skip", exceptions: { name: ASSUMED } };
const FLAGS_ASSUMED: Extras = { exceptions: { flags: ASSUMED } };
const ROM_READ: Extras = { cycles: 3, exceptions: { cycles: I(60, 69), flags: ASSUMED } };
const RETURN: Extras = { flow: "return", cycles: 2, exceptions: { cycles: ASSUMED } };
const RPT_8: Extras = { rptNibbles: [0, 1] };
const RPT_12: Extras = { rptNibbles: [0, 1, 2] };

// prettier-ignore
const TABLE = {
  ADDM:   row(0x000, "memory", "A = A + M + C", "A M C PAGE > A C Z", D(17, 65)),
  SUBM:   row(0x040, "memory", "A = A - M - (1 - C)", "A M C PAGE > A C Z", D(17, 62, 65)),
  INCM:   row(0x080, "memory", "M = M + 1; C is the carry", "M PAGE > M C Z", D(17, 19)),
  DECM:   row(0x0c0, "memory", "M = M - 1; C is 1 unless it borrows", "M PAGE > M C Z", D(17, 19)),
  ANDM:   row(0x100, "memory", "A = A and M", "A M PAGE > A Z", D(17, 63, 65)),
  ORM:    row(0x140, "memory", "A = A or M", "A M PAGE > A Z", D(17, 63, 65)),
  XORM:   row(0x180, "memory", "A = A xor M", "A M PAGE > A Z", D(17, 63, 65)),
  MVAM:   row(0x1c0, "memory", "M = A", "A PAGE > M", D(63), { exceptions: { flags: I() } }),
  MVMA:   row(0x200, "memory", "A = M", "M PAGE > A Z", I(), FLAGS_ASSUMED),
  JMP:    row(0x240, "address", "PC = {BANK, a}", "BANK >", D(77), { flow: "jump" }),
  CALL:   row(0x280, "address", "push the next address; PC = {BANK, a}", "BANK > STACK", D(15, 60), { flow: "call" }),
  MVAT:   row(0x2c0, "register", "system register t = A", "A > T", D(64)),
  MVTA:   row(0x2e0, "register", "A = system register t", "T > A Z", D(64), FLAGS_ASSUMED),
  ADDL:   row(0x300, "literal", "A = A + L + C", "A C > A C Z", D(17, 65)),
  SUBL:   row(0x310, "literal", "A = A - L - (1 - C)", "A C > A C Z", D(17, 62, 65)),
  ANDL:   row(0x320, "literal", "A = A and L", "A > A Z", D(17, 63, 65)),
  ORL:    row(0x330, "literal", "A = A or L", "A > A Z", D(17, 63, 65)),
  XORL:   row(0x340, "literal", "A = A xor L", "A > A Z", D(17, 63, 65)),
  MVLA:   row(0x350, "literal", "A = L", "> A", D(59)),
  SAGT:   row(0x360, "literal", "skip if A > L", "A >", D(69), SKIP),
  SALT:   row(0x370, "literal", "skip if A < L", "A >", D(69), SKIP),
  SAEL:   row(0x380, "literal", "skip if A = L", "A >", D(69), SKIP),
  INTCB:  row(0x390, "registerBit", "clear bit b of system register t (0-3)", "T > T", D(18, 59, 66)),
  INTSB:  row(0x3a0, "registerBit", "set bit b of system register t (0-3)", "T > T", D(18, 59, 66)),
  BANK:   row(0x3b0, "bank", "BANK = k", "> BANK", D(60)),
  MPG:    row(0x3b8, "page", "PAGE = p", "> PAGE", D(60)),
  SBEZ:   row(0x3c0, "bit", "skip if bit b of A is 0", "A >", I(19), BIT_TEST),
  SBNZ:   row(0x3c4, "bit", "skip if bit b of A is 1", "A >", I(19), BIT_TEST),
  INCA:   row(0x3c8, "none", "A = A + 1; C is the carry", "A > A C Z", D(17, 59)),
  DECA:   row(0x3c9, "none", "A = A - 1; C is 1 unless it borrows", "A > A C Z", D(17, 59)),
  RRC:    row(0x3ca, "none", "rotate A right through C", "A C > A C Z", D(17, 67)),
  RLC:    row(0x3cb, "none", "rotate A left through C", "A C > A C Z", D(17, 67)),
  RRA:    row(0x3cc, "none", "rotate the four bits of A right", "A > A", D(17)),
  RLA:    row(0x3cd, "none", "rotate the four bits of A left", "A > A", D(17)),
  SETC:   row(0x3ce, "none", "C = 1", "> C", D(19, 68)),
  CLRC:   row(0x3cf, "none", "C = 0", "> C", D(19, 68)),
  SCEZ:   row(0x3d0, "none", "skip if C = 0", "C >", D(69, 70), SKIP),
  SCNZ:   row(0x3d1, "none", "skip if C = 1", "C >", D(69, 70), SKIP),
  SZEZ:   row(0x3d2, "none", "skip if Z = 0", "Z >", D(55, 70), SKIP),
  SZNZ:   row(0x3d3, "none", "skip if Z = 1", "Z >", D(55, 70), SKIP),
  RET:    row(0x3d4, "none", "pop PC", "STACK > STACK", D(15, 78), RETURN),
  IRET:   row(0x3d5, "none", "pop PC; restore A, C, Z, PAGE and BANK", "STACK > STACK A C Z PAGE BANK", D(15), RETURN),
  LDPC:   row(0x3d6, "none", "PC = RPT", "RPT >", D(80), { flow: "jump", cycles: 2, exceptions: { effect: I(), cycles: ASSUMED } }),
  RBPC:   row(0x3d7, "none", "RPT = address of the next instruction", "> RPT", ASSUMED),
  SEI:    row(0x3d8, "none", "allow interrupts", ">", I()),
  CLI:    row(0x3d9, "none", "block interrupts", ">", D(78)),
  CWDT0:  row(0x3da, "none", "clear the watchdog, step 1", ">", D(79)),
  CWDT1:  row(0x3db, "none", "clear the watchdog, step 2", ">", I()),
  HALT:   row(0x3dc, "none", "stop every clock until an input pin changes", ">", D(58, 79), { flow: "sleep", exceptions: { name: I() } }),
  SLOW:   row(0x3dd, "none", "wait in slow mode for a pin or the base timer", ">", D(58, 79), { flow: "sleep" }),
  NOP:    row(0x3de, "none", "nothing", ">", D(80)),
  CHNO:   row(0x3df, "none", "CHNM = A (3 bits)", "A > CHNM", D(56, 74)),
  RBCH:   row(0x3e0, "none", "A = CHNM", "CHNM > A", D(56, 74)),
  LDPR:   row(0x3e1, "none", "DPR[CHNM] = RPT", "RPT CHNM > DPR", D(40, 72)),
  RBPR:   row(0x3e2, "none", "RPT = DPR[CHNM]", "DPR CHNM > RPT", D(40, 72)),
  RDN:    row(0x3e3, "none", "{ROD2, ROD1, A} = the ROM word at DPR[CHNM]", "DPR CHNM > A ROD", D(75), ROM_READ),
  RDNI:   row(0x3e4, "none", "as RDN, then add 1 to DPR[CHNM]", "DPR CHNM > A ROD DPR", D(75), ROM_READ),
  PLAY:   row(0x3e5, "none", "head pointer of channel CHNM = RPT; start it", "RPT CHNM > SOUND", D(16, 71)),
  LDSEC:  row(0x3e6, "none", "tail pointer of channel CHNM = RPT", "RPT CHNM > SOUND", D(16, 71)),
  STOP:   row(0x3e7, "none", "stop channel CHNM at once", "CHNM > SOUND", D(41, 76)),
  LDPH:   row(0x3e8, "none", "PH of channel CHNM = RPT[11:0]", "RPT CHNM > SOUND", D(33, 41), RPT_12),
  LDEN:   row(0x3e9, "none", "ENV of channel CHNM = RPT[7:0]", "RPT CHNM > SOUND", D(40, 73), RPT_8),
  RBEN:   row(0x3ea, "none", "RPT[7:0] = ENV of channel CHNM", "SOUND CHNM > RPT", D(40, 73), RPT_8),
  RBVPR:  row(0x3eb, "none", "RPT = head pointer of channel CHNM", "SOUND CHNM > RPT", D(40, 73)),
  RBNVPR: row(0x3ec, "none", "RPT = tail pointer of channel CHNM", "SOUND CHNM > RPT", D(40, 73), { exceptions: { effect: ASSUMED } }),
  RBDA:   row(0x3ed, "none", "RPT2 = top 4 bits of the mixer's output", "SOUND > RPT", D(41), { rptNibbles: [2] }),
  SP:     row(0x3ee, "none", "skip if channel CHNM plays", "SOUND CHNM >", D(41), SKIP_SENSE_INFERRED),
  SNP:    row(0x3ef, "none", "skip if channel CHNM does not play", "SOUND CHNM >", D(41), SKIP_SENSE_INFERRED),
  SNHP:   row(0x3f0, "none", "skip if channel CHNM is not playing its head", "SOUND CHNM >", D(40), SKIP_SENSE_INFERRED),
  SANP:   row(0x3f1, "none", "skip if no channel plays", "SOUND >", D(41, 76), SKIP),
  LDSPRH: row(0x3f2, "none", "SPR[23:12] = RPT[11:0]", "RPT > SPR", D(33, 81), RPT_12),
  LDSPRL: row(0x3f3, "none", "SPR[11:0] = RPT[11:0]", "RPT > SPR", D(33, 81), RPT_12),
  RBSPRH: row(0x3f4, "none", "RPT[11:0] = SPR[23:12]", "SPR > RPT", D(33, 60, 81, 82), RPT_12),
  RBSPRL: row(0x3f5, "none", "RPT[11:0] = SPR[11:0]", "SPR > RPT", D(33, 60, 81, 82), RPT_12),
};

export type Mnemonic = keyof typeof TABLE;

export interface Instruction extends Description {
  readonly mnemonic: Mnemonic;
}

export const MNEMONICS: readonly Mnemonic[] = Object.keys(TABLE) as Mnemonic[];

export const INSTRUCTIONS = Object.fromEntries(
  MNEMONICS.map((mnemonic) => [mnemonic, { mnemonic, ...TABLE[mnemonic] }]),
) as Readonly<Record<Mnemonic, Instruction>>;

/** The manual spells these two both ways. */
export const MNEMONIC_ALIASES: Readonly<Record<string, Mnemonic>> = {
  RDSPRH: "RBSPRH",
  RDSPRL: "RBSPRL",
};

/** The instruction of this name, in any letter case. */
export function findInstruction(name: string): Instruction | undefined {
  const upper = name.toUpperCase();
  return INSTRUCTIONS[MNEMONIC_ALIASES[upper] ?? upper];
}

/** Such as "INTSB t,b". */
export function instructionSyntax({ mnemonic, operand }: Instruction): string {
  const fields: readonly OperandField[] = OPERAND_FIELDS[operand];
  return `${mnemonic} ${fields.map((field) => field.symbol).join(",")}`.trim();
}
