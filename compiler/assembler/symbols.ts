import { HEADER_NAME, HEADER_SYMBOLS } from "../../chip/header.ts";
import { FIELDS } from "../../chip/registers.ts";
import { type Fix, insertion, replacement } from "../../lang/diagnostics.ts";
import type { Span } from "../../lang/source.ts";
import { didYouMean } from "../../lang/suggest.ts";
import { MAX_EVALUATION_DEPTH } from "./limits.ts";
import { nameKey, PROCESSOR_SYMBOL } from "./names.ts";
import { applyBinary, applyUnary } from "./operators.ts";
import { limitProblem, Problem } from "./problem.ts";
import type { Expression } from "./statement.ts";

/** Unknown names get a suggestion until this many names have been compared, to stay quick. */
const SUGGESTION_BUDGET = 500_000;

interface Entry {
  readonly name: string;
  readonly span?: Span;
  /** An expression until everything that it names is known. */
  value: Expression;
  /** `$` where it was defined. */
  readonly here: number;
  isBeingEvaluated?: boolean;
}

const HEADER = new Map(HEADER_SYMBOLS.map(({ name, value }) => [name, value]));

/** Labels and EQUs. An EQU may name what is defined further down. */
export class SymbolTable {
  /** What `evaluate` took from the pass before, or missed there, for names not yet defined. */
  readonly guesses = new Map<string, number | undefined>();
  private readonly entries = new Map<string, Entry>();
  private hasHeader = false;
  private isComplete = false;
  private namesCompared = 0;

  constructor(private readonly earlier?: SymbolTable) {}

  includeHeader(): void {
    this.hasHeader = true;
    for (const [name, value] of HEADER) {
      const own = this.entries.get(name);
      if (own) this.checkAgainstHeader(name, own.value, value);
    }
  }

  /** No more definitions will come. */
  complete(): void {
    this.isComplete = true;
  }

  defineLabel(name: string, address: number, span?: Span): void {
    const first = this.entries.get(nameKey(name));
    if (first) throw duplicate(name, first.span);
    this.define(name, address, address, span);
  }

  /** An EQU may be repeated with the same value, as happens when a file is included twice. */
  define(name: string, expression: Expression, here: number, span?: Span): void {
    const key = nameKey(name);
    const value = this.isKnown(expression) ? this.evaluate(expression, here) : expression;
    const first = this.entries.get(key);
    const isSameLine = span && first?.span?.file === span.file && first.span.start === span.start;
    const isRepeat = first?.value === value || (isSameLine && typeof value !== "number");
    if (first && !isRepeat) throw duplicate(name, first.span);
    if (this.hasHeader && HEADER.has(key)) this.checkAgainstHeader(key, value, HEADER.get(key));
    if (!first) this.entries.set(key, { name, value, here, span });
  }

  has(name: string): boolean {
    const key = nameKey(name);
    return this.entries.has(key) || (this.hasHeader && HEADER.has(key));
  }

  isFromHeader(name: string): boolean {
    return this.has(name) && !this.entries.has(nameKey(name));
  }

  /** The value of a name once the table is complete, if it has one. */
  finalValue(name: string): number | undefined {
    try {
      return this.has(name) ? this.lookUp(name, undefined, 0) : undefined;
    } catch (error) {
      if (error instanceof Problem) return undefined;
      throw error;
    }
  }

  /** The program's own names, spelled as they were defined. */
  values(): Map<string, number> {
    const values = new Map<string, number>();
    for (const { name, value } of this.entries.values())
      if (typeof value === "number") values.set(name, value);
    return values;
  }

  evaluate(expression: Expression, here: number, depth: number = 0): number {
    if (typeof expression === "number") return expression;
    if (depth > MAX_EVALUATION_DEPTH)
      throw limitProblem(`This value rests on over ${MAX_EVALUATION_DEPTH} others, nested.`);
    switch (expression.kind) {
      case "here":
        return here;
      case "symbol":
        return this.lookUp(expression.name, expression.span, depth + 1);
      case "unary":
        return applyUnary(expression.operator, this.evaluate(expression.operand, here, depth + 1));
      case "binary": {
        const left = this.evaluate(expression.left, here, depth + 1);
        if (expression.operator === (left ? "||" : "&&")) return left ? 1 : 0;
        return applyBinary(
          expression.operator,
          left,
          this.evaluate(expression.right, here, depth + 1),
        );
      }
    }
  }

  private isKnown(expression: Expression): boolean {
    if (typeof expression === "number" || expression.kind === "here") return true;
    if (expression.kind === "unary") return this.isKnown(expression.operand);
    if (expression.kind === "binary")
      return this.isKnown(expression.left) && this.isKnown(expression.right);
    return typeof this.entries.get(nameKey(expression.name))?.value === "number";
  }

  private lookUp(name: string, span: Span | undefined, depth: number): number {
    const key = nameKey(name);
    const entry = this.entries.get(key);
    if (!entry) {
      const value = (this.hasHeader ? HEADER.get(key) : undefined) ?? this.guess(key);
      if (value === undefined) throw this.unknown(name, span);
      return value;
    }
    if (typeof entry.value === "number") return entry.value;
    if (entry.isBeingEvaluated)
      throw new Problem("bad-value", `\`${name}\` is defined in terms of itself.`, undefined, span);
    entry.isBeingEvaluated = true;
    try {
      return (entry.value = this.evaluate(entry.value, entry.here, depth + 1));
    } finally {
      entry.isBeingEvaluated = false;
    }
  }

  private guess(key: string): number | undefined {
    if (this.isComplete) return undefined;
    const value = this.earlier?.finalValue(key);
    this.guesses.set(key, value);
    return value;
  }

  /** The names of bits are ours, not the vendor's, so a program may use them for its own ends. */
  private checkAgainstHeader(name: string, own: Expression, header: number | undefined): void {
    if (own === header || name in FIELDS) return;
    const message = `\`${name}\` is a register's name in ${HEADER_NAME}.`;
    throw new Problem(
      "duplicate-name",
      message,
      "Choose another name.",
      this.entries.get(name)?.span,
    );
  }

  private unknown(name: string, span: Span | undefined): Problem {
    const problem = (help: string | undefined, fix?: Fix): Problem =>
      new Problem("unknown-name", `\`${name}\` is not defined.`, help, span, fix);
    const include = `#INCLUDE "${HEADER_NAME}"`;
    if (HEADER.has(nameKey(name)))
      return problem(`Add \`${include}\` at the top.`, span && insertion(span, 0, `${include}\n`));
    if (nameKey(name) === PROCESSOR_SYMBOL)
      return new Problem(
        "unknown-name",
        `The value that the vendor's assembler gives \`${name}\` is not known.`,
        "Test it with `IFDEF`.",
        span,
      );
    if (/^[\da-f]+h$/i.test(name))
      return problem(
        `A number starts with a digit: write \`0${name}\`.`,
        span && replacement(span, `0${name}`),
      );
    return problem(this.helpFor(name));
  }

  private helpFor(name: string): string | undefined {
    if ((this.namesCompared += this.entries.size) > SUGGESTION_BUDGET) return undefined;
    const names = [...this.entries.values()].map((entry) => entry.name);
    return didYouMean(name, [...names, ...HEADER.keys()]) ?? "Define it as a label or with `EQU`.";
  }
}

export function duplicate(name: string, first: Span | undefined): Problem {
  const place = first && ` at ${first.file.path}:${first.file.position(first.start).line}`;
  return new Problem(
    "duplicate-name",
    `\`${name}\` is already defined${place ?? ""}.`,
    "Choose another name: letter case makes no difference. In a macro, declare labels with `LOCAL`.",
  );
}
