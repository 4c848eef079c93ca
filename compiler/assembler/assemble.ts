// Statements to ROM. They get addresses as they come, and words once every label is known.
import { hex } from "../../chip/hex.ts";
import { defaultMaskOptions } from "../../chip/mask-options.ts";
import { DEFAULT_PART } from "../../chip/parts.ts";
import type { Rom } from "../../chip/rom.ts";
import type { Diagnostics } from "../../lang/diagnostics.ts";
import { emitRom, type Target } from "./emit.ts";
import { Problem, Reporter, unlessAbandoned } from "./problem.ts";
import { type Expression, type Statement, wordCount } from "./statement.ts";
import { SymbolTable } from "./symbols.ts";

export interface Assembly {
  readonly rom: Rom;
  readonly statements: readonly Statement[];
  /** Where each statement's words start; for ORG and ORGALIGN, the address that they set. */
  readonly addresses: readonly number[];
  /** Labels and EQUs, spelled as they were defined. */
  readonly symbols: ReadonlyMap<string, number>;
}

/** Returns undefined after reporting errors. */
export function assembleStatements(
  statements: readonly Statement[],
  diagnostics: Diagnostics,
): Assembly | undefined {
  const reporter = new Reporter(diagnostics);
  const assembler = new Assembler(reporter);
  return unlessAbandoned(() => {
    for (const statement of statements) reporter.attempt(statement, () => assembler.add(statement));
    return assembler.finish();
  });
}

export class Assembler {
  readonly statements: Statement[] = [];
  readonly addresses: number[] = [];
  target: Target = { part: DEFAULT_PART, options: defaultMaskOptions() };
  /** Where the next word goes. */
  address = 0;

  constructor(
    private readonly reporter: Reporter,
    readonly symbols: SymbolTable = new SymbolTable(),
  ) {}

  /** A value that cannot wait until the end. */
  evaluate(expression: Expression): number {
    return this.symbols.evaluate(expression, this.address);
  }

  add(statement: Statement): void {
    switch (statement.kind) {
      case "header":
        this.symbols.includeHeader();
        break;
      case "target":
        this.target = { part: statement.part, options: statement.options, flash: statement.flash };
        break;
      case "label":
        this.symbols.defineLabel(statement.name, this.address, statement.span);
        break;
      case "equ":
        this.symbols.define(statement.name, statement.value, this.address, statement.span);
        break;
      case "org":
        this.address = this.inRange("ORG", statement.address, 0);
        break;
      case "align": {
        const multiple = this.inRange("ORGALIGN", statement.words, 1);
        this.address = Math.ceil(this.address / multiple) * multiple;
        break;
      }
    }
    this.statements.push(statement);
    this.addresses.push(this.address);
    this.address += wordCount(statement);
  }

  finish(): Assembly | undefined {
    const { statements, addresses, symbols, reporter } = this;
    symbols.complete();
    const rom = emitRom(this, reporter);
    if (reporter.errors > 0) return undefined;
    return { rom, statements, addresses, symbols: symbols.values() };
  }

  private inRange(directive: string, expression: Expression, least: number): number {
    const value = this.evaluate(expression);
    const most = DEFAULT_PART.romWords;
    if (value >= least && value <= most) return value;
    const message = `${directive} takes ${least} to ${hex(most)}, the end of the largest ROM; ${hex(value)} is out of range.`;
    throw new Problem("bad-value", message);
  }
}
