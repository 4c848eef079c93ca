// One pass over a program's text: runs its blocks and macros, and feeds the assembler.
import { counted } from "../../lang/plain-text.ts";
import type { SourceFile, Span } from "../../lang/source.ts";
import type { Assembler } from "./assemble.ts";
import { type Item, parseBlocks, type Section } from "./blocks.ts";
import { runDirective } from "./directives.ts";
import type { Includes } from "./includes.ts";
import {
  MAX_BLOCK_DEPTH,
  MAX_EXPANDED_LINES,
  MAX_INCLUDE_DEPTH,
  MAX_MACRO_CALLS,
  MAX_MACRO_DEPTH,
} from "./limits.ts";
import type { ListingLine } from "./listing.ts";
import { isAssumedDirective, KEYWORDS, PROCESSOR_SYMBOL } from "./names.ts";
import { parseExpression } from "./parse-expression.ts";
import { labelTokenCount, parseWords, unknownOperation } from "./parse-statement.ts";
import { limitProblem, Problem, type Reporter, syntaxProblem } from "./problem.ts";
import { runBlock } from "./run-block.ts";
import { applySettings, parseSettings } from "./settings.ts";
import type { ChainLink, Expression, StatementBody } from "./statement.ts";
import { type Replacements, Substitution } from "./substitution.ts";
import { duplicate } from "./symbols.ts";
import { type Line, parseNames, splitAtCommas, type Token, unexpected } from "./tokens.ts";

/** A chain longer than this is shown by its two ends. */
const MOST_NOTES = 12;

/** The operands of these are not searched for #DEFINEs, nor read in the radix. */
const VERBATIM = ["DEFINE", "UNDEFINE", "ERROR", "MESSG", "LOCAL", "RADIX", "LIST"];

export interface Macro {
  readonly name: Token;
  readonly parameters: readonly Token[];
  readonly body: readonly Item[];
}

/** The macro calls and includes that a line is inside. */
export interface Context {
  readonly notes: readonly ChainLink[];
  readonly parameters?: Replacements;
  readonly macroDepth: number;
  readonly files: readonly SourceFile[];
  readonly canBreak: boolean;
  /** Its lines are names to be numbered. */
  readonly isInCblock?: boolean;
}

/** The line being assembled. It serves as the Origin of its statements. */
export interface Place {
  readonly span: Line;
  readonly notes: readonly ChainLink[];
  readonly context: Context;
}

/** Why a run of lines stopped early: BREAK, EXITM or END. */
export type Exit = "break" | "macro" | "end" | undefined;

export class Expander {
  readonly macros = new Map<string, Macro>();
  /** Keys of the operations that were unknown where they stood. */
  readonly missed = new Set<string>();
  readonly variables = new Map<string, number>();
  readonly substitution = new Substitution();
  readonly listing: ListingLine[] = [];
  /** The assumed directives whose names the program has taken for its own macros and #DEFINEs. */
  readonly ownWords: Set<string>;
  /** The words with assumed meanings that it has relied on. */
  readonly assumedWords = new Set<string>();
  /** What the next name in a CBLOCK stands for. */
  nextInCblock = 0;
  /** For LOCAL names. */
  localCount = 0;
  private readonly laterMacros: ReadonlyMap<string, Macro>;
  private readonly blocks = new Map<SourceFile, Item[]>();
  private lineCount = 0;
  private callCount = 0;
  private depth = 0;

  constructor(
    readonly assembler: Assembler,
    readonly includes: Includes,
    readonly reporter: Reporter,
    /** The pass before, so that a call may come before its macro. */
    earlier?: Expander,
  ) {
    this.laterMacros = earlier?.macros ?? new Map();
    this.ownWords = new Set(earlier?.ownWords);
  }

  runFile(file: SourceFile, from?: Place): void {
    const outer = from?.context ?? { notes: [], macroDepth: 0, files: [] as SourceFile[] };
    if (outer.files.length >= MAX_INCLUDE_DEPTH)
      throw limitProblem(
        outer.files.includes(file)
          ? `${file.path} includes itself: the includes form a cycle.`
          : `Includes are nested over ${MAX_INCLUDE_DEPTH} deep.`,
        "Remove one `#INCLUDE`, or guard the file with `IFNDEF`.",
      );
    const notes = from ? chain({ message: "included from here" }, from) : [];
    const context = {
      notes,
      macroDepth: outer.macroDepth,
      files: [...outer.files, file],
      canBreak: false,
    };
    const items =
      this.blocks.get(file) ?? parseBlocks(file, { notes }, this.reporter, this.ownWords);
    this.blocks.set(file, items);
    this.run(items, context);
  }

  add(body: StatementBody, { span, notes }: Place): void {
    this.assembler.add(Object.assign(body, { span, notes }));
  }

  /** The value of an expression that decides what is assembled, and so cannot wait. */
  evaluate(tokens: readonly Token[]): number {
    return this.assembler.evaluate(parseExpression(tokens, this.variables));
  }

  /** As IFDEF sees it. */
  isDefined(key: string): boolean {
    if (key === PROCESSOR_SYMBOL) this.assumedWords.add(key);
    const tables = [this.assembler.symbols, this.substitution.defines, this.variables, this.macros];
    return key === PROCESSOR_SYMBOL || tables.some((table) => table.has(key));
  }

  macroNamed(key: string): Macro | undefined {
    return this.macros.get(key) ?? this.laterMacros.get(key);
  }

  defineConstant(name: Token, value: Expression, place: Place): void {
    this.addSymbol({ kind: "equ", name: name.text, value }, name, place);
  }

  run(items: readonly Item[], context: Context): Exit {
    for (const item of items) {
      const span = "sections" in item ? item.sections[0].line : item;
      const place = { span, notes: context.notes, context };
      this.depth++;
      const exit = this.reporter.attempt(place, () => {
        if (this.depth > MAX_BLOCK_DEPTH)
          throw limitProblem(`Blocks and macros are nested over ${MAX_BLOCK_DEPTH} deep.`);
        this.countLines(1);
        return "sections" in item ? runBlock(this, item, place) : this.runLine(place);
      });
      this.depth--;
      if (exit) return exit;
    }
    return undefined;
  }

  countLines(lines: number): void {
    if ((this.lineCount += lines) > MAX_EXPANDED_LINES)
      throw limitProblem(
        `The program expands to over ${MAX_EXPANDED_LINES} lines, which is the limit.`,
        "Check that each `FOR`, `WHILE` and `REPEAT` ends, and look for macros that call each other.",
      );
  }

  list(span: Span, context: Context, tokens?: readonly Token[]): void {
    const expansion = context.parameters && tokens;
    this.listing.push({ span, expansion, firstStatement: this.assembler.statements.length });
  }

  private runLine(place: Place): Exit {
    const { span: line, context } = place;
    const written = this.substitution.withArguments(line.tokens, context.parameters);
    if (written.length > 0 || !context.parameters) this.list(line, context, written);
    if (written.length === 0) {
      const settings = parseSettings(line.comment);
      if (settings.length > 0)
        this.assembler.target = applySettings(this.assembler.target, settings);
      return undefined;
    }
    if (context.isInCblock) return void this.numberNames(written, place);
    const first = written[written[0].key === "#" ? 1 : 0]?.key;
    const isOwnName =
      isAssumedDirective(first) &&
      (this.ownWords.has(first) || ["EQU", "="].includes(written[1]?.key));
    const isVerbatim = VERBATIM.includes(first) && written[1]?.key !== ":" && !isOwnName;
    const tokens = isVerbatim
      ? first === "LOCAL"
        ? line.tokens
        : written
      : this.expandDefines(written);
    const isLabelledEqu = tokens[1]?.key === ":" && tokens[2]?.key === "EQU";
    const labelCount = isLabelledEqu ? 0 : labelTokenCount(tokens);
    for (let at = 0; at < labelCount; at += 2)
      this.reporter.attempt(place, () =>
        this.addSymbol({ kind: "label", name: tokens[at].text }, tokens[at], place),
      );
    const rest = isLabelledEqu ? tokens.toSpliced(1, 1) : tokens.slice(labelCount);
    return rest.length > 0 ? this.runOperation(rest, place) : undefined;
  }

  /** A line of a CBLOCK: `a, b:2`, where `b` takes two numbers. */
  private numberNames(tokens: readonly Token[], place: Place): void {
    for (const [name, colon, ...size] of splitAtCommas(this.substitution.withDefines(tokens))) {
      if (!name) continue;
      if (name.kind !== "name") throw unexpected(name, "a name");
      if (colon && colon.key !== ":") throw unexpected(colon, "a comma, or `:` and a size");
      const count = colon ? this.evaluate(size) : 1;
      if (count < 0) throw new Problem("bad-value", `The size of \`${name.text}\` is negative.`);
      this.defineConstant(name, this.nextInCblock, place);
      this.nextInCblock += count;
    }
  }

  /** A bare file name is not searched for #DEFINEs, unless it is one as a whole. */
  private expandDefines(tokens: readonly Token[]): readonly Token[] {
    const at = tokens.findIndex(({ key }) => key === "INCLUDE" || key === "INCLUDATA");
    return at >= 0 && tokens.length > at + 2 ? tokens : this.substitution.withDefines(tokens);
  }

  private addSymbol(body: StatementBody, name: Token, place: Place): void {
    if (this.variables.has(name.key)) throw duplicate(name.text, undefined);
    this.add(body, place);
  }

  /** `name=value`, for VARIABLE, FOR and plain assignment. */
  assign([name, equals, ...value]: readonly Token[]): void {
    if (name?.kind !== "name") throw unexpected(name, "a name");
    if (equals && equals.key !== "=") throw unexpected(equals, "`=`");
    if (this.assembler.symbols.has(name.text))
      throw new Problem(
        "duplicate-name",
        `\`${name.text}\` is a constant, and cannot change.`,
        "Declare it with `VARIABLE` in place of `EQU`.",
      );
    this.variables.set(name.key, equals ? this.evaluate(value) : 0);
  }

  private runOperation(tokens: readonly Token[], place: Place): Exit {
    const [head, ...rest] = tokens[0].key === "#" && tokens.length > 1 ? tokens.slice(1) : tokens;
    if (head.kind === "name" && rest[0]?.key === "EQU") {
      const value = parseExpression(rest.slice(1), this.variables);
      return void this.defineConstant(head, value, place);
    }
    if (rest[0]?.key === "=") return void this.assign(tokens);
    const words = parseWords(head, rest, this.variables);
    if (words) return void this.add(words, place);
    const macro = this.macroNamed(head.key);
    if (macro) return this.call(macro, rest, place);
    if (isAssumedDirective(head.key)) {
      this.assumedWords.add(head.key);
      // A macro of this name may yet be defined further down.
      this.missed.add(head.key);
    }
    const outcome = runDirective(this, head, rest, place);
    if (outcome !== "unknown") return outcome;
    this.missed.add(head.key);
    throw unknownOperation(
      head,
      rest,
      this.reporter.isFull ? [] : [...KEYWORDS, ...this.macros.keys()],
    );
  }

  private call({ name, parameters, body }: Macro, tokens: readonly Token[], place: Place): Exit {
    const values = splitAtCommas(tokens);
    if (values.length !== parameters.length)
      throw syntaxProblem(
        `The macro \`${name.text}\` takes ${counted(parameters.length, "argument")}, not ${values.length}.`,
        `Write \`${`${name.text} ${parameters.map(({ text }) => text).join(",")}`.trim()}\`.`,
      );
    if (place.context.macroDepth >= MAX_MACRO_DEPTH)
      throw limitProblem(
        `Macro calls are nested over ${MAX_MACRO_DEPTH} deep at \`${name.text}\`.`,
        "A macro that calls itself needs an IF that ends the recursion.",
      );
    if (++this.callCount > MAX_MACRO_CALLS)
      throw limitProblem(
        `The program expands to over ${MAX_MACRO_CALLS} macro calls, which is the limit.`,
      );
    const exit = this.run(body, {
      notes: chain({ message: `in the macro \`${name.text}\`, called here`, isCall: true }, place),
      parameters: new Map(parameters.map(({ key }, index) => [key, values[index]])),
      macroDepth: place.context.macroDepth + 1,
      files: place.context.files,
      canBreak: false,
    });
    return exit === "macro" ? undefined : exit;
  }

  defineMacro({ operands, body }: Section, { parameters }: Context): void {
    const [name, ...rest] = this.substitution.withArguments(operands, parameters);
    if (name?.kind !== "name")
      throw syntaxProblem("This macro has no name.", "Write `name MACRO a,b`.");
    if (KEYWORDS.has(name.key) && !isAssumedDirective(name.key))
      throw new Problem(
        "duplicate-name",
        `\`${name.text}\` is a word of the assembler's own.`,
        "Give the macro another name.",
        name,
      );
    const first = this.macros.get(name.key)?.name;
    if (first && (first.file !== name.file || first.start !== name.start))
      throw duplicate(name.text, first);
    this.macros.set(name.key, { name, parameters: parseNames(rest), body });
  }
}

function chain(link: ChainLink, { span, notes }: Place): ChainLink[] {
  const all = [{ ...link, span }, ...notes];
  return all.length > MOST_NOTES ? all.toSpliced(MOST_NOTES / 2, 1) : all;
}
