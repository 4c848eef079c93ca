// The assembler's second half: statements that have addresses become words.
import { encode } from "../../chip/encoding.ts";
import { hex } from "../../chip/hex.ts";
import { INSTRUCTIONS, OPERAND_FIELDS, type OperandField } from "../../chip/instructions.ts";
import {
  BANK_WORDS,
  type Part,
  PROGRAM_START,
  RESERVED_START,
  WORD_MASK,
} from "../../chip/parts.ts";
import { MEMORY_REGISTER, SFR } from "../../chip/registers.ts";
import { type Rom, UNPROGRAMMED_WORD, WORD_KIND } from "../../chip/rom.ts";
import { nameKey } from "./names.ts";
import { Problem, type Reporter } from "./problem.ts";
import { type Expression, type Statement, wordCount } from "./statement.ts";
import type { SymbolTable } from "./symbols.ts";

export type Target = Pick<Rom, "part" | "options" | "flash">;

interface Layout {
  readonly target: Target;
  readonly statements: readonly Statement[];
  readonly addresses: readonly number[];
  readonly symbols: SymbolTable;
}

type InstructionStatement = Extract<Statement, { kind: "instruction" }>;

export function emitRom(layout: Layout, reporter: Reporter): Rom {
  return new Emitter(layout, reporter).emit();
}

class Emitter {
  private readonly part: Part;
  private readonly rom: Rom;
  private readonly banksSelected = new Set([0]);
  /** The first jump or call into each bank. */
  private readonly banksEntered = new Map<number, Statement>();
  /** Whatever follows a misplaced word is misplaced too, until the next ORG. */
  private isMisplaced = false;

  constructor(
    private readonly layout: Layout,
    private readonly reporter: Reporter,
  ) {
    this.part = layout.target.part;
    const end = layout.statements.reduce((most, statement, index) => {
      const count = wordCount(statement);
      return count > 0 ? Math.max(most, layout.addresses[index] + count) : most;
    }, 0);
    const length = Math.min(end, this.part.romWords);
    const words = new Uint16Array(length).fill(UNPROGRAMMED_WORD);
    this.rom = { ...layout.target, words, kinds: new Uint8Array(length) };
  }

  emit(): Rom {
    const { statements, addresses } = this.layout;
    statements.forEach((statement, index) => {
      if (this.reporter.isFull) return;
      if (statement.kind === "org") this.isMisplaced = false;
      const address = addresses[index];
      const words = this.reporter.attempt(statement, () => this.wordsOf(statement, address));
      if (wordCount(statement) > 0 && !this.isMisplaced)
        this.reporter.attempt(statement, () => this.place(statement, address, words ?? []));
    });
    for (const [bank, jump] of this.banksEntered) {
      if (this.banksSelected.has(bank)) continue;
      const message = `This address is in bank ${bank}, which the program never selects.`;
      this.reporter.warn(jump, "suspect-operand", message, `Put \`BANK ${bank}\` before it.`);
    }
    return this.rom;
  }

  private wordsOf(statement: Statement, here: number): ArrayLike<number> {
    const evaluate = (value: Expression): number => this.layout.symbols.evaluate(value, here);
    switch (statement.kind) {
      case "instruction":
        return this.instructionWords(statement, statement.operands.map(evaluate));
      case "dw":
        return statement.values.map(
          (value) =>
            checked(evaluate(value), -WORD_MASK - 1, WORD_MASK, "a 10-bit word") & WORD_MASK,
        );
      case "words":
        return statement.words;
      case "equ":
        // Settles its value, and reports what it lacks even if nothing uses it.
        evaluate({ kind: "symbol", name: statement.name });
    }
    return [];
  }

  private instructionWords(statement: InstructionStatement, values: number[]): number[] {
    const { mnemonic } = statement;
    const { operand } = INSTRUCTIONS[mnemonic];
    const fields: readonly OperandField[] = OPERAND_FIELDS[operand];
    fields.forEach(({ bits, meaning }, index) => {
      const most = operand === "address" ? this.part.codeWords - 1 : (1 << bits) - 1;
      const least = operand === "literal" ? -most - 1 : 0;
      checked(values[index], least, most, `the ${meaning} of ${mnemonic}`);
    });
    if (operand === "bank") this.banksSelected.add(values[0]);
    const bank = Math.floor(values[0] / BANK_WORDS);
    if (operand === "address" && !this.banksEntered.has(bank))
      this.banksEntered.set(bank, statement);
    if (operand === "memory")
      this.warnOfMixUp(statement, SFR, "a system register", "Use `MVAT` or `MVTA`.");
    if (operand === "register")
      this.warnOfMixUp(statement, MEMORY_REGISTER, "a memory register", "Use `MVAM` or `MVMA`.");
    return encode(mnemonic, values);
  }

  /** The two kinds of register share small numbers, so the wrong instruction still assembles. */
  private warnOfMixUp(
    statement: InstructionStatement,
    others: object,
    kind: string,
    help: string,
  ): void {
    const [operand] = statement.operands;
    if (typeof operand === "number" || operand.kind !== "symbol") return;
    if (!(nameKey(operand.name) in others && this.layout.symbols.isFromHeader(operand.name)))
      return;
    const message = `\`${operand.name}\` is ${kind}, which ${statement.mnemonic} does not reach.`;
    this.reporter.warn(statement, "suspect-operand", message, help);
  }

  private place(statement: Statement, address: number, words: ArrayLike<number>): void {
    const isCode = statement.kind === "instruction";
    const end = address + wordCount(statement);
    const problem = this.checkRoom(address, end, isCode);
    if (problem) {
      this.isMisplaced = true;
      throw problem;
    }
    this.rom.words.set(words, address);
    this.rom.kinds.fill(isCode ? WORD_KIND.code : WORD_KIND.data, address, end);
  }

  private checkRoom(address: number, end: number, isCode: boolean): Problem | undefined {
    const { name, romWords, codeWords } = this.part;
    if (address < PROGRAM_START && end > RESERVED_START)
      return misplaced(
        `${hex(Math.max(address, RESERVED_START), 3)} is in the reserved area, ${hex(RESERVED_START, 3)} to ${hex(PROGRAM_START - 1)}.`,
        `Jump from the vectors to code that follows \`ORG ${hex(PROGRAM_START)}\`.`,
      );
    if (end > romWords)
      return misplaced(
        `This ends at ${hex(end - 1)}, past the ROM of the ${name}, which ends at ${hex(romWords - 1)}.`,
        "Use less ROM, or a larger part.",
      );
    if (isCode && end > codeWords)
      return misplaced(
        `The ${name} runs code only below ${hex(codeWords)}, and this is at ${hex(address)}.`,
        "Put code first, and tables and sounds after it.",
      );
    for (let at = address; at < end; at++)
      if (this.rom.kinds[at] !== WORD_KIND.unprogrammed) return this.overlap(at);
    return undefined;
  }

  private overlap(at: number): Problem {
    const { statements, addresses } = this.layout;
    const span = statements.find(
      (other, index) => addresses[index] <= at && at < addresses[index] + wordCount(other),
    )?.span;
    const by = span && ` by ${span.file.path}:${span.file.position(span.start).line}`;
    return misplaced(
      `This overlaps address ${hex(at, 3)}, which is already filled${by ?? ""}.`,
      "Move one of the two with `ORG`.",
    );
  }
}

const misplaced = (message: string, help: string): Problem =>
  new Problem("bad-placement", message, help);

function checked(value: number, least: number, most: number, what: string): number {
  if (value >= least && value <= most) return value;
  const show = (number: number): string => (most > 15 && number > 9 ? hex(number) : `${number}`);
  const message = `${show(value)} is out of range for ${what}, which is ${show(least)} to ${show(most)}.`;
  const help =
    least < 0 ? "Take part of a wider value with a selector, such as Low0 or Low1." : undefined;
  throw new Problem("bad-value", message, help);
}
