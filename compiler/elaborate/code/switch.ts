import type { Expression, Switch } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import type { Frame } from "../state/frame.ts";
import { constantOf, isConstant, isSameConstant, type Value } from "../values/value.ts";
import { compare } from "./comparisons.ts";
import { branchOnTest } from "./conditions.ts";
import { enterBlock } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { executeAll } from "./statements.ts";

interface Label {
  readonly test: Expression;
  readonly target: Block;
  /** Known if it could be worked out ahead of its turn. */
  readonly value?: Value;
}

export function switchStatement(frame: Frame, node: Switch): void {
  const { builder } = frame;
  const subject = evaluate(frame, node.discriminant);
  enterBlock(frame, node);
  const breakTo = builder.block("endswitch");
  const starts = node.cases.map(({ test }) => builder.block(test ? "case" : "default"));
  const otherwise = starts[node.cases.findIndex(({ test }) => !test)] ?? breakTo;
  const areHarmless = node.cases.every(({ test }) => !test || isHarmless(test));
  const labels = node.cases.flatMap(({ test }, at): Label[] =>
    test
      ? [{ test, target: starts[at], value: areHarmless ? evaluate(frame, test) : undefined }]
      : [],
  );
  if (!jumpByTable(frame, subject, labels, otherwise)) {
    for (const { test, target, value } of labels) {
      if (!builder.isReachable) break;
      const next = builder.block("nextcase");
      branchOnTest(
        frame,
        compare(frame, "eq", subject, value ?? evaluate(frame, test), test.span),
        target,
        next,
      );
      frame.place(next);
    }
    frame.jump(otherwise);
  }
  const isConditional = [...starts, breakTo].filter((block) => builder.isReached(block)).length > 1;
  frame.within({ node, breakTo, isConditional }, () =>
    node.cases.forEach(({ body }, at) => {
      frame.place(starts[at]);
      executeAll(frame, body);
    }),
  );
  frame.place(breakTo);
}

/** Has no effect, so it does not matter when it is worked out. */
function isHarmless(node: Expression): boolean {
  if (node.kind === "Member") return isHarmless(node.object);
  if (node.kind === "Unary") return isHarmless(node.operand);
  if (node.kind === "Cast") return isHarmless(node.expression);
  if (node.kind === "Binary")
    return !"/%".includes(node.operator) && isHarmless(node.left) && isHarmless(node.right);
  return ["Identifier", "Integer", "String", "Boolean", "Nothing"].includes(node.kind);
}

/** One IR `switch`, if the subject is only known at run time and every label is a constant. */
function jumpByTable(
  frame: Frame,
  subject: Value,
  labels: readonly Label[],
  otherwise: Block,
): boolean {
  if (isConstant(subject) || (subject.kind !== "int" && subject.kind !== "choice")) return false;
  const targets = new Map<bigint, Block>();
  for (const { value, target } of labels) {
    if (!value || !isConstant(value) || (value.kind === "int") !== (subject.kind === "int"))
      return false;
    const key =
      subject.kind === "int"
        ? constantOf(value)
        : BigInt(subject.options.findIndex((option) => isSameConstant(option, value)));
    if (key === undefined) return false;
    const isPossible =
      subject.kind === "int" ? key >= subject.range.min && key <= subject.range.max : key >= 0n;
    if (isPossible && !targets.has(key)) targets.set(key, target);
  }
  const cases = [...targets].map(([value, target]) => ({ value, target }));
  const isExhaustive = subject.kind === "choice" && cases.length === subject.options.length;
  const last = isExhaustive ? cases.pop()?.target : undefined;
  frame.exit({
    op: "switch",
    value: subject.kind === "int" ? subject.operand : subject.index,
    cases,
    otherwise: last ?? otherwise,
  });
  return true;
}
