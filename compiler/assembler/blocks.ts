// Groups a file's lines into blocks, such as IF, FOR and MACRO, before anything is expanded.
import type { SourceFile } from "../../lang/source.ts";
import { MAX_BLOCK_DEPTH, MAX_EXPANDED_LINES } from "./limits.ts";
import { isAssumedDirective } from "./names.ts";
import { labelTokenCount } from "./parse-statement.ts";
import { limitProblem, type Reporter, syntaxProblem } from "./problem.ts";
import type { Origin } from "./statement.ts";
import { type Line, type Token, tokenise, unexpected } from "./tokens.ts";

/** A line that opens or divides a block, and the lines up to the next such. */
export interface Section {
  readonly directive: string;
  readonly line: Line;
  /** What follows the directive; for MACRO, the macro's name comes first. */
  readonly operands: readonly Token[];
  readonly body: Item[];
}

export interface Block {
  readonly sections: Section[];
}

export type Item = Line | Block;

const CLOSER_OF: ReadonlyMap<string, string> = new Map(
  Object.entries({
    IF: "ENDIF",
    IFDEF: "ENDIF",
    IFNDEF: "ENDIF",
    FOR: "ENDFOR",
    WHILE: "ENDW",
    REPEAT: "UNTIL",
    CBLOCK: "ENDC",
    SWITCH: "ENDSW",
    MACRO: "ENDM",
  }),
);
/** The closer of the block that each divider or closer belongs in. */
const BELONGS_IN: ReadonlyMap<string, string> = new Map([
  ...Object.entries({ ELIF: "ENDIF", ELSE: "ENDIF", CASE: "ENDSW", DEFAULT: "ENDSW" }),
  ...[...CLOSER_OF.values()].map((closer) => [closer, closer] as const),
]);

const TAKES_OPERANDS = ["CASE", "ELIF", "UNTIL"];

/** The words that open, divide and close blocks. */
export const BLOCK_WORDS: readonly string[] = [...CLOSER_OF.keys(), ...BELONGS_IN.keys()];

export const isClosed = ({ sections }: Block): boolean =>
  sections[sections.length - 1].directive === CLOSER_OF.get(sections[0].directive);

/** `ownWords` are the assumed directives that the program has defined for itself. This adds to them. */
export function parseBlocks(
  file: SourceFile,
  includedFrom: Origin,
  reporter: Reporter,
  ownWords: Set<string>,
): Item[] {
  const parser = new BlockParser(includedFrom, reporter, ownWords);
  const { text } = file;
  let count = 0;
  for (
    let from = 0, to = text.indexOf("\n");
    to >= 0;
    from = to + 1, to = text.indexOf("\n", from)
  ) {
    const line = tokenise(file, from, to);
    if (++count > MAX_EXPANDED_LINES)
      reporter.report(
        { span: line },
        limitProblem(`${file.path} has over ${MAX_EXPANDED_LINES} lines.`),
      );
    if (parser.add(line) === "end") break;
  }
  return parser.finish();
}

class BlockParser {
  private readonly items: Item[] = [];
  private readonly open: Block[] = [];

  constructor(
    private readonly includedFrom: Origin,
    private readonly reporter: Reporter,
    private readonly ownWords: Set<string>,
  ) {}

  add(line: Line): "end" | undefined {
    const { directive, operands, labels } = this.classify(line.tokens);
    const defined = directive === "MACRO" || directive === "DEFINE" ? operands[0]?.key : undefined;
    if (defined && isAssumedDirective(defined)) this.ownWords.add(defined);
    if (!BLOCK_WORDS.includes(directive) || this.isOwnWord(directive)) {
      this.body().push(line);
      return directive === "END" && this.open.length === 0 ? "end" : undefined;
    }
    if (labels.length > 0) this.body().push({ ...line, tokens: labels, comment: "" });
    const section = { directive, line, operands, body: [] };
    this.reporter.attempt({ ...this.includedFrom, span: line }, () =>
      CLOSER_OF.has(directive) ? this.begin(section) : this.divide(section),
    );
    return undefined;
  }

  finish(): Item[] {
    while (this.open.length > 0) this.closeUnclosed();
    return this.items;
  }

  private classify(tokens: readonly Token[]): {
    directive: string;
    operands: Token[];
    labels: Token[];
  } {
    const macroAt = tokens[1]?.key === ":" ? 2 : 1;
    if (tokens[macroAt]?.key === "MACRO" && tokens[0].kind === "name")
      return {
        directive: "MACRO",
        operands: [tokens[0], ...tokens.slice(macroAt + 1)],
        labels: [],
      };
    const isDefault = tokens[0]?.key === "DEFAULT" && this.closerOf(this.open.at(-1)) === "ENDSW";
    const labelCount = isDefault ? 0 : labelTokenCount(tokens);
    const at = tokens[labelCount]?.key === "#" ? labelCount + 1 : labelCount;
    const isDefinition = tokens[at + 1]?.key === "EQU" || tokens[at + 1]?.key === "=";
    const directive = isDefinition ? "" : (tokens[at]?.key ?? "");
    const operands = tokens.slice(at + 1, tokens.at(-1)?.key === ":" ? -1 : undefined);
    return { directive, operands, labels: tokens.slice(0, labelCount) };
  }

  private isOwnWord(key: string): boolean {
    const hasParameter = ({ sections: [{ directive, operands }] }: Block): boolean =>
      directive === "MACRO" && operands.some((operand) => operand.key === key);
    return isAssumedDirective(key) && (this.ownWords.has(key) || this.open.some(hasParameter));
  }

  private body(): Item[] {
    return this.open.at(-1)?.sections.at(-1)?.body ?? this.items;
  }

  private closerOf(block: Block | undefined): string | undefined {
    return block && CLOSER_OF.get(block.sections[0].directive);
  }

  private begin(section: Section): void {
    if (this.open.length >= MAX_BLOCK_DEPTH)
      throw limitProblem(`Blocks are nested over ${MAX_BLOCK_DEPTH} deep.`);
    const block = { sections: [section] };
    this.body().push(block);
    this.open.push(block);
  }

  private divide(section: Section): void {
    const { directive, operands } = section;
    const closer = BELONGS_IN.get(directive);
    const index = this.open.findLastIndex((block) => this.closerOf(block) === closer);
    if (index < 0) {
      const opener = [...CLOSER_OF].find((pair) => pair[1] === closer)?.[0];
      throw syntaxProblem(`This ${directive} has no ${opener} before it.`);
    }
    while (this.open.length > index + 1) this.closeUnclosed();
    const { sections } = this.open[index];
    const isOnce = directive === "ELSE" || directive === "DEFAULT";
    if (isOnce && sections.some((other) => other.directive === directive))
      throw syntaxProblem(`This block already has its ${directive}.`);
    if (directive === "ELIF" && sections.some((other) => other.directive === "ELSE"))
      throw syntaxProblem("This ELIF comes after its block's ELSE.", "Put the ELSE last.");
    sections.push(section);
    if (directive === closer) this.open.pop();
    if (!TAKES_OPERANDS.includes(directive) && operands.length > 0)
      throw unexpected(operands[0], "the end of the line");
  }

  private closeUnclosed(): void {
    const block = this.open.pop();
    if (!block) return;
    const { directive, line } = block.sections[0];
    const closer = this.closerOf(block);
    const problem = syntaxProblem(
      `This ${directive} has no ${closer}.`,
      `Add ${closer} after its last line.`,
    );
    this.reporter.report({ ...this.includedFrom, span: line }, problem);
  }
}
