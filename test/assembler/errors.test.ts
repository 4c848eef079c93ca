import { expect, test } from "vitest";
import { tryAssemble } from "../support/assemble.ts";

const lineOf = (span) => span.file.position(span.start).line;

/** Each `;! pattern` comment expects one diagnostic on its line, and there are no others. */
function check(text, files) {
  const found = tryAssemble(text, files).diagnostics.map(({ span, message, help }) => [
    lineOf(span),
    `${message} ${help}`,
  ]);
  const expected = text.split("\n").flatMap((line, index) => {
    const pattern = line.split(";! ")[1];
    return pattern ? [[index + 1, expect.stringMatching(new RegExp(pattern))]] : [];
  });
  expect(found).toEqual(expected);
}

test("every error of a file is reported, in order", () =>
  check(`#INCLUDE "NY6.h"
  ORG 0x400
start:
  MVLA 16        ;! 16 is out of range.*-16 to 15
  MVAM 0x40      ;! out of range for the RAM address
  MVAT 0x20      ;! system register
  INTSB 4,0      ;! interrupt register
  DW 0x400       ;! 10-bit
  JMP 0x80000    ;! out of range for the address
  JMP strat      ;! Did you mean .start.
  MVLAA 1        ;! Did you mean .MVLA.
  NOP 1          ;! no operand
  MVLA           ;! one operand
  MVLA FFH       ;! 0FFH
  MVLA 12G       ;! not a number
  MVLA (1        ;! ends where .\\).
  MVLA 1/0       ;! zero
  MVLA 1 // one  ;! does not start a comment
  INTSB 1，2     ;! full-width
  #INCLUDE “a”   ;! curly quote
again NOP        ;! ends in a colon
START:           ;! already defined at main.asm:3
VOL EQU 1        ;! register's name
self EQU self+1  ;! in terms of itself
  MVAM PB        ;! system register.*MVAT
  JMP 0x10400    ;! BANK 1
  ENDIF          ;! no IF
  LOCAL x        ;! inside a macro
  ERROR it's bad ;! ^it's bad
  IF 1           ;! no ENDIF`));

test("words go only where the part has room for them", () =>
  check(`;ny6: chip=NY6B035A
  ORG 0x1E
  JMP 0       ;! 0x01F is in the reserved area
  NOP
  ORG 0x400
  JMP 0
  ORG 0x401
  NOP         ;! overlaps address 0x401.*main.asm:6
  ORG 0x10000
  DW 1
  NOP         ;! runs code only below 0x10000
  ORG 0x16000
  DW 1        ;! past the ROM
  ORG -1      ;! out of range
  ORGALIGN 0  ;! out of range`));

test("files and settings that cannot be used are named, with the cause", () =>
  check(
    `#INCLUDE "macro.inc"   ;! Cannot find macro.inc.*macros.inc
#INCLUDATA "voice.V6X"      ;! vendor's encoder.*closed.*WAV
#INCLUDATA "renamed.wav"    ;! vendor's encoder
  MVAT PB                   ;! #INCLUDE "NY6.h"
;ny6: chip=NY7              ;! no part called NY7
;ny6: pull=strong           ;! for one pin`,
    { "macros.inc": "", "renamed.wav": "RIFF\0\0\0\0NQST" },
  ));

test("an error inside macros and includes shows how it was reached", () => {
  const files = {
    "a.inc": "inner MACRO v\n MVLA v\n ENDM\nouter MACRO v\n inner v*2\n ENDM\n outer 8",
  };
  const [{ span, notes }] = tryAssemble("\n#INCLUDE a.inc", files).diagnostics;
  const places = [span, ...notes.map((note) => note.span)].map(
    (place) => `${place.file.path}:${lineOf(place)}`,
  );
  expect(places).toEqual(["a.inc:2", "a.inc:5", "a.inc:7", "main.asm:2"]);
  expect(notes[0].message).toMatch(/macro `inner`/);
});

const doubling = (line) => Array.from({ length: 40 }, (_, i) => line(i)).join("\n");

test.each([
  ["a macro that calls itself", "m MACRO\nm\nm\nENDM\nm", /nested over 100/],
  ["an include cycle", "#INCLUDE main.asm\n#INCLUDE main.asm", /cycle/],
  ["an endless FOR", "FOR i=0 TO 0xFFFFFFFFFF\nENDFOR", /expands to over/],
  ["an argument that doubles", "m MACRO a\nm a+a\nENDM\nm 1", /line expands/],
  [
    "#DEFINEs that double",
    `${doubling((i) => `#DEFINE d${i} d${i + 1} d${i + 1}`)}\nDW d0`,
    /expands/,
  ],
  [
    "macros that double",
    `${doubling((i) => `m${i} MACRO\nm${i + 1}\nm${i + 1}\nENDM`)}\nm40 MACRO\nENDM\nm0`,
    /macro calls/,
  ],
  ["deep brackets", `DW ${"(".repeat(1000)}1${")".repeat(1000)}`, /nested/],
  ["a flood of errors", "what\n".repeat(2000), /Stopped after 1000/],
  ["deep blocks", "IF 1\n".repeat(5000), /nested/],
  [
    "a long chain of EQUs",
    Array.from({ length: 5000 }, (_, i) => `a${i} EQU a${i + 1}`).join("\n"),
    /nested/,
  ],
  ["an IF that undoes itself", "IF after == 0\nNOP\nENDIF\nafter:", /does not settle/],
])("%s is refused", (_name, text, pattern) => {
  const { assembly, diagnostics } = tryAssemble(text);
  expect(assembly).toBeUndefined();
  expect(diagnostics.map(({ message }) => message)).toContainEqual(expect.stringMatching(pattern));
});
