// The lines that become statements as they stand: labels, instructions and DW.
import { findInstruction, instructionSyntax, OPERAND_FIELDS } from "../../chip/instructions.ts";
import { insertion } from "../../lang/diagnostics.ts";
import { didYouMean } from "../../lang/suggest.ts";
import { parseExpression, type Variables } from "./parse-expression.ts";
import { Problem, syntaxProblem } from "./problem.ts";
import type { StatementBody } from "./statement.ts";
import { splitAtCommas, type Token, typingSlip, unexpected } from "./tokens.ts";

/** How many tokens at the start of a line are labels and their colons. */
export function labelTokenCount(tokens: readonly Token[]): number {
  let count = 0;
  while (tokens[count]?.kind === "name" && tokens[count + 1]?.key === ":") count += 2;
  return count;
}

/** An instruction or a DW, or undefined if `head` names neither. */
export function parseWords(
  head: Token,
  rest: readonly Token[],
  variables?: Variables,
): StatementBody | undefined {
  const instruction = head.kind === "name" ? findInstruction(head.key) : undefined;
  if (!instruction && head.key !== "DW") return undefined;
  const operands = splitAtCommas(rest).map((tokens) => parseExpression(tokens, variables));
  if (!instruction) {
    if (operands.length === 0) throw unexpected(undefined, "a value");
    return { kind: "dw", values: operands };
  }
  const wanted = OPERAND_FIELDS[instruction.operand].length;
  if (operands.length !== wanted)
    throw syntaxProblem(
      `${instruction.mnemonic} takes ${["no operand", "one operand", "two operands"][wanted]}, not ${operands.length}.`,
      `Write \`${instructionSyntax(instruction)}\`: ${instruction.effect}.`,
    );
  return { kind: "instruction", mnemonic: instruction.mnemonic, operands };
}

/** The problem with a line that starts with none of `known`. */
export function unknownOperation(
  head: Token,
  rest: readonly Token[],
  known: Iterable<string>,
): Problem {
  if (head.kind !== "name") return unexpected(head, "a label or an instruction");
  const mayBeLabel = rest.length === 0 || findInstruction(rest[0].key) !== undefined;
  const closest = didYouMean(head.key, known);
  const fix = !closest && mayBeLabel ? insertion(head, head.end, ":") : undefined;
  const help = closest ?? (mayBeLabel ? `A label ends in a colon: \`${head.text}:\`.` : undefined);
  const message = `\`${head.text}\` is not an instruction, a directive or a macro.`;
  return (rest[0] && typingSlip(rest[0])) ?? new Problem("unknown-name", message, help, head, fix);
}
