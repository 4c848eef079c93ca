import { MAX_BRACKET_DEPTH } from "./limits.ts";
import { nameKey } from "./names.ts";
import { PRECEDENCE } from "./operators.ts";
import { syntaxProblem } from "./problem.ts";
import {
  binary,
  type BinaryOperator,
  type Expression,
  type Selector,
  SELECTORS,
} from "./statement.ts";
import { numberValue, type Token, unexpected } from "./tokens.ts";

/** The value that a VARIABLE has now, by its name's key. */
export type Variables = ReadonlyMap<string, number>;

const SELECTOR_BY_KEY = new Map(
  Object.keys(SELECTORS).map((name) => [nameKey(name), name as Selector]),
);
const OTHER_SPELLINGS: Readonly<Record<string, BinaryOperator>> = { "=": "==", "<>": "!=" };

/** Parses all of `tokens` as one expression. */
export function parseExpression(tokens: readonly Token[], variables?: Variables): Expression {
  let at = 0;

  function operation(weakest: number, depth: number): Expression {
    let left = operand(depth);
    while (tokens[at]?.kind === "mark") {
      const operator = OTHER_SPELLINGS[tokens[at].key] ?? (tokens[at].key as BinaryOperator);
      if (!(PRECEDENCE[operator] >= weakest)) break;
      at++;
      left = binary(left, operator, operation(PRECEDENCE[operator] + 1, depth));
    }
    return left;
  }

  function operand(depth: number): Expression {
    const token: Token | undefined = tokens[at++];
    if (depth > MAX_BRACKET_DEPTH)
      throw syntaxProblem(
        `This is nested over ${MAX_BRACKET_DEPTH} deep.`,
        "Name its parts with `EQU`.",
      );
    if (token?.kind === "number") return numberValue(token);
    if (token?.kind === "name") {
      const selector = SELECTOR_BY_KEY.get(token.key);
      if (selector && startsOperand(token, tokens[at], tokens[at + 1]))
        return { kind: "unary", operator: selector, operand: operand(depth + 1) };
      return variables?.get(token.key) ?? { kind: "symbol", name: token.text, span: token };
    }
    switch (token?.key) {
      case "$":
        return { kind: "here" };
      case "+":
        return operand(depth + 1);
      case "-":
      case "~":
      case "!":
        return { kind: "unary", operator: token.key, operand: operand(depth + 1) };
      case "(": {
        const inner = operation(0, depth + 1);
        if (tokens[at]?.key !== ")") throw unexpected(tokens[at], "`)`");
        at++;
        return inner;
      }
    }
    throw unexpected(token, "a value");
  }

  const expression = operation(0, 0);
  if (at < tokens.length) throw unexpected(tokens[at], "an operator or the end of the line");
  return expression;
}

/** A selector that no operand follows is an ordinary name, such as a label called `low`. */
function startsOperand(selector: Token, token?: Token, next?: Token): boolean {
  // Spacing tells `Low -1` from `low - 1` and `low-1`.
  if (token?.key === "-" && next) return token.start - selector.end !== next.start - token.end;
  return token !== undefined && (token.kind !== "mark" || ["(", "$", "~"].includes(token.key));
}
