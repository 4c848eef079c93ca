import { writeWav } from "../../../compiler/sound/wav-writer.ts";
import type { CodeEntry, Example } from "../code-entry.ts";

/** Instructions, indented, as the whole of a program that starts at 0x400. */
function assembly(...lines: string[]): Example {
  const program = ["ORG 0", "JMP start", "ORG 0x400", "start:", ...lines];
  const laidOut = program.map((line) => (line.endsWith(":") ? line : `        ${line}`));
  return { source: ['#INCLUDE "NY6.h"', ...laidOut, ""].join("\n"), language: "assembly" };
}

const SELECTORS = ["Low0", "Low1", "Mid0", "Mid1"];
const pointAt = (label: string): string[] =>
  SELECTORS.flatMap((selector, nibble) => [`MVLA ${selector} ${label}`, `MVAM RPT${nibble}`]);

const readAcrossCall = (slot: number): Example =>
  assembly(`MVLA ${slot}`, "CHNO", "LDPR", "CALL work", "RDN", "HALT", "work:", "RET");
const readAt = (top: number): Example =>
  assembly("MVLA 15", "MVAM RPT4", `MVLA ${top}`, "MVAM RPT5", "LDPR", "RDN", "HALT");
const countDown = (...first: string[]): Example =>
  assembly(...first, "again:", "DECM 0x10", "SZNZ", "JMP again", "HALT");
const sendByte = (...first: string[]): Example =>
  assembly(...first, "MVLA SPIC_ON|SPIC_SELECT", "MVAT SPIC", "MVAT SPID1", "HALT");
const playFrom = (label: string): Example => ({
  ...assembly(...pointAt(label), "PLAY", "HALT", "ORGALIGN 16", "beep:", '#INCLUDATA "beep.wav"'),
  files: {
    "beep.wav": () =>
      writeWav(
        Int16Array.from({ length: 800 }, (_, at) => (at % 16) * 1024 - 8192),
        8000,
      ),
  },
});

const besideReceiver = (outputs: string): Example => ({
  source: `irReceiver(port.A.pin(0));\nport.A.setOutputs(${outputs});\n`,
});

export const EMULATOR_CODES: readonly CodeEntry[] = [
  {
    code: "stack-overflow",
    kind: "fault",
    title: "More than eight calls are under way",
    reason:
      "The stack has eight slots, and an interrupt takes one like a call. The chip would lose a " +
      "return address without a sign. Make the calls less deep, or use JMP where nothing has to " +
      "come back. The compiler proves that its own code fits.",
    wrong: assembly("INCM RPT0", "SCNZ", "CALL start", "HALT"),
    mended: assembly("INCM RPT0", "SCNZ", "JMP start", "HALT"),
  },
  {
    code: "stack-underflow",
    kind: "fault",
    title: "A return has nowhere to go",
    reason:
      "RET ran with no CALL before it, or IRET outside an interrupt. Mostly the program jumped to " +
      "a subroutine, or ran on into one from the code above it.",
    wrong: assembly("JMP work", "HALT", "work:", "RET"),
    mended: assembly("CALL work", "HALT", "work:", "RET"),
  },
  {
    code: "pointer-overwritten",
    kind: "fault",
    title: "The stack and a data pointer met in one slot",
    reason:
      "Data pointer n and the stack share slot n, and the stack fills from slot 7 down. Either a " +
      "call or an interrupt overwrote a pointer that was then used, or LDPR overwrote a return " +
      "address. Use a lower pointer, or load it again after the call.",
    wrong: readAcrossCall(7),
    mended: readAcrossCall(0),
  },
  {
    code: "missing-page",
    kind: "fault",
    title: "The RAM page does not exist",
    reason: "MPG takes three bits, but the chip has only pages 0 to 5.",
    wrong: assembly("MPG 6", "HALT"),
    mended: assembly("MPG 5", "HALT"),
  },
  {
    code: "missing-channel",
    kind: "fault",
    title: "The sound channel does not exist",
    reason:
      "CHNM chooses one of eight data pointers, but one of only six channels. After using pointer " +
      "6 or 7, choose a channel again with CHNO before any sound instruction.",
    wrong: assembly("MVLA 6", "CHNO", "STOP", "HALT"),
    mended: assembly("MVLA 5", "CHNO", "STOP", "HALT"),
  },
  {
    code: "not-code",
    kind: "fault",
    title: "The program ran into something that is not code",
    reason:
      "The chip would take the data or the empty ROM for instructions. The line named is the last " +
      "that ran. Look for a missing JMP or RET at the end of a routine, a wrong BANK before a " +
      "jump, an interrupt with no routine at 0x010, or code that ends in a HALT which wakes.",
    wrong: assembly("MVLA 1", "table:", "DW 0x123"),
    mended: assembly("MVLA 1", "sleep:", "HALT", "JMP sleep", "table:", "DW 0x123"),
  },
  {
    code: "outside-rom",
    kind: "fault",
    title: "A table was read past the end of the ROM",
    reason:
      "The data pointer is beyond this part's last word. LDPR takes all of RPT, so look for a " +
      "high nibble that still holds something else.",
    wrong: readAt(1),
    mended: readAt(0),
  },
  {
    code: "unknown-value",
    kind: "fault",
    title: "The program depends on something that was never written",
    reason:
      "RAM, A, the flags and the data pointers hold noise at power-on, so the toy would behave " +
      "differently from one chip to the next. The simulator follows each such bit through copies " +
      "and arithmetic, and stops only when one decides a branch, an address or an output. Write " +
      "the nibble first; before an add or a subtract, also set C.",
    wrong: countDown(),
    mended: countDown("MVLA 9", "MVAM 0x10"),
  },
  {
    code: "not-sound",
    kind: "fault",
    title: "A channel was pointed at something that is not a sound",
    reason:
      "A sound starts on a multiple of 16 words and runs to an end mark. Check all of RPT before " +
      "PLAY or LDSEC, and that DECMD1 gives the format that the sound was encoded in.",
    wrong: playFrom("start"),
    mended: playFrom("beep"),
  },
  {
    code: "spi-misuse",
    kind: "fault",
    title: "The SPI port was used when it could not work",
    reason:
      "The regulator (SPIV bit 1) feeds the flash, and must be on before a transfer or before " +
      "channel 0 plays from it. A byte takes 16 cycles, during which SPID must be left alone. " +
      "The NY6A has no SPI port.",
    wrong: sendByte(),
    mended: sendByte("MVLA SPIV_REGULATOR", "MVAT SPIV"),
  },
  {
    code: "output-shorted",
    kind: "warning",
    title: "An output pin is held at the other level",
    reason:
      "The chip drives the pin one way while a button, a switch, another device or, through a " +
      "key, another output holds it the other way. That is a short circuit: it drains the battery " +
      "and may harm the pin. Make the pin an input while something else drives it. On a line that " +
      "several devices share, each only pulls low, and lets go for high: the program with " +
      "`input()`, a test by driving `z`. The run goes on, and the pin shows the chip's level.",
    wrong: besideReceiver("0b0011"),
    mended: besideReceiver("0b0010"),
  },
];
