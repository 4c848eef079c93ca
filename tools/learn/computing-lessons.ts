// The chip in assembly: how it computes, and where it keeps things.

import { RAM_START } from "../../chip/parts.ts";
import { assemblyProgram } from "./assembly-starter.ts";
import type { Bench } from "./bench.ts";
import type { Lesson } from "./lesson.ts";

/** The numbers in a file that the check made. */
function numbersIn({ files }: Bench, name: string, after: string): number[] {
  return Array.from(`${files[name]}`.matchAll(new RegExp(`${after} +(\\d+)`, "g")), ([, digits]) =>
    Number(digits),
  );
}

const carry: Lesson = {
  id: "carry",
  title: "The accumulator and the carry",
  language: "assembly",
  text: `Now the chip itself. All its work goes through one 4-bit register, the accumulator A.

    MVTA  PA      ; A = port A
    MVAM  0x08    ; RAM nibble 0x08 = A
    MVLA  9       ; A = 9
    CLRC          ; C = 0
    ADDM  0x08    ; A = A + nibble + C
                  ; C = the fifth bit
    MVAT  PE      ; port E = A

Every addition takes the carry C in and gives it out. So clear it first, then add wider numbers a nibble at a time, lowest first. Moves leave C alone.

\`SUBM\` takes the nibble from A in the same way, with a trap: there C = 1 means "no borrow", so a subtraction starts with \`SETC\`.

To have any instruction explained, point at it in the playground, or type \`ny6 explain SUBM\` in a terminal.`,
  task: "Ports B:A hold one byte and D:C another, high nibble first. Put the first minus the second on ports F:E.",
  starter: assemblyProgram(`        MVTA    PC
        MVAM    0x08
        MVTA    PA
        CLRC
        ADDM    0x08
        MVAT    PE`),
  hints: [
    "Start with `SETC`, and use `SUBM` in place of `ADDM`.",
    "Then do the same for D and B, without touching C: it carries the borrow from the low nibble.",
  ],
  check(bench) {
    const { dice } = bench;
    const pairs = [[0x31, 0x12], [0x75, 0x23], ...[0, 1, 2, 3].map(() => dice.list(2, 0, 255))];
    for (const [x, y] of pairs)
      bench
        .run({ ms: 5, drive: { A: x & 15, B: x >> 4, C: y & 15, D: y >> 4 } })
        .expectOutput("FE", (x - y) & 255);
  },
};

const loops: Lesson = {
  id: "loops",
  title: "Skips and loops",
  language: "assembly",
  text: `The NY6 has no conditional jump. It has skips: if their condition holds, the next instruction is passed over. A skip before a \`JMP\` makes a branch.

    Again:  DECM  0x08    ; one less; C = 0 if it was 0 already
            SCEZ          ; skip if C = 0
            JMP   Again

\`SCNZ\` skips if C = 1, \`SZNZ\` if the last result was zero, and \`SAEL 5\`, \`SALT 5\` and \`SAGT 5\` if A is equal to, less than or greater than 5.

A skipped instruction still takes its time: it only does nothing.`,
  task: "Pulse pin E0 high and low as many times as the number on port A, which may be 0.",
  starter: assemblyProgram(`        MVLA    1
        MVAT    PE
        MVLA    0
        MVAT    PE`),
  hints: [
    "Keep the count in RAM, and test before each pulse, so that 0 gives none.",
    "At the top of the loop: `DECM 0x08`, `SCNZ`, `JMP Done`. At the bottom, jump back.",
  ],
  check(bench) {
    for (const count of [bench.dice.between(2, 7), bench.dice.between(8, 14), 0, 15]) {
      const trial = bench.run({ ms: 5, drive: { A: count } });
      const pulses = trial.changes("E0").length / 2;
      if (pulses !== count) trial.fail(`${count} pulses on E0`, `there were ${pulses}`);
    }
  },
};

const pages: Lesson = {
  id: "pages",
  title: "Pages, and arrays through XMD",
  language: "assembly",
  text: `An instruction has room for only 6 bits of address, so the RAM is six pages of 56 nibbles, 0x08 to 0x3F. \`MPG 4\` chooses page 4 for all that follows.

Addresses 0 to 7 are the same on every page. They hold the pointer RPT, a nibble at a time. The register XMD0 is a window on the nibble that RPT1:RPT0 points at:

    MVLA  2
    MVAM  RPT1
    MVLA  5
    MVAM  RPT0
    MVTA  XMD0    ; A = nibble 0x25 of this page

That is how an array is indexed. \`INCM RPT0\` steps to the next element, and sets C after the sixteenth.`,
  task: "Fill 0x10 to 0x1F of page 2 with numbers that count up from the one on port A, wrapping after 15.",
  starter: assemblyProgram(`        MVTA    PA
        MVAM    0x10`),
  hints: [
    "Choose the page, set RPT1 to 1 and RPT0 to 0, and store with `MVAT XMD0`.",
    "In the loop: `MVAT XMD0`, `INCA`, `INCM RPT0`, `SCNZ`, and jump back.",
  ],
  check(bench) {
    for (const first of [bench.dice.between(1, 7), bench.dice.between(8, 15)]) {
      const trial = bench.run({ ms: 5, drive: { A: first } });
      const wanted = Array.from({ length: 16 }, (_, at) => ((first + at) & 15).toString(16)).join(
        "",
      );
      const found = trial.report.ram[2].slice(0x10 - RAM_START, 0x20 - RAM_START).toLowerCase();
      if (found !== wanted)
        trial.fail(`the hex digits ${wanted} on page 2`, `they were ${found} (x: never written)`);
    }
  },
};

const tables: Lesson = {
  id: "tables",
  title: "Tables and data pointers",
  language: "assembly",
  text: `Constants belong in ROM, whose words have 10 bits. Reading one takes a data pointer. \`CHNO\` chooses one of eight by A, and \`LDPR\` loads it from RPT:

    MVLA  Mid0(Table)   ; bits 11-8 of an address
    MVAM  RPT2          ; RPT1 is Low1, RPT0 is Low0
    LDPR
    RDN                 ; A = bits 3-0, ROD1 = bits 7-4

\`RDNI\` reads and then steps the pointer on. At reset, RPT is 0 and pointer 0 is chosen.

Adding an index to an address is slow, so put a table on a multiple of 16: then the index is simply RPT0.`,
  task: "`Table` has 16 bytes, and starts on a multiple of 16. Put the one that port A numbers on ports F:E. The check fills it with other numbers.",
  starter: assemblyProgram(
    `        MVLA    Mid0(Table)
        MVAM    RPT2
        LDPR
        RDN
        MVAT    PE`,
    `#INCLUDE "table.inc"`,
  ),
  hints: [
    "RPT1 needs `Low1(Table)`, and RPT0 the number on port A.",
    "After `RDN`, fetch the high nibble with `MVMA ROD1`.",
  ],
  files: (dice) => ({
    "table.inc": `        ORG     0x530\nTable:\n${dice
      .list(16, 16, 255)
      .map((byte) => `        DW      ${byte}\n`)
      .join("")}`,
  }),
  check(bench) {
    const table = numbersIn(bench, "table.inc", "DW");
    for (const index of [0, 15, ...bench.dice.list(3, 1, 14)])
      bench.run({ ms: 5, drive: { A: index } }).expectOutput("FE", table[index]);
  },
};

const banks: Lesson = {
  id: "banks",
  title: "The stack and banks",
  language: "assembly",
  text: `\`CALL\` pushes the address to come back to, and \`RET\` pops it. There are eight slots, and they are the same eight that serve as data pointers: calls fill them from slot 7 down.

\`JMP\` and \`CALL\` carry 16 bits of address, enough for one bank of 64K words. The rest comes from the BANK register:

    BANK  2
    CALL  Far     ; a routine in bank 2

\`RET\` finds its way home, but leaves BANK as it is. Forget that, and your next \`JMP\` lands in the wrong bank. The compiler keeps track of this for you.`,
  task: "`Scramble`, in bank 1, changes A in a way that the check chooses. Put port A through it twice, and the result on port E.",
  starter: assemblyProgram(
    `        MVTA    PA
        MVAT    PE`,
    `#INCLUDE "scramble.inc"`,
  ),
  hints: ["One `BANK 1` serves both calls.", "`JMP Done` needs bank 0 again."],
  files: (dice) => ({
    "scramble.inc": `        ORG     0x10000\nScramble:\n        RLA\n        XORL    ${dice.between(1, 14)}\n        RET\n`,
  }),
  check(bench) {
    const [key] = numbersIn(bench, "scramble.inc", "XORL");
    const scramble = (value: number): number => (((value << 1) | (value >> 3)) & 15) ^ key;
    for (const value of [0, 1, ...bench.dice.list(3, 2, 15)])
      bench.run({ ms: 5, drive: { A: value } }).expectOutput("E", scramble(scramble(value)));
  },
};

export const COMPUTING_LESSONS: readonly Lesson[] = [carry, loops, pages, tables, banks];
