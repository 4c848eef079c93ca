import type { Expression, Switch } from "../../../lang/syntax/ast.ts";
import type { Block } from "../../ir/ir.ts";
import { compare } from "../emit/comparisons.ts";
import { isFractional } from "../emit/conversion.ts";
import { asChoiceIfText, branchOnTest } from "../emit/select.ts";
import { keepAlive } from "../state/events.ts";
import type { Frame } from "../state/frame.ts";
import { constantOf, isConstant, isEntity, isSameConstant, type Value } from "../values/value.ts";
import { enterBlock } from "./variables.ts";

interface Label {
  readonly test: Expression;
  readonly target: Block;
  /** Known if it could be worked out ahead of its turn. */
  readonly value?: Value;
}

export function switchStatement(frame: Frame, node: Switch): void {
  const { builder } = frame;
  const subject = asChoiceIfText(frame, frame.evaluate(node.discriminant));
  const useSubject = keepAlive(frame, [subject], node.discriminant.span);
  enterBlock(frame, node);
  const breakTo = builder.block("endswitch");
  const starts = node.cases.map(({ test }) => builder.block(test ? "case" : "default"));
  const otherwise = starts[node.cases.findIndex(({ test }) => !test)] ?? breakTo;
  const labels = node.cases.flatMap(({ test }, at): Label[] =>
    test ? [{ test, target: starts[at], value: constantLabel(frame, test) }] : [],
  );
  for (const { value } of labels) if (value) frame.walk.comparisons.push([subject, value]);
  if (!jumpByTable(frame, subject, labels, otherwise)) {
    for (const { test, target, value } of labels) {
      if (!builder.isReachable) break;
      const next = builder.block("nextcase");
      const label = value ?? frame.evaluate(test);
      useSubject();
      branchOnTest(frame, compare(frame, "eq", subject, label, test.span), target, next);
      frame.place(next);
    }
    frame.jump(otherwise);
  }
  const isConditional = [...starts, breakTo].filter((block) => builder.isReached(block)).length > 1;
  frame.within({ node, breakTo, isConditional }, () =>
    node.cases.forEach(({ body }, at) => {
      frame.place(starts[at]);
      for (const statement of body) frame.execute(statement);
    }),
  );
  frame.place(breakTo);
}

/** It has no effect, so it does not matter when it is worked out. */
function constantLabel(frame: Frame, test: Expression): Value | undefined {
  if (frame.isEvaluating) return undefined;
  const value = frame.tryAtCompileTime((inner) => inner.evaluate(test));
  return value && isConstant(value) && !(isEntity(value) && value.isTransient) ? value : undefined;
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
    if (!value || isFractional(subject) || (value.kind === "int") !== (subject.kind === "int"))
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
