import { expect, test } from "vitest";
import { assembleText, tryAssemble } from "../support/assemble.ts";

const textOf = (lines) => `ORG 0x400\n${lines.replaceAll(" / ", "\n")}\n`;
const words = (lines, files) => [...assembleText(textOf(lines), files).rom.words.subarray(0x400)];
const reports = (lines) =>
  tryAssemble(textOf(lines)).diagnostics.map(({ code, message }) => `${code}: ${message}`);

test.each([
  ["#if 0 / DW 1 / #elif 0 / DW 2 / #elif 1 / DW 3 / #elif 1 / DW 4 / #else / DW 5 / #endif", [3]],
  ["IF 1 / DW 1 / ELIF missing / DW 2 / ENDIF", [1]],
  ["IFDEF missing / DW 1 / ELIF 0 / DW 2 / ELSE / DW 3 / ENDIF", [3]],
  ["#DEFINE N 1 / DW N / #UNDEFINE N / N EQU 2 / DW N", [1, 2]],
  ["CONSTANT a=b+1, b=4 / DW a, b", [5, 4]],
  [
    "CBLOCK 8 / a, b:2 / IF 0 / x / ENDIF / c / ENDC / CBLOCK / d / ENDC / DW a,b,c,d",
    [8, 9, 11, 12],
  ],
  ["n=1 / WHILE n<9 / DW n / n=n*step / ENDW / step EQU 2", [1, 2, 4, 8]],
  ["n=1 / WHILE 1 / DW n / IF n==2 / BREAK / ENDIF / n=n+1 / ENDW", [1, 2]],
  ["n=7 / REPEAT / DW n / n=n+1 / UNTIL n>0 / REPEAT / DW n / n=n+1 / UNTIL n==10", [7, 8, 9]],
  [
    "m MACRO / FOR i=1 TO 5 / SWITCH i / CASE 3 / EXITM / ENDSW / DW i / ENDFOR / ENDM / m / DW 9",
    [1, 2, 9],
  ],
  [
    "RADIX HEX / DW 10, 1F, D'10', 10H / RADIX 8 / DW 10 / RADIX DEC / DW 10",
    [16, 31, 10, 16, 8, 10],
  ],
  ["LIST c=on, r=hex / DW 10", [16]],
  ["IFDEF __processor__ / DW 1 / ENDIF", [1]],
])("%s", (lines, expected) => {
  expect(reports(lines)).toEqual([]);
  expect(words(lines)).toEqual(expected);
});

test("LIST chooses the part", () => {
  expect(assembleText("LIST p=NY6B035A,c=on\nHALT").rom.part.name).toBe("NY6B035A");
});

test.each([
  ["while 1 / list 2 / while MACRO n / DW n / ENDM / list MACRO n / DW n / ENDM", [1, 2]],
  ['repeat 3 / #INCLUDE "own.inc" / repeat 4', [3, 4]],
  ["#DEFINE N 5 / list EQU N / title: DW list / until = 6 / DW until", [5, 6]],
  ["m MACRO repeat / repeat 7 / ENDM / m DW", [7]],
])("a program keeps its own use of a word: %s", (lines, expected) => {
  expect(words(lines, { "own.inc": "repeat MACRO n\nDW n\nENDM\n" })).toEqual(expected);
});

test.each([
  ["IF 0 / ELSE / ELIF 1 / ENDIF", /after its block's ELSE/],
  ["WHILE 1 / NOP", /has no ENDW/],
  ["WHILE 1 / ENDW", /assembly-limit/],
  ["REPEAT 3 / UNTIL 1", /takes no count/],
  ["EXITM", /inside a macro/],
  ["RADIX HEX / DW 11b", /digit or give the base/],
  ["a EQU 1 / #UNDEFINE a", /stays defined/],
  ["LIST p=NY4B018B", /no part called NY4B018B/],
  ["DW __PROCESSOR__", /is not known/],
  ["IF 1 / #elsif 1 / ENDIF", /^unknown-name/],
])("%s is reported", (lines, message) => {
  expect(reports(lines)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ...[
    "#elsif 1",
    "elseif 1",
    "elifdef X",
    "esle",
    ".else",
    "＃else",
    "ｅｌｓｅ",
    "else:",
    "#other",
  ].map((line) => `IF 0 / ${line} / NOP / ENDIF`),
  "IF 1 / NOP / else: / NOP / ENDIF",
  "SWITCH 2 / CASE 1 / BREAK / CAES 2 / NOP / ENDSW",
  "SWITCH 2 / CASE 1 / BREAK / defualt: / NOP / ENDSW",
])("a misspelt directive is named: %s", (lines) => {
  expect(reports(lines)).toEqual([expect.stringMatching(/^misspelt-directive/)]);
});

test.each([
  "IF 0 / this old code needs work / other_macro 1 / ENDIF",
  "IF 0 / cast 1 / ENDIF / cast MACRO n / ENDM",
  "IF 1 / JMP else1 / else1: NOP / ENDIF",
])("other text is left in peace: %s", (lines) => expect(reports(lines)).toEqual([]));
