// Each source line with the instructions that it became, and why they are there.

import { INSTRUCTIONS } from "../../chip/instructions.ts";
import { hex } from "../../chip/hex.ts";
import type { Assembly } from "../../compiler/assembler/assemble.ts";
import { printExpression } from "../../compiler/assembler/print.ts";
import { objectOf, userOrigin } from "../../compiler/link/code.ts";
import type { Linked, PlacedInstruction, RamEntry } from "../../compiler/link/linked.ts";
import { describeVariable, formatRamPlace } from "../../compiler/link/map-text.ts";
import { append } from "../../compiler/lists-by-key.ts";
import type { RamObject } from "../../compiler/machine/machine.ts";
import { columns, counted, joinSections, printable } from "../../lang/plain-text.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import { type InstructionStatement, reasonFor } from "./reasons.ts";

export interface ExplainedInstruction {
  address: number;
  /** The last label at this address. */
  label?: string;
  text: string;
  words: number;
  cycles: number;
  reason: string;
}

export interface ExplainedVariable {
  /** Such as "score: u8 in addPoint". */
  name: string;
  /** Such as "page 0: 0x08-0x09". */
  place: string;
  isOverlaid: boolean;
}

export interface ExplainedLine {
  file: string;
  line: number;
  source: string;
  words: number;
  /** With each instruction counted once, whether it runs in a loop or not at all. */
  cycles: number;
  instructions: ExplainedInstruction[];
  /** Those that it declares or touches. */
  variables: ExplainedVariable[];
}

export interface ProgramExplanation {
  /** The lines of the user's files that made code or declare a variable, in order. */
  lines: ExplainedLine[];
  /** The library's code that belongs to no one line, by function. */
  library: { name: string; words: number }[];
}

type Program = Pick<Assembly, "statements" | "addresses">;

/** For a compiled program, pass its `Linked`; for assembly, its statements are all that is known. */
export function explainProgram(program: Program | Linked): ProgramExplanation {
  const linked = "map" in program ? program : undefined;
  const placed = new Map<number, PlacedInstruction>(
    linked?.instructions.map((instruction) => [instruction.statement, instruction]),
  );
  const lines = new Lines();
  const entriesOf = new Map<RamObject, RamEntry[]>();
  for (const entry of linked?.map.ram ?? []) {
    const { span } = entry.declaration;
    for (const object of entry.objects) append(entriesOf, object, entry);
    if (!span.file.isLibrary) lines.addVariable(span, entry);
  }

  const library = new Map<string, number>();
  let label: string | undefined;
  program.statements.forEach((statement, at) => {
    if (statement.kind === "label") label = statement.name;
    if (statement.kind === "org") label = undefined;
    if (statement.kind !== "instruction") return;
    const { origin, source, fn } = placed.get(at) ?? {};
    const span = origin
      ? userOrigin(origin).span
      : (statement.notes?.at(-1)?.span ?? statement.span)!;
    const { words, cycles } = INSTRUCTIONS[statement.mnemonic];
    if (fn && span.file.isLibrary) library.set(fn.name, (library.get(fn.name) ?? 0) + words);
    else {
      const reason = reasonFor(statement, program.statements[at + 1], source);
      const address = program.addresses[at];
      lines.addInstruction(span, {
        address,
        label,
        text: textOf(statement),
        words,
        cycles,
        reason,
      });
      const object = source && objectOf(source);
      for (const entry of (object && entriesOf.get(object)) ?? []) lines.addVariable(span, entry);
    }
    label = undefined;
  });
  return {
    lines: lines.inOrder(),
    library: [...library].map(([name, words]) => ({ name, words })),
  };
}

class Lines {
  private readonly files = new Map<SourceFile, Map<number, ExplainedLine>>();
  private readonly listed = new Map<ExplainedLine, Set<RamEntry>>();

  addInstruction(span: Span, instruction: ExplainedInstruction): void {
    const line = this.at(span);
    line.instructions.push(instruction);
    line.words += instruction.words;
    line.cycles += instruction.cycles;
  }

  addVariable(span: Span, entry: RamEntry): void {
    const line = this.at(span);
    const listed = this.listed.get(line)!;
    if (listed.has(entry)) return;
    listed.add(entry);
    const { addresses, isOverlaid } = entry;
    line.variables.push({
      name: describeVariable(entry.declaration),
      place: formatRamPlace(addresses),
      isOverlaid,
    });
  }

  inOrder(): ExplainedLine[] {
    return [...this.files.values()].flatMap((lines) =>
      [...lines.values()].sort((a, b) => a.line - b.line),
    );
  }

  private at({ file, start }: Span): ExplainedLine {
    const { line } = file.position(start);
    const lines = this.files.get(file) ?? new Map<number, ExplainedLine>();
    this.files.set(file, lines);
    let found = lines.get(line);
    if (!found) {
      found = emptyLine(file.path, line, file.lineText(line));
      lines.set(line, found);
      this.listed.set(found, new Set());
    }
    return found;
  }
}

/** `source` is the line's text, for the case that it made no code. */
export function onlyLine(
  { lines }: ProgramExplanation,
  file: string,
  line: number,
  source: string,
): ProgramExplanation {
  const found = lines.find((each) => each.file === file && each.line === line);
  return { lines: [found ?? emptyLine(file, line, source)], library: [] };
}

function emptyLine(file: string, line: number, source: string): ExplainedLine {
  return {
    file,
    line,
    source: source.trim(),
    words: 0,
    cycles: 0,
    instructions: [],
    variables: [],
  };
}

export function textOf({ mnemonic, operands }: InstructionStatement): string {
  return `${mnemonic} ${operands.map((operand) => printExpression(operand)).join(",")}`.trim();
}

const NO_CODE =
  "  No code of its own: whatever it does is settled at compile time, or done by another line.";

function formatLine(explained: ExplainedLine): string[] {
  const { file, line, source, words, cycles, instructions, variables } = explained;
  const table = columns(instructions.map((each) => [hex(each.address, 5), each.text, each.reason]));
  const code = instructions.flatMap(({ address, label }, at) => {
    const before = instructions[at - 1];
    const isApart = before && before.address + before.words !== address;
    return [...(isApart ? ["  ..."] : []), ...(label ? [`  ${label}:`] : []), `  ${table[at]}`];
  });
  return [
    printable(`${file}:${line}  ${source}`),
    words > 0 ? `  ${counted(words, "word")}, ${counted(cycles, "cycle")}` : NO_CODE,
    ...code,
    ...variables.map(({ name, place, isOverlaid }) =>
      printable(
        `  ${name} lives on ${place}${isOverlaid ? ", which others use when it is not needed" : ""}`,
      ),
    ),
  ];
}

export function formatExplanation({ lines, library }: ProgramExplanation): string {
  const shared = columns(
    library.map(({ name, words }) => [name, counted(words, "word")]),
    [1],
  );
  return joinSections([
    ...lines.map(formatLine),
    shared.length > 0 ? ["Library code that belongs to no one line:", ...shared] : [],
    [
      "Cycles count each instruction once, without what it calls; one cycle is 0.5 us.",
      "The chip has no conditional jump: every choice is a skip over one instruction.",
      "`ny6 explain MVAM`, or any other instruction or register, says more.",
    ],
  ]);
}
