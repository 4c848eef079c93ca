import type { Span } from "../source.ts";
import type { Assignment, Binary, Expression, Unary, Update } from "./ast.ts";
import { checkChain, joinSpans, type Cst } from "./cst.ts";
import { readExpression, readSuffix } from "./read-expression.ts";
import { toPattern, toPlace } from "./read-pattern.ts";
import { readAnnotation } from "./read-type.ts";

/** Loosest first. */
const LEVELS = [
  "?? ||",
  "&&",
  "|",
  "^",
  "&",
  "== != === !==",
  "< <= > >= in instanceof as satisfies",
  "<< >> >>>",
  "+ -",
  "* / %",
  "**",
];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index])),
);

/** Operands with binary operators between them, and then perhaps `= value` or `? a : b`. */
export function readCompound(node: Cst): Expression {
  if (node.parts.length === 1) return readOperand(node.first);
  const steps = node.all("Operation", "Cast");
  const left = checkChain(steps, "operators") ?? readOperations(node.first, steps);
  const tail = node.last;
  if (tail.rule === "Choice") {
    const [consequent, alternate] = tail.all("Assignment", "Compound").map(readExpression);
    return { kind: "Conditional", span: node.span, test: left, consequent, alternate };
  }
  if (tail.rule !== "Assign") return left;
  const operator = (tail.first.text.slice(0, -1) || undefined) as Assignment["operator"];
  const target = operator ? toPlace(left, node.reading) : toPattern(left, node.reading, false);
  const value = readExpression(tail.last);
  return { kind: "Assignment", span: node.span, operator, target, value };
}

/** Precedence climbing over the grammar's flat list. */
function readOperations(firstOperand: Cst, steps: readonly Cst[]): Expression {
  checkNullish(steps);
  let next = 0;
  const climb = (operand: Cst, loosest: number): Expression => {
    let left = readOperand(operand);
    if (steps[next]?.first.text === "**") checkPowerBase(operand);
    while (next < steps.length) {
      const step = steps[next];
      const operator = step.first.text;
      const precedence = PRECEDENCE.get(operator)!;
      if (precedence < loosest) break;
      next++;
      const right =
        step.rule === "Cast"
          ? undefined
          : climb(step.last, operator === "**" ? precedence : precedence + 1);
      const span = joinSpans(operand.span, steps[next - 1].span);
      left = right ? combine(step.first, left, right, span) : cast(left, step, span);
    }
    return left;
  };
  return climb(firstOperand, 0);
}

function combine(node: Cst, left: Expression, right: Expression, span: Span): Expression {
  const operator = node.text;
  if (operator === "in") return node.refuse(operator);
  if (operator === "instanceof") return { kind: "InstanceOf", span, value: left, class: right };
  if (operator === "&&" || operator === "||" || operator === "??")
    return { kind: "Logical", span, operator, left, right };
  const plain = /^[=!]==$/.test(operator) ? operator.slice(0, 2) : operator;
  return { kind: "Binary", span, operator: plain as Binary["operator"], left, right };
}

function cast(expression: Expression, node: Cst, span: Span): Expression {
  const type = node.get("Type");
  if (node.has("satisfies")) return expression;
  if (type.text === "const") return { kind: "Cast", span, expression };
  const swallowed = /^([ui]\d+|number)\s*([&|])\s*(?![ui]\d+\b|undefined|null|\{)\S/.exec(
    type.text,
  );
  if (swallowed) {
    const [, name, operator] = swallowed;
    const message = `TypeScript reads this \`${operator}\` as part of the type, not as arithmetic.`;
    return type.error(message, `Add parentheses: \`(value as ${name}) ${operator} ...\`.`);
  }
  return { kind: "Cast", span, expression, annotation: readAnnotation(type) };
}

function checkNullish(steps: readonly Cst[]): void {
  const nullish = steps.find((step) => step.first.text === "??");
  if (nullish && steps.some((step) => ["||", "&&"].includes(step.first.text)))
    nullish.first.error("`??` cannot be mixed with `||` or `&&`.", "Add parentheses.");
}

function checkPowerBase({ first }: Cst): void {
  if (first.rule === "prefix" && first.text !== "++" && first.text !== "--") {
    const help = `Write \`(${first.text}a) ** b\` or \`${first.text}(a ** b)\`.`;
    first.error(`\`${first.text}\` before \`**\` is ambiguous.`, help);
  }
}

/** A primary expression with its prefixes and suffixes. */
export function readOperand(node: Cst): Expression {
  if (node.parts.length === 1) return readExpression(node.first);
  const primary = node.get("Primary");
  const suffixes = node.all("Suffix");
  const prefixes = node.all("prefix", "Assertion");
  const tooLong = checkChain(suffixes, "calls and fields") ?? checkChain(prefixes, "operators");
  if (tooLong) return tooLong;
  let value = readExpression(primary);
  for (const suffix of suffixes) value = readSuffix(value, primary, suffix.first);
  const postfix = node.find("postfix");
  if (postfix) value = update(postfix, value, joinSpans(primary.span, postfix.span));
  for (const prefix of prefixes.toReversed())
    value = applyPrefix(prefix, value, joinSpans(prefix.span, node.span));
  return value;
}

function applyPrefix(node: Cst, operand: Expression, span: Span): Expression {
  if (node.rule === "Assertion") return cast(operand, node, span);
  const operator = node.text;
  if (operator === "delete" || (operator === "typeof" && !span.file.isLibrary))
    return node.refuse(operator);
  if (operator === "await") return { kind: "Await", span, argument: operand };
  if (operator === "++" || operator === "--") return update(node, operand, span);
  return { kind: "Unary", span, operator: operator as Unary["operator"], operand };
}

function update(node: Cst, operand: Expression, span: Span): Update {
  const operator = node.text as Update["operator"];
  const target = toPlace(operand, node.reading);
  return { kind: "Update", span, operator, prefix: node.rule === "prefix", target };
}
