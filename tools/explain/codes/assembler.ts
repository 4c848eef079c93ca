import type { CodeEntry, Example } from "../code-entry.ts";

/** A whole program around `body`. */
const program = (body: string, before: string = ""): Example => ({
  language: "assembly",
  source: `#INCLUDE "NY6.h"\n${before}        ORG 0\n        JMP start\n        ORG 0x400\nstart:\n${body}\nsleep:  HALT\n        JMP sleep\n`,
});

export const ASSEMBLER_CODES: readonly CodeEntry[] = [
  {
    code: "assembly-syntax",
    kind: "error",
    title: "A line of assembly cannot be read",
    reason:
      "A line holds labels that end in a colon, then one instruction, directive or macro call with its operands, then a comment after a semicolon. Each IF, FOR, SWITCH and MACRO ends in the file where it starts.",
    wrong: program("        INTSB INT0"),
    mended: program("        INTSB INT0,2"),
  },
  {
    code: "bad-value",
    kind: "error",
    title: "A value is out of range, or cannot be worked out",
    reason:
      "An operand has only a few bits: 4 for a literal, 6 for a RAM address, 10 for a DW. The assembler never drops the rest silently; a selector such as Low0 or Low1 takes the part that you mean.",
    wrong: program("        MVLA 0x25"),
    mended: program("        MVLA Low0(0x25)"),
  },
  {
    code: "bad-placement",
    kind: "error",
    title: "Words are placed where they cannot go",
    reason:
      "Addresses 0x01F to 0x3FF are reserved, no address holds two words, code must lie where the part can run it, and a sound starts on a multiple of 16 words.",
    wrong: program("        ORG 0x100"),
    mended: program("        ORG 0x400"),
  },
  {
    code: "bad-setting",
    kind: "error",
    title: "A ;ny6: comment has a wrong setting",
    reason:
      "The vendor's dialect cannot name the part, the mask options or a sound's codec, so those go in comments that start with ;ny6: and hold key=value pairs.",
    wrong: program("        NOP", ";ny6: watchdog=never\n"),
    mended: program("        NOP", ";ny6: watchdog=off\n"),
  },
  {
    code: "assembly-limit",
    kind: "error",
    title: "The program expands or nests too far",
    reason:
      "Macros, loops and includes have limits far above real use, so that one that never ends is stopped at once.",
    wrong: program(
      "        pad 3",
      "pad     MACRO n\n        NOP\n        pad n-1\n        ENDM\n",
    ),
    mended: program(
      "        pad 3",
      "pad     MACRO n\n        IF n > 0\n        NOP\n        pad n-1\n        ENDIF\n        ENDM\n",
    ),
  },
  {
    code: "assembly-message",
    kind: "error",
    title: "The program's own ERROR or MESSG line was reached",
    reason:
      "ERROR stops the build with the text that follows it, and MESSG shows its text as a warning. The IF around the line says why it was reached.",
    wrong: program(
      '        IF keys > 4\n        ERROR "There are too many keys."\n        ENDIF',
      "keys    EQU 6\n",
    ),
    mended: program(
      '        IF keys > 4\n        ERROR "There are too many keys."\n        ENDIF',
      "keys    EQU 4\n",
    ),
  },
  {
    code: "suspect-operand",
    kind: "warning",
    title: "An operand assembles, but is unlikely to do what was meant",
    reason:
      "System registers and RAM share the same small numbers, so MVAM PB writes RAM at 0x16, not the port. JMP and CALL carry only 16 address bits, and reach another bank only after BANK.",
    wrong: program("        MVLA 1\n        MVAM PB"),
    mended: program("        MVLA 1\n        MVAT PB"),
  },
  {
    code: "misspelt-directive",
    kind: "warning",
    title: "A line looks like a directive, and is none",
    reason:
      "The lines of a branch that is not chosen are passed over unread, and a word with a colon is " +
      "a label. So a misspelt `ELIF`, `ELSE`, `CASE` or `DEFAULT` gives no error, and another " +
      "stretch is assembled than was meant. If the line is only a remark, put `;` before it.",
    wrong: { source: "IF 0\nELSIF 1\n  NOP\nENDIF\n  HALT\n", language: "assembly" },
    mended: { source: "IF 0\nELIF 1\n  NOP\nENDIF\n  HALT\n", language: "assembly" },
  },
];
