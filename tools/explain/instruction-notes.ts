// For each instruction: what trips people up, and a few lines that show it at work. No result is
// written here; worked-example.ts gets those from the emulator.

import type { Mnemonic } from "../../chip/instructions.ts";

export interface Note {
  readonly traps: readonly string[];
  /** Lines of assembly, joined by " / ". `count` is a nibble of RAM; `table` and `beep` are in ROM. */
  readonly example: string;
}

export const note = (example: string, ...traps: string[]): Note => ({ example, traps });

const ADDS_CARRY = "C is always added in: there is no add without carry. Put CLRC first.";
const NO_BORROW =
  "After a subtraction, C = 1 means no borrow, and C = 0 means that the result went below zero.";
const SUBTRACTS_BORROW = "With C = 0, one more is taken away. Put SETC first.";
const ON_PAGE = "Operands 0x08-0x3F lie in the page that MPG last chose.";
const KEEPS_CARRY = "C is left as it was.";
const RESULT_IN_A = "The result goes to A, not back to RAM; MVAM stores it.";
const Z_UNCERTAIN = "That it sets Z is assumed. To be safe, test A with SAEL 0.";
const SKIP_COST =
  "A skipped instruction still takes its cycles, and both words of a JMP or CALL are passed over.";
const UNSIGNED = "A is compared as a number from 0 to 15, and no flag changes.";
const BIT_TEST =
  "The name is a guess. ANDL and a skip on Z do the same with documented instructions.";
const NEEDS_BANK = "It holds 16 bits of the address; the rest come from BANK.";
const SHARED_SLOTS =
  "Data pointers and return addresses share eight slots: pointers from 0 up, calls from 7 down.";
const USES_CHNM = "It acts on the channel that CHNO last chose; CHNM must be 0 to 5.";
const WATCHDOG = "It takes CWDT0 and then CWDT1, at least every 28 ms, or the chip resets.";
const SOUND_OFF = "Switch the sound output off first.";
const ONLY_FOUR =
  "It reaches only INT0, INT1, INTF0 and INTF1. A port pin takes MVTA, ORL or ANDL, and MVAT.";

const pointAt = (label: string): string =>
  ["Low0", "Low1", "Mid0"].map((part, at) => `MVLA ${part}(${label}) / MVAM RPT${at}`).join(" / ");
const withCount = (count: number, a: number): string => `MVLA ${count} / MVAM count / MVLA ${a}`;
const SKIPPED = "MVLA 15 / NOP";
const MIXER_ON = "MVLA CHARC_2CH|CHARC_PWM / MVAT CHARC";
const PLAYING = `${MIXER_ON} / ${pointAt("beep")} / PLAY`;
const TABLE = `${pointAt("table")} / LDPR`;
const RPT_432 = "MVLA 2 / MVAM RPT0 / MVLA 3 / MVAM RPT1 / MVLA 4 / MVAM RPT2";
const SPOIL_RPT = "MVLA 15 / MVAM RPT0";
const CALLING = "CALL seven / JMP done / seven: MVLA 7 / RET / done: NOP";
const INTERRUPTED = "INTSB INT0,0 / MVLA 5 / SEI / INTSB INTF0,0 / NOP";

// prettier-ignore
export const INSTRUCTION_NOTES: Readonly<Record<Mnemonic, Note>> = {
  ADDM: note(`${withCount(9, 8)} / CLRC / ADDM count`, ADDS_CARRY, RESULT_IN_A, ON_PAGE),
  ADDL: note("MVLA 7 / CLRC / ADDL 0xA", ADDS_CARRY),
  SUBM: note(`${withCount(5, 3)} / SETC / SUBM count`, NO_BORROW, SUBTRACTS_BORROW, RESULT_IN_A),
  SUBL: note("MVLA 0xA / SETC / SUBL 2 / SUBL 9", NO_BORROW, SUBTRACTS_BORROW),
  INCM: note(`${withCount(15, 3)} / INCM count`, "It changes C, and does not add it in. A is untouched.", ON_PAGE),
  DECM: note(`${withCount(1, 3)} / DECM count / DECM count`, NO_BORROW, "A is untouched.", ON_PAGE),
  INCA: note("MVLA 14 / INCA / INCA", "It changes C, and does not add it in."),
  DECA: note("MVLA 1 / DECA / DECA", NO_BORROW),
  ANDM: note(`${withCount(0xb, 6)} / ANDM count`, RESULT_IN_A, KEEPS_CARRY),
  ORM: note(`${withCount(0xb, 3)} / ORM count`, RESULT_IN_A, KEEPS_CARRY),
  XORM: note(`${withCount(6, 6)} / XORM count`, "Z = 1 afterwards means that the two were equal.", RESULT_IN_A),
  ANDL: note("MVLA 0xB / ANDL 3 / ANDL 4", KEEPS_CARRY),
  ORL: note("MVLA 1 / ORL 4", KEEPS_CARRY),
  XORL: note("MVLA 5 / XORL 15", "XORL 15 is the chip's NOT.", KEEPS_CARRY),
  RRC: note("MVLA 3 / SETC / RRC", "The old C comes in at the top. To halve A, put CLRC first."),
  RLC: note("MVLA 9 / CLRC / RLC", "The old C comes in at the bottom. To double A, put CLRC first."),
  RRA: note("MVLA 3 / RRA", "Bit 0 comes round to bit 3, and no flag changes."),
  RLA: note("MVLA 9 / RLA", "Bit 3 comes round to bit 0, and no flag changes."),
  SETC: note("SETC / MVLA 5 / SUBL 3", "It goes before a subtraction, where C = 1 means no borrow."),
  CLRC: note("CLRC / MVLA 5 / ADDL 3", "It goes before an addition. C is unknown at reset."),
  MVLA: note("MVLA 9", "It sets no flag, so MVLA 0 does not set Z."),
  MVAM: note("MVLA 9 / MVAM count", "The name reads from left to right: move A to M.", ON_PAGE),
  MVMA: note(`${withCount(9, 0)} / MVMA count`, "The name reads from left to right: move M to A.", Z_UNCERTAIN, "RAM is unknown until it is written."),
  MVAT: note("MVLA 7 / MVAT VOL", "RPT0-RPT5, ROD1 and ROD2 are not system registers; they take MVAM."),
  MVTA: note("MVTA PAIO", Z_UNCERTAIN, "RPT0-RPT5, ROD1 and ROD2 are not system registers; they take MVMA."),
  INTSB: note("INTSB INT0,2 / MVTA INT0", ONLY_FOUR),
  INTCB: note("MVLA 15 / MVAT INT0 / INTCB INT0,2 / MVTA INT0", ONLY_FOUR),
  SAGT: note(`MVLA 5 / SAGT 4 / ${SKIPPED}`, UNSIGNED, SKIP_COST),
  SALT: note(`MVLA 5 / SALT 6 / ${SKIPPED}`, UNSIGNED, SKIP_COST),
  SAEL: note(`MVLA 5 / SAEL 5 / ${SKIPPED}`, "There is no skip for \"not equal\": use XORL and SZEZ.", SKIP_COST),
  SCEZ: note(`CLRC / SCEZ / ${SKIPPED}`, "After a subtraction it skips if there was a borrow.", SKIP_COST),
  SCNZ: note(`SETC / SCNZ / ${SKIPPED}`, "After a subtraction it skips if there was no borrow.", SKIP_COST),
  SZEZ: note(`MVLA 3 / ANDL 1 / SZEZ / ${SKIPPED}`, "It tests the flag: Z = 0 means that the result was not zero.", SKIP_COST),
  SZNZ: note(`MVLA 2 / ANDL 1 / SZNZ / ${SKIPPED}`, "It tests the flag: Z = 1 means that the result was zero.", SKIP_COST),
  SBEZ: note(`MVLA 5 / SBEZ 1 / ${SKIPPED}`, BIT_TEST, SKIP_COST),
  SBNZ: note(`MVLA 5 / SBNZ 2 / ${SKIPPED}`, BIT_TEST, SKIP_COST),
  JMP: note("JMP there / MVLA 15 / there: MVLA 1", NEEDS_BANK, "There is no conditional jump: put a skip before it."),
  CALL: note(CALLING, NEEDS_BANK, SHARED_SLOTS),
  RET: note(CALLING, "BANK and PAGE stay as the routine left them."),
  IRET: note(INTERRUPTED, "RPT, ROD and CHNM are not restored; the routine must save those that it changes.", "Clear the interrupt's flag first, or it fires again at once."),
  BANK: note("BANK 1 / NOP / BANK 0", "It moves nothing by itself: the next JMP or CALL goes to that bank.", "No instruction reads BANK back."),
  MPG: note("MVLA 3 / MVAM count / MPG 1 / MVLA 7 / MVAM count / MPG 0 / MVMA count", "There are only pages 0 to 5, and no instruction reads PAGE back.", "Operands 0-7 are the memory registers on every page."),
  LDPC: note(`${pointAt("there")} / LDPC / MVLA 15 / there: NOP`, "It uses all of RPT, so set the high nibbles too.", "It leaves BANK as it was."),
  RBPC: note("RBPC", "That this instruction exists is assumed; the compiler never uses it."),
  SEI: note(INTERRUPTED, "An interrupt also needs its bit in INT0 or INT1, and a free stack slot."),
  CLI: note("CLI / INTSB INT0,0 / INTSB INTF0,0 / MVTA INTF0", "Flags still rise; the interrupt is taken after the next SEI."),
  CWDT0: note("CWDT0 / CWDT1", WATCHDOG),
  CWDT1: note("CWDT0 / CWDT1", WATCHDOG),
  HALT: note("MVTA PA / MVAT PA / HALT", "Read each input port and write it back first: the chip wakes when a pin differs from what was written.", "Timers stop too, so only a pin can wake it.", SOUND_OFF),
  SLOW: note("INTSB INT0,0 / SLOW / NOP / MVTA INTF0", "The base timer runs about 14.3 times slower meanwhile.", SOUND_OFF),
  NOP: note("NOP"),
  CHNO: note("MVLA 2 / CHNO", "CHNM picks both the sound channel and the data pointer.", "An interrupt does not save it."),
  RBCH: note("MVLA 2 / CHNO / MVLA 0 / RBCH"),
  LDPR: note(`${TABLE} / RDN`, SHARED_SLOTS, "It takes all of RPT, so set the high nibbles too."),
  RBPR: note(`${TABLE} / RDNI / RBPR`, SHARED_SLOTS),
  RDN: note(`${TABLE} / RDN / RDN`, "Only bits 3-0 of the word go to A; ROD1 and ROD2 take the rest.", SHARED_SLOTS),
  RDNI: note(`${TABLE} / RDNI / RDNI`, "It moves the data pointer on, not RPT.", SHARED_SLOTS),
  PLAY: note(`${PLAYING} / SP / ${SKIPPED}`, USES_CHNM, "Nothing is heard until CHARC, PH, ENV and VOL are set too.", "A sound starts on a multiple of 16 words."),
  LDSEC: note(`${pointAt("beep")} / LDSEC / ${SPOIL_RPT} / RBNVPR`, USES_CHNM, "The tail plays only while DECMD0 enables it, and then repeats until STOP."),
  STOP: note(`${PLAYING} / STOP / SNP / ${SKIPPED}`, USES_CHNM, "The channel holds its last value, which can click."),
  LDPH: note(`${RPT_432} / LDPH`, USES_CHNM, "PH = rate * 8 * channels * 4096 / 2,000,000, so it depends on how many channels are active."),
  LDEN: note(`${RPT_432} / LDEN / ${SPOIL_RPT} / RBEN`, USES_CHNM, "ENV = 0 is silent."),
  RBEN: note(`${RPT_432} / LDEN / ${SPOIL_RPT} / RBEN`, USES_CHNM),
  RBVPR: note(`${PLAYING} / ${SPOIL_RPT} / RBVPR`, USES_CHNM),
  RBNVPR: note(`${pointAt("beep")} / LDSEC / ${SPOIL_RPT} / RBNVPR`, USES_CHNM),
  RBDA: note(`${MIXER_ON} / RBDA`, "The result is in RPT2, not in A. Silence is mid-scale, 8."),
  SP: note(`${PLAYING} / SP / ${SKIPPED}`, USES_CHNM, SKIP_COST),
  SNP: note(`SNP / ${SKIPPED}`, USES_CHNM, SKIP_COST),
  SNHP: note(`${PLAYING} / SNHP / ${SKIPPED}`, USES_CHNM, "It also skips while the tail plays."),
  SANP: note(`SANP / ${SKIPPED}`, SKIP_COST),
  LDSPRH: note(`${RPT_432} / LDSPRH / ${SPOIL_RPT} / RBSPRH`, "Both halves of SPR come from RPT[11:0]."),
  LDSPRL: note(`${RPT_432} / LDSPRL / ${SPOIL_RPT} / RBSPRL`, "Both halves of SPR come from RPT[11:0]."),
  RBSPRH: note(`${RPT_432} / LDSPRH / ${SPOIL_RPT} / RBSPRH`, "It is also spelled RDSPRH."),
  RBSPRL: note(`${RPT_432} / LDSPRL / ${SPOIL_RPT} / RBSPRL`, "It is also spelled RDSPRL."),
};

/** Examples that the notes on registers share. */
export const EXAMPLES = { TABLE, INTERRUPTED, MIXER_ON, RPT_432 };
