import fc from "fast-check";
import { expect, test } from "vitest";
import { decode } from "../../chip/encoding.ts";
import { defaultMaskOptions } from "../../chip/mask-options.ts";
import { findPart } from "../../chip/parts.ts";
import { romChecksum } from "../../chip/rom-file.ts";
import { assembleStatements } from "../../compiler/assembler/assemble.ts";
import { disassemble } from "../../compiler/assembler/disassemble.ts";
import { parseInlineAssembly, placeholderIndex } from "../../compiler/assembler/inline.ts";
import { printListing } from "../../compiler/assembler/listing.ts";
import { SymbolNames } from "../../compiler/assembler/names.ts";
import { PRECEDENCE } from "../../compiler/assembler/operators.ts";
import { printAssembly } from "../../compiler/assembler/print.ts";
import { SELECTORS, symbol } from "../../compiler/assembler/statement.ts";
import { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile } from "../../lang/source.ts";
import { assembleText } from "../support/assemble.ts";

const RUNS = { seed: 6, numRuns: 150 };
const START = [{ kind: "header" }, { kind: "org", address: 0x400 }];
const assemble = (statements) => assembleStatements(statements, new Diagnostics());
const expectSameRom = (statements, { rom }) =>
  expect(romChecksum(assembleText(printAssembly(statements)).rom)).toBe(romChecksum(rom));

test("any text, as a name, a comment or a file name, stays text", () => {
  const awkward = fc.constantFrom(
    "nop",
    "Low",
    "PA",
    "end",
    "ny6: chip=NY6A",
    "a\nHALT",
    "a\rHALT",
    "门铃",
    "1",
    "",
    '";\\',
    "a\u00a0b",
  );
  const text = fc.oneof(awkward, fc.string({ unit: "binary" }));
  const property = fc.property(fc.array(text, { minLength: 1 }), (texts) => {
    const names = new SymbolNames();
    const flash = { name: texts[0], checksum: 5 };
    const statements = [
      { kind: "target", part: findPart("NY6B"), options: defaultMaskOptions(), flash },
      ...START,
      ...texts.flatMap((comment) => {
        const name = names.unique(comment);
        return [
          { kind: "comment", comment },
          { kind: "label", name, comment },
          { kind: "instruction", mnemonic: "JMP", operands: [symbol(name)], comment },
          { kind: "words", words: Uint16Array.of(1, 1023), soundFile: comment, comment },
        ];
      }),
    ];
    expectSameRom(statements, assemble(statements));
  });
  fc.assert(property, RUNS);
});

test("a printed expression keeps its value", () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: -20, max: 40 }),
      fc.record({
        kind: fc.constant("unary"),
        operator: fc.constantFrom("-", "~", "!", ...Object.keys(SELECTORS)),
        operand: tie("expression"),
      }),
      fc.record({
        kind: fc.constant("binary"),
        operator: fc.constantFrom(...Object.keys(PRECEDENCE)),
        left: tie("expression"),
        right: tie("expression"),
      }),
    ),
  }));
  const property = fc.property(expression, (value) => {
    const statements = [{ kind: "equ", name: "x", value }];
    const direct = assemble(statements);
    fc.pre(direct !== undefined);
    expect(assembleText(printAssembly(statements)).symbols).toEqual(direct.symbols);
  });
  fc.assert(property, { ...RUNS, numRuns: 1000 });
});

test("the disassembly of every instruction, and of data, assembles to the same ROM", () => {
  const instructions = Array.from({ length: 1014 }, (_, first) => decode(first, first)).map(
    ({ instruction: { mnemonic }, operands }) => ({ kind: "instruction", mnemonic, operands }),
  );
  const data = { kind: "words", words: Uint16Array.from({ length: 3000 }, (_, i) => i & 1023) };
  for (const name of ["NY6A", "NY6C"]) {
    const target = {
      kind: "target",
      part: findPart(name),
      options: { ...defaultMaskOptions(), keepRam: true },
    };
    const bankThenJump = [
      { kind: "instruction", mnemonic: "BANK", operands: [3] },
      instructions[0x241],
    ];
    const assembly = assemble([target, ...START, ...instructions, data, ...bankThenJump]);
    expectSameRom(disassemble(assembly.rom), assembly);
  }
});

test("disassembly names registers and jump targets, and takes names from debug information", () => {
  const { rom, debugInfo } = assembleText(
    "#INCLUDE NY6.h\nCALL blink\nORG 0x400\nblink: MVAT PB\nMVAM RPT1\nRET",
  );
  expect(printAssembly(disassemble(rom))).toMatch(
    /CALL +sub_0400[^]*sub_0400:\n +MVAT +PB[^]*MVAM +RPT1/,
  );
  expect(printAssembly(disassemble(rom, debugInfo))).toMatch(/CALL +blink/);
});

test("a full ROM of sound prints and assembles again", () => {
  const words = Uint16Array.from({ length: 1728 * 1024 - 0x400 }, (_, i) => (i * 7) & 1023);
  const statements = [...START, { kind: "words", words, soundFile: "story.wav" }];
  const again = assembleText(printAssembly(statements));
  expect(romChecksum(again.rom)).toBe(romChecksum(assemble(statements).rom));
  expect(again.debugInfo.regions).toEqual([
    { kind: "sound", name: "story.wav", address: 0x400, words: words.length },
  ]);
});

test("the listing shows addresses, words, macro expansions and symbols", () => {
  const assembly = assembleText(
    "put MACRO v\n  MVLA v\n  ENDM\n  ORG 0x400\ngo: put 5 ; five\n  JMP go",
  );
  const listing = printListing(assembly, assembly.listing);
  expect(listing).toMatch(
    /^000400 +5 +go: put 5 ; five\n000400 +355 +\+ +MVLA 5\n000401 +241 000 +6 +JMP go$/m,
  );
  expect(listing).toMatch(/0x000400 +go/);
  expect(printListing(assembly)).toMatch(/^000401 +241 000 +4 +JMP +go$/m);
});

test("inline assembly has placeholders, and reports at its own lines", () => {
  const file = new SourceFile("main.ny6.ts", "asm`\n  again: MVMA ${x}+1\n  ORG 5\n  JMP again`\n");
  const diagnostics = new Diagnostics();
  const span = { file, start: 0, end: file.text.length - 1 };
  const [label, load, jump] = parseInlineAssembly(
    ["\n  again: MVMA ", "+1\n  ORG 5\n  JMP again"],
    span,
    diagnostics,
  );
  expect([label.name, placeholderIndex(load.operands[0].left.name)]).toEqual(["again", 0]);
  expect(placeholderIndex(jump.operands[0].name)).toBeUndefined();
  expect(diagnostics.all.map((each) => file.position(each.span.start).line)).toEqual([3]);
});
