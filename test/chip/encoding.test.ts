import { expect, test } from "vitest";
import { decode, encode } from "../../chip/encoding.ts";
import { FACTS } from "../../chip/facts.ts";
import { headerText } from "../../chip/header.ts";
import { findInstruction, INSTRUCTIONS } from "../../chip/instructions.ts";
import { findPart, parsePin, parsePort, pinName } from "../../chip/parts.ts";
import { SYSTEM_REGISTERS } from "../../chip/registers.ts";
import { UNPROGRAMMED_WORD } from "../../chip/rom.ts";
import { assembleText } from "../support/assemble.ts";

test("1,014 of the 1,024 codes are instructions, and each encodes back to itself", () => {
  let used = 0;
  for (let first = 0; first < 1024; first++) {
    const decoded = decode(first, 0x2a5);
    if (!decoded) continue;
    used++;
    const { mnemonic, words } = decoded.instruction;
    expect(encode(mnemonic, decoded.operands)).toEqual([first, 0x2a5].slice(0, words));
  }
  expect(used).toBe(1014);
  expect(decode(UNPROGRAMMED_WORD)).toBeUndefined();
});

test("no two instructions share a code", () => {
  for (const { mnemonic } of Object.values(INSTRUCTIONS))
    for (const operand of [0, -1])
      expect(decode(...encode(mnemonic, [operand, operand])).instruction.mnemonic).toBe(mnemonic);
});

test("instructions and parts are found in any spelling", () => {
  expect(findInstruction("rdsprh").mnemonic).toBe("RBSPRH");
  expect(findInstruction("constructor")).toBeUndefined();
  expect(findPart("ny6b035a").romWords).toBe(88 * 1024);
});

test("pins are read as people type them", () => {
  expect(["A0", "pa0", "PB.1", " f3 ", "port.C2"].map((text) => pinName(parsePin(text)))).toEqual([
    "A0",
    "A0",
    "B1",
    "F3",
    "C2",
  ]);
  expect(["A4", "G0", "A", ""].map(parsePin)).toEqual([undefined, undefined, undefined, undefined]);
  expect(["a", "PF", "G"].map(parsePort)).toEqual([0, 5, undefined]);
});

test("the text of NY6.h assembles, and agrees with the built-in header", () => {
  const { symbols } = assembleText(`#INCLUDE "NY6.h"\n${headerText()}`);
  expect(SYSTEM_REGISTERS.map(({ name }) => symbols.get(name))).toEqual([...Array(32).keys()]);
});

test("every documented fact has its page, and every fact its own id", () => {
  const graded = [...FACTS, ...Object.values(INSTRUCTIONS).map(({ evidence }) => evidence)];
  expect(graded.filter(({ grade, pages }) => grade === "D" && pages.length === 0)).toEqual([]);
  expect(new Set(FACTS.map(({ id }) => id)).size).toBe(FACTS.length);
});
