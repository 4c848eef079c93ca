// The text of an asm`...` template in firmware.
import { MNEMONICS } from "../../chip/instructions.ts";
import type { Diagnostics } from "../../lang/diagnostics.ts";
import { SourceFile, type Span } from "../../lang/source.ts";
import { MAX_LINE_TOKENS } from "./limits.ts";
import { DIRECTIVES } from "./names.ts";
import { labelTokenCount, parseWords, unknownOperation } from "./parse-statement.ts";
import { Reporter, syntaxProblem, unlessAbandoned } from "./problem.ts";
import type { Statement } from "./statement.ts";
import { type Token, tokenise } from "./tokens.ts";

const PLACEHOLDER = "@@operand";

/** Which `${...}` a symbol stands for, or undefined for an ordinary name. */
export function placeholderIndex(name: string): number | undefined {
  return name.startsWith(PLACEHOLDER) ? Number(name.slice(PLACEHOLDER.length)) : undefined;
}

/**
 * Labels, instructions and DWs. Between two `pieces` stands a symbol that `placeholderIndex` knows.
 * Other names are left as written. `template` is the whole asm`...`; bad lines are reported and left out.
 */
export function parseInlineAssembly(
  pieces: readonly string[],
  template: Span,
  diagnostics: Diagnostics,
): Statement[] {
  const text = pieces.reduce(
    (joined, piece, index) => `${joined} ${PLACEHOLDER}${index - 1} ${piece}`,
  );
  const file = new SourceFile(template.file.path, text);
  const places = linePlaces(template);
  const reporter = new Reporter(diagnostics);
  const statements: Statement[] = [];
  let from = 0;
  unlessAbandoned(() =>
    text.split("\n").forEach((line, index, lines) => {
      const span = places.length === lines.length ? places[index] : template;
      const tokens = tokenise(file, from, from + line.length).tokens.map((token) => ({
        ...token,
        ...span,
      }));
      from += line.length + 1;
      reporter.attempt({ span }, () => statements.push(...parseLine(tokens, span)));
    }),
  );
  return statements;
}

function linePlaces({ file, start, end }: Span): Span[] {
  let from = start;
  return file.text
    .slice(start, end)
    .split("\n")
    .map((line) => {
      const place = {
        file,
        start: from + line.length - line.trimStart().length,
        end: from + line.length,
      };
      from += line.length + 1;
      return place;
    });
}

function parseLine(tokens: readonly Token[], span: Span): Statement[] {
  if (tokens.length > MAX_LINE_TOKENS) throw syntaxProblem("This line of assembly is too long.");
  const count = labelTokenCount(tokens);
  const labels = tokens.slice(0, count).filter((token) => token.kind === "name");
  const statements = labels.map(({ text }): Statement => ({ kind: "label", name: text, span }));
  const [head, ...rest] = tokens.slice(count);
  if (!head) return statements;
  const body = parseWords(head, rest);
  if (body) return [...statements, { ...body, span }];
  if (DIRECTIVES.some((name) => name === head.key || name === rest[0]?.key))
    throw syntaxProblem(
      "Inline assembly holds labels and instructions, but no directives.",
      "Use the language's own constants and loops, and pass values in with ${...}.",
    );
  throw unknownOperation(head, rest, MNEMONICS);
}
