import type { If, Jump, Statement } from "../../../lang/syntax/ast.ts";
import { type Control, type Frame, NotConstant } from "../state/frame.ts";
import { returnStatement } from "./bodies.ts";
import { defineClass } from "./classes.ts";
import { branchOn } from "./conditions.ts";
import { enterBlock, enumDeclaration, variableDeclaration } from "./declarations.ts";
import { evaluate } from "./expressions.ts";
import { forLoop, forOfLoop, whileLoop } from "./loops.ts";
import { switchStatement } from "./switch.ts";

export function executeAll(frame: Frame, statements: readonly Statement[]): void {
  for (const statement of statements) execute(frame, statement);
}

/** Code that cannot be reached is passed over, so it links nothing. */
export function execute(frame: Frame, node: Statement): void {
  if (!frame.builder.isReachable) return;
  if (frame.isEvaluating && --frame.pass.stepsLeft <= 0) throw new NotConstant();
  if (node.kind !== "Block") frame.at(node.span);
  switch (node.kind) {
    case "Invalid":
    case "FunctionDeclaration":
    case "TypeDeclaration":
      return;
    case "VariableDeclaration":
      return variableDeclaration(frame, node);
    case "EnumDeclaration":
      return enumDeclaration(frame, node);
    case "ClassDeclaration":
      return void defineClass(frame, node.class, node.id);
    case "ExpressionStatement":
      return void evaluate(frame, node.expression, undefined, "discard");
    case "Block":
      enterBlock(frame, node);
      return executeAll(frame, node.body);
    case "If":
      return ifStatement(frame, node);
    case "Switch":
      return switchStatement(frame, node);
    case "While":
      return whileLoop(frame, node);
    case "For":
      return forLoop(frame, node);
    case "ForOf":
      return forOfLoop(frame, node);
    case "Labelled": {
      const breakTo = frame.builder.block(`after_${node.label}`);
      frame.within({ node, breakTo }, () => execute(frame, node.body));
      return frame.place(breakTo);
    }
    case "Break":
    case "Continue":
      return jump(frame, node);
    case "Return":
      return returnStatement(frame, node.value, node.span);
  }
}

function ifStatement(frame: Frame, { test, consequent, alternate }: If): void {
  const { builder } = frame;
  const [yes, no, done] = [builder.block("then"), builder.block("else"), builder.block("endif")];
  branchOn(frame, test, yes, no);
  frame.within({ isConditional: builder.isReached(yes) && builder.isReached(no) }, () => {
    frame.place(yes);
    execute(frame, consequent);
    frame.jump(done);
    frame.place(no);
    if (alternate) execute(frame, alternate);
  });
  frame.place(done);
}

function jump(frame: Frame, { kind, target }: Jump): void {
  const isBreak = kind === "Break";
  const control = frame.controls.findLast(
    (outer) => outer.node === target && (isBreak ? outer.breakTo : outer.continueTo),
  );
  const block = isBreak ? control?.breakTo : control?.continueTo;
  if (!control || !block) return;
  leave(frame, control, isBreak);
  frame.jump(block);
}

/** Notes a jump out to `target`. If it depends on run time, so does all that it could pass over. */
export function leave(frame: Frame, target: Control, leavesTarget: boolean = true): void {
  const passed = frame.controls.slice(frame.controls.indexOf(target) + 1);
  if (passed.some((control) => control.isConditional || control.repeats))
    target.isConditional = true;
  for (const control of passed) control.isLeft = true;
  target.isLeft ||= leavesTarget;
}
